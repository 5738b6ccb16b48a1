"""The drawing pad, its server, and the Android bundle."""

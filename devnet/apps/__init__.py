"""The web library and app, the editor and its server, and the Android bundle."""

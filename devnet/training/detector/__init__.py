"""Training and exporting the line detector."""

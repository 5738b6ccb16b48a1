"""Training, calibrating and exporting a character model and its normaliser."""

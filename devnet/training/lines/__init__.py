"""Training, calibrating and exporting a line model and its normaliser."""

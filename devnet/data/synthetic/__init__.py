"""The generator of handwriting, print and scenes that every model learns from."""

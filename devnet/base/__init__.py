"""Errors, files, the console, downloads, and the quiet import of TensorFlow."""

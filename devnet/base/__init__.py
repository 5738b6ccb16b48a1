"""Errors, safe writing, the console, downloads, workers, and the script."""

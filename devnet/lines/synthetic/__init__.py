"""The synthetic writer of words and lines."""

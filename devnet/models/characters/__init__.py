"""The character networks and their normalisers."""

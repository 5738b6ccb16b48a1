"""Labelled pictures in a user's own folders, archives and tables."""

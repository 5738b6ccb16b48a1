"""Labelled pictures from collections and from users' files."""

"""Ink as somebody's picture of it: a character, a line or a page."""

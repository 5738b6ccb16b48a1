"""Handwriting made from fonts and stroke templates, so that every character has data with no download."""

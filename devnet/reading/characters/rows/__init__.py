"""Rows of separately written characters, cut apart for a character model."""

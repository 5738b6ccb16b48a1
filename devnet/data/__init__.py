"""Labelled pictures: public collections, users' files, and the generator."""

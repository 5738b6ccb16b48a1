"""Keras layers, networks and normalisers, the papers' methods, runs, and conversion to TFLite."""

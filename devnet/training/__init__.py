"""Fit a model and keep its run."""

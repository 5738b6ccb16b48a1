"""Gradient descent with checkpoints and workers, for any task."""

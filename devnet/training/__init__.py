"""The training loop, its checkpoints and its workers, for any task."""

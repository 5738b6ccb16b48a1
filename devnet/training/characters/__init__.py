"""The character task's examples and loss."""

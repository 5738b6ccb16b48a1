"""The line task's examples and loss."""

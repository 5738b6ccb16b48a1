"""Score any model, and show the result."""

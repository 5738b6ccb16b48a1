"""A character model's scores."""

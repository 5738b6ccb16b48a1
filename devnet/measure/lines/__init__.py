"""A line model's scores."""

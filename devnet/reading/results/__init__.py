"""Pages and documents above the stages' lines: their tree, their JSON, and a person's corrections."""

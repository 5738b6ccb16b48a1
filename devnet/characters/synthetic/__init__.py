"""Generated characters, and generated pictures of them."""

"""Making the language model that the reader uses."""

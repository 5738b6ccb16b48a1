"""All that reading needs, with no TensorFlow. `stages` is the portable core."""

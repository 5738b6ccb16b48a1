"""What happens to a picture outside a model: decoding, finding the ink, cutting up a page. No TensorFlow."""

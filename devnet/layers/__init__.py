"""Normalisation and features, as Keras layers that convert to TFLite built-in operators."""

"""Read pictures with a `.tflite` on LiteRT. Never imports TensorFlow."""

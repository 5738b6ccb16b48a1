"""Convert, quantize and verify `.tflite` files."""

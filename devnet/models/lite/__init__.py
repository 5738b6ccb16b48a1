"""Converting, joining, describing and running a `.tflite`, for any task."""

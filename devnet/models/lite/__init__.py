"""Converting, joining and describing a `.tflite`, for any task."""

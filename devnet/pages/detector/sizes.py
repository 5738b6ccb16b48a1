"""What the line detector takes and gives."""

from pathlib import Path

FILE = Path(__file__).with_name("detector.tflite")
STRIDE = 4  # The picture's pixels for each cell of the maps.
SIZE_MULTIPLE = 32
BEST_BODY = 11.0  # It finds lines best when they are this high from headline to baseline, in pixels.
SMALLEST_BODY, LARGEST_BODY = 3.5, 30.0  # Outside these it sees no text.
SIZE_GAIN, DIRECTION_GAIN = 6.0, 8.0  # Spread these maps over the range of the logit, as all share one int8 scale.

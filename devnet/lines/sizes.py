"""The sizes that a line's pictures have on their way through a model, in pixels."""

INPUT_HEIGHT, INPUT_WIDTH = 64, 1024
WIDTH_MULTIPLE = 32  # A file can be resized to any multiple of this.
STRIP_HEIGHT = 40
STRIP_SHARE = 0.75  # The strip's width against the input's.
STRIP_BODY = 15  # From the headline to the baseline.
STRIP_MIDDLE = 21  # The row halfway between them.
STEP = 4  # The strip's columns for each step of the output.
BLOCK = 8  # The input's columns for each answer of the normaliser's network.

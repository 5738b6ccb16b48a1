"""The sizes of a line model's file, in pixels. `devnet.reading.stages.settings` has those of its strips."""

INPUT_HEIGHT = 64
INPUT_WIDTH = 1024
WIDTH_MULTIPLE = 32  # A file can be resized to any multiple of this.
BLOCK = 8  # The input's columns for each answer of the normaliser's network.
STEP = 4  # The strip's columns for each step of the output.
NORMALISER = "line-2"  # Of new models.

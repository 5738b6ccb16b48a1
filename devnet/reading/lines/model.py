"""A line `.tflite`: as training, scoring and the benchmark use it."""

import numpy as np

from devnet.reading.language_files import packaged_language_model
from devnet.reading.lines.codec import Codec
from devnet.reading.lines.framing import framed_as_an_app_does
from devnet.reading.lines.sizes import INPUT_HEIGHT
from devnet.reading.lite import TaskModel
from devnet.reading.networks import line_recogniser
from devnet.reading.stages.cropping import whole_picture
from devnet.reading.stages.line_reader import LineReader, Options
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.words import Span


class LineModel(TaskModel):
    def __init__(self, content: bytes, name: str) -> None:
        super().__init__(content, name)
        self.codec = Codec(self.labels)
        self.recogniser = line_recogniser(self)

    def words(self, grey: np.ndarray, options: Options) -> list[Span]:
        """The words in a picture that is taken as one line."""
        reader = LineReader(self.recogniser, packaged_language_model(), options)
        return reader.read(whole_picture(Pyramid(grey)).pixels)

    def greedy_text(self, grey: np.ndarray) -> str:
        """What the simplest app reads: the file at its own shape, and no search."""
        return self.codec.greedy(self.graph.run(self.input_for(grey)))

    def input_for(self, grey: np.ndarray) -> np.ndarray:
        return framed_as_an_app_does(grey)

    def probe(self) -> np.ndarray:
        return self.input_for(np.full((INPUT_HEIGHT, INPUT_HEIGHT), 240, np.uint8))

    def can_score(self, label: str) -> bool:
        return True

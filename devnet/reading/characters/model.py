"""A character `.tflite`: a framed picture in, ranked labels out."""

from functools import cached_property

import numpy as np

from devnet.base.errors import DevnetError
from devnet.reading.characters.framing import frame
from devnet.reading.characters.sizes import NORMALISERS
from devnet.reading.lite import Graph, TaskModel
from devnet.reading.model_files import CHARACTERS
from devnet.reading.networks import normaliser_file


def ranking(probabilities: np.ndarray) -> list[int]:
    """The labels' numbers, likeliest first. None for a picture with no ink."""
    return np.argsort(-probabilities, kind="stable").tolist() if probabilities.any() else []


class CharacterModel(TaskModel):
    def __init__(self, content: bytes, name: str) -> None:
        super().__init__(content, name)
        if self.task != CHARACTERS:
            raise DevnetError(f"{name} reads {self.task}, not single characters: use `devnet read`")
        if self.details.get("normaliser") not in NORMALISERS:
            raise DevnetError(f"{name} needs a normaliser that this devnet lacks: upgrade devnet")
        self.size = NORMALISERS[self.details["normaliser"]].size
        self.graph = self.loaded(content)

    @cached_property
    def _normaliser(self) -> Graph:
        return Graph(normaliser_file(self.details["normaliser"]).read_bytes())

    def _framed_input(self, picture: np.ndarray) -> np.ndarray:
        return picture if self.kind == "image" else np.rint(self._normaliser.run(picture)).astype(np.uint8)

    def probabilities(self, picture: np.ndarray) -> np.ndarray:
        """One for each label, for a framed picture. All zero if it has no ink."""
        pixels = self._framed_input(picture)
        if self.kind == "glyph" and not pixels.any():
            return np.zeros(len(self.labels), np.float32)
        output = self.graph.run(pixels)
        scale, zero_point = self.graph.output["quantization"]
        return (output.astype(np.float32) - zero_point) * scale if scale else output

    def best(self, picture: np.ndarray) -> tuple[str | None, float]:
        """A framed picture's label and confidence. The label is None for no ink."""
        probabilities = self.probabilities(picture)
        ranked = ranking(probabilities)
        return (self.labels[ranked[0]], float(probabilities[ranked[0]])) if ranked else (None, 0.0)

    def input_for(self, grey: np.ndarray) -> np.ndarray:
        return self._framed_input(frame(grey, self.size))

    def probe(self) -> np.ndarray:
        """A ring. No operator's cost depends on what the picture shows."""
        radius = np.hypot(*(np.mgrid[: self.size, : self.size] / self.size - 0.5))
        return self._framed_input(np.where(np.abs(radius - 0.3) < 0.04, 30, 240).astype(np.uint8))

    def can_score(self, label: str) -> bool:
        return label in self.labels

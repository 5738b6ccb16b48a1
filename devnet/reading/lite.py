"""A `.tflite` that devnet exported, loaded in LiteRT with its labels. Its task gives the output a meaning."""

import io
import json
import os
import zipfile
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Self

import numpy as np
from ai_edge_litert.interpreter import Interpreter

from devnet.base.console import native_logs_hidden
from devnet.base.errors import DevnetError, cause_of
from devnet.base.files import require_format
from devnet.reading.model_files import CHARACTERS, model_file

FORMAT = 1
LABELS_FILE = "labels.txt"
DETAILS_FILE = "devnet.json"
KINDS = ("image", "glyph")
QUANTIZATIONS = ("int8", "dynamic", "float16", "float32")


class Graph:
    """A graph with one input, at its own shape or resized to `shape`."""

    def __init__(self, content: bytes, threads: int = 1, shape: Sequence[int] | None = None) -> None:
        with native_logs_hidden():
            self.interpreter = Interpreter(model_content=content, num_threads=threads)
            if shape:
                self.interpreter.resize_tensor_input(self.interpreter.get_input_details()[0]["index"], shape)
            self.interpreter.allocate_tensors()
        (self.input,), self.outputs = self.interpreter.get_input_details(), self.interpreter.get_output_details()
        self.output = self.outputs[0]

    def run_all(self, pixels: np.ndarray) -> list[np.ndarray]:
        self.interpreter.set_tensor(self.input["index"], pixels.reshape(self.input["shape"]))
        self.interpreter.invoke()
        return [self.interpreter.get_tensor(each["index"]) for each in self.outputs]

    def run(self, pixels: np.ndarray) -> np.ndarray:
        """The first output, without its batch axis."""
        return self.run_all(pixels)[0][0]


GraphsBySize = Callable[[int, int], Graph]


def graphs_by_size(load: Callable[[Sequence[int]], Graph]) -> GraphsBySize:
    """From a picture's height and width to a graph. Graphs are kept, as loading one takes longer than running it."""
    return lru_cache(24)(lambda height, width: load((1, height, width, 1)))


class LiteModel:
    def __init__(self, content: bytes, name: str) -> None:
        self.content, self.name = content, name
        if content[4:8] != b"TFL3":
            raise DevnetError(f"{name} is {'not a .tflite file' if content else 'empty'}")
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as files:
                self.labels = files.read(LABELS_FILE).decode().split("\n")[:-1]
                self.details = json.loads(files.read(DETAILS_FILE))
        except (zipfile.BadZipFile, KeyError, ValueError) as error:
            raise DevnetError(f"{name} has no labels inside: it is cut short, or devnet did not export it") from error
        require_format(name, self.details.get("format"), FORMAT)
        self.task, self.kind = self.details.get("task", CHARACTERS), self.details["input"]
        self.at = graphs_by_size(self.load)

    @cached_property
    def graph(self) -> Graph:
        return self.load()

    def load(self, shape: Sequence[int] | None = None) -> Graph:
        try:
            graph = Graph(self.content, shape=shape)
        except (ValueError, RuntimeError) as error:
            raise DevnetError(f"LiteRT cannot load {self.name}: {error}") from error
        if graph.input["dtype"] != np.uint8 or graph.input["quantization"] not in ((0, 0), (1, 0)):
            raise DevnetError(f"{self.name} does not take plain bytes: uint8 with scale 1 and zero point 0")
        if self.labels and graph.output["shape"][-1] != len(self.labels):
            raise DevnetError(f"{self.name} has {len(self.labels)} labels for {graph.output['shape'][-1]} outputs")
        return graph

    @classmethod
    def open(cls, model: str | os.PathLike[str]) -> Self:
        path = model_file(model)
        try:
            return cls(path.read_bytes(), os.fspath(model))
        except OSError as error:
            raise DevnetError(f"cannot read {path}: {cause_of(error)}") from error

    def __reduce__(self) -> tuple[type[Self], tuple[bytes, str]]:
        return type(self), (self.content, self.name)  # An interpreter cannot be pickled.


class TaskModel(LiteModel, ABC):
    """A file, with its task's way to make its input."""

    @abstractmethod
    def probe(self) -> np.ndarray:
        """An input to time the graph with."""

    @abstractmethod
    def input_for(self, grey: np.ndarray) -> np.ndarray:
        """What the graph takes, at its own shape, for a picture of any size."""

    @abstractmethod
    def can_score(self, label: str) -> bool: ...

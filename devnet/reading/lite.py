"""A `.tflite` that devnet exported, loaded in LiteRT with its labels. Its task gives the output a meaning."""

import io
import json
import os
import zipfile
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Self

import numpy as np
from ai_edge_litert.interpreter import Interpreter

from devnet.base.console import native_logs_hidden
from devnet.base.errors import DevnetError
from devnet.base.files import read_bytes, require_format
from devnet.base.trees import READ_ERRORS
from devnet.reading.model_files import CHARACTERS, model_file

FORMAT = 1
LABELS_FILE = "labels.txt"
DETAILS_FILE = "devnet.json"
KINDS = ("image", "glyph")
QUANTIZATIONS = ("int8", "dynamic", "float16", "float32")


class Graph:
    """A graph with one input."""

    def __init__(self, content: bytes, threads: int = 1) -> None:
        with native_logs_hidden():
            self.interpreter = Interpreter(model_content=content, num_threads=threads)
            self.interpreter.allocate_tensors()
        (self.input,) = self.interpreter.get_input_details()
        self.outputs = self.interpreter.get_output_details()
        self.output = self.outputs[0]
        self._shape = tuple(self.input["shape"])

    def run(self, pixels: np.ndarray) -> np.ndarray:
        """At the file's own shape. It gives the first output, without its batch axis."""
        return self._run(pixels.reshape(self.input["shape"]))[0][0]

    def run_resized(self, grey: np.ndarray) -> list[np.ndarray]:
        """At the picture's shape. It gives every output."""
        return self._run(grey[None, ..., None])

    def _run(self, pixels: np.ndarray) -> list[np.ndarray]:
        if pixels.shape != self._shape:
            self.interpreter.resize_tensor_input(self.input["index"], pixels.shape)
            self.interpreter.allocate_tensors()
            self._shape = pixels.shape
        self.interpreter.set_tensor(self.input["index"], pixels)
        self.interpreter.invoke()
        return [self.interpreter.get_tensor(output["index"]) for output in self.outputs]


class LiteModel:
    def __init__(self, content: bytes, name: str) -> None:
        self.content = content
        self.name = name
        if content[4:8] != b"TFL3":
            raise DevnetError(f"{name} is {'not a .tflite file' if content else 'empty'}")
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as files:
                self.labels = files.read(LABELS_FILE).decode().split("\n")[:-1]
                self.details = json.loads(files.read(DETAILS_FILE))
                self._graph_length = files.infolist()[0].header_offset
        except (*READ_ERRORS, KeyError) as error:
            raise DevnetError(f"{name} has no labels inside: it is cut short, or devnet did not export it") from error
        require_format(name, self.details.get("format"), FORMAT)
        self.task = self.details.get("task", CHARACTERS)
        self.kind = self.details["input"]

    @property
    def graph_bytes(self) -> bytes:
        """Without the zip of labels and details that follows."""
        return self.content[: self._graph_length]

    @cached_property
    def graph(self) -> Graph:
        return self.loaded(self.content)

    def loaded(self, content: bytes) -> Graph:
        try:
            graph = Graph(content)
        except (ValueError, RuntimeError) as error:
            raise DevnetError(f"LiteRT cannot load {self.name}: {error}") from error
        if graph.input["dtype"] != np.uint8 or graph.input["quantization"] not in ((0, 0), (1, 0)):
            raise DevnetError(f"{self.name} does not take plain bytes: uint8 with scale 1 and zero point 0")
        if self.labels and graph.output["shape"][-1] != len(self.labels):
            raise DevnetError(f"{self.name} has {len(self.labels)} labels for {graph.output['shape'][-1]} outputs")
        return graph

    @classmethod
    def open(cls, model: str | os.PathLike[str]) -> Self:
        return cls(read_bytes(model_file(model)), os.fspath(model))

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

"""A `.tflite` that devnet exported, loaded in LiteRT with its labels."""

import io
import json
import os
import zipfile
from functools import cached_property
from pathlib import Path

import numpy as np
from ai_edge_litert.interpreter import Interpreter

from devnet.console import native_logs_hidden
from devnet.errors import DevnetError, cause_of
from devnet.files import require_format
from devnet.runs import model_file
from devnet.shapes import NORMALISERS

FORMAT = 1
LABELS_FILE = "labels.txt"
DETAILS_FILE = "devnet.json"
KINDS = ("image", "glyph")
QUANTIZATIONS = ("int8", "dynamic", "float16", "float32")


def normaliser_file(setting: str) -> Path:
    return Path(__file__).with_name(f"normaliser-{setting}.tflite")


class Graph:
    """A graph with one input and one output."""

    def __init__(self, content: bytes, threads: int = 1) -> None:
        with native_logs_hidden():
            self.interpreter = Interpreter(model_content=content, num_threads=threads)
            self.interpreter.allocate_tensors()
        (self.input,), (self.output,) = self.interpreter.get_input_details(), self.interpreter.get_output_details()

    def run(self, pixels: np.ndarray) -> np.ndarray:
        self.interpreter.set_tensor(self.input["index"], pixels.reshape(self.input["shape"]))
        self.interpreter.invoke()
        return self.interpreter.get_tensor(self.output["index"])[0]


class LiteModel:
    def __init__(self, content: bytes, name: str, threads: int = 1) -> None:
        self.content, self.name = content, name
        if content[4:8] != b"TFL3":
            raise DevnetError(f"{name} is {'not a .tflite file' if content else 'empty'}")
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as files:
                self.labels = files.read(LABELS_FILE).decode().removesuffix("\n").split("\n")
                self.details = json.loads(files.read(DETAILS_FILE))
        except (zipfile.BadZipFile, KeyError, ValueError) as error:
            raise DevnetError(f"{name} has no labels inside: it is cut short, or devnet did not export it") from error
        require_format(name, self.details.get("format"), FORMAT)
        if self.details.get("normaliser") not in NORMALISERS:
            raise DevnetError(f"{name} needs a normaliser that this devnet lacks: upgrade devnet")
        self.kind, self.size = self.details["input"], NORMALISERS[self.details["normaliser"]].size
        try:
            self.graph = Graph(content, threads)
        except (ValueError, RuntimeError) as error:
            raise DevnetError(f"LiteRT cannot load {name}: {error}") from error
        if self.graph.input["dtype"] != np.uint8 or self.graph.input["quantization"] not in ((0, 0), (1, 0)):
            raise DevnetError(f"{name} does not take plain bytes: its input must be uint8 with scale 1, zero point 0")
        if self.graph.output["shape"][-1] != len(self.labels):
            raise DevnetError(f"{name} has {len(self.labels)} labels for {self.graph.output['shape'][-1]} outputs")

    @classmethod
    def open(cls, model: str | os.PathLike[str], threads: int = 1) -> "LiteModel":
        path = model_file(model)
        try:
            return cls(path.read_bytes(), os.fspath(model), threads)
        except OSError as error:
            raise DevnetError(f"cannot read {path}: {cause_of(error)}") from error

    @cached_property
    def _normaliser(self) -> Graph:
        return Graph(normaliser_file(self.details["normaliser"]).read_bytes())

    def input_for(self, picture: np.ndarray) -> np.ndarray:
        """What the graph takes for a framed picture."""
        return picture if self.kind == "image" else self._normaliser.run(picture).astype(np.uint8)

    def probabilities(self, picture: np.ndarray) -> np.ndarray:
        """One for each label, for a framed picture. All zero if it has no ink."""
        pixels = self.input_for(picture)
        if self.kind == "glyph" and not pixels.any():
            return np.zeros(len(self.labels), np.float32)
        output = self.graph.run(pixels)
        scale, zero_point = self.graph.output["quantization"]
        return (output.astype(np.float32) - zero_point) * scale if scale else output

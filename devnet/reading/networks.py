"""Open the reader's models: the packaged detector and normalisers, and a line model."""

from functools import partial
from pathlib import Path

from devnet.base.errors import DevnetError
from devnet.reading.lite import Graph, GraphsBySize, LiteModel, graphs_by_size
from devnet.reading.model_files import LINES
from devnet.reading.stages.detection import Detector
from devnet.reading.stages.recognition import STRIP_SIZES, LineRecogniser

DETECTOR_FILE = Path(__file__).with_name("packaged") / "detector.tflite"


def normaliser_file(name: str) -> Path:
    return Path(__file__).with_name("packaged") / f"{name}.tflite"


def normaliser_graphs(name: str) -> GraphsBySize:
    return graphs_by_size(partial(Graph, normaliser_file(name).read_bytes(), 1))


def packaged_detector() -> Detector:
    return Detector(LiteModel.open(DETECTOR_FILE))


def line_recogniser(file: LiteModel) -> LineRecogniser:
    if file.task != LINES:
        raise DevnetError(f"{file.name} reads {file.task}, not words and lines")
    if file.details.get("normaliser") not in STRIP_SIZES:
        raise DevnetError(f"{file.name} needs a normaliser that this devnet lacks: upgrade devnet")
    return LineRecogniser(file, normaliser_graphs(file.details["normaliser"]))

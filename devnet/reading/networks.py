"""Open the reader's networks: the packaged detector, and a line model."""

import struct
from pathlib import Path

from devnet.base.errors import DevnetError
from devnet.reading.lite import LiteModel
from devnet.reading.model_files import LINES
from devnet.reading.stages.detection import Detector
from devnet.reading.stages.recognition import LineRecogniser
from devnet.reading.stages.settings import STRIP_SIZES, LineSettings, settings_from

_PACKAGED = Path(__file__).with_name("packaged")
DETECTOR_FILE = _PACKAGED / "detector.tflite"
# Fields of TFLite's schema, by their numbers.
_SUBGRAPHS_OF_A_MODEL = 2
_SIGNATURES_OF_A_MODEL = 7
_OUTPUTS_OF_A_SUBGRAPH = 2


def normaliser_file(name: str) -> Path:
    return _PACKAGED / f"{name}.tflite"


def packaged_detector() -> Detector:
    return Detector(LiteModel.open(DETECTOR_FILE))


def line_recogniser(file: LiteModel) -> LineRecogniser:
    if file.task != LINES:
        raise DevnetError(f"{file.name} reads {file.task}, not words and lines")
    if file.details.get("normaliser") not in STRIP_SIZES:
        raise DevnetError(f"{file.name} needs a normaliser that this devnet lacks: upgrade devnet")
    settings = settings_from(file.details, LineSettings)
    graph = file.loaded(graph_with_geometry(file))
    return LineRecogniser(graph.run_resized, file.labels, STRIP_SIZES[file.details["normaliser"]], settings)


def graph_with_geometry(file: LiteModel) -> bytes:
    """A line model's graph, which also gives its normaliser's strip and geometry, so that the normaliser runs once.

    The graph starts with the normaliser's tensors, so they have the same numbers in both files. The longer list of
    outputs goes at the end. That takes no time, where parsing and packing the file takes longer than reading a word.
    """
    normaliser = normaliser_file(file.details["normaliser"]).read_bytes()
    graph = bytearray(file.graph_bytes)
    try:
        outputs = [*_outputs(graph), *_outputs(normaliser)]
        field = _outputs_field(graph)
        graph += bytes(-len(graph) % 4)
        struct.pack_into("<I", graph, field, len(graph) - field)
        graph += struct.pack(f"<I{len(outputs)}i", len(outputs), *outputs)
        # A signature would name only the first output.
        struct.pack_into("<I", graph, _followed(graph, _field(graph, _followed(graph, 0), _SIGNATURES_OF_A_MODEL)), 0)
    except struct.error as error:
        raise DevnetError(f"{file.name} is damaged") from error
    return bytes(graph)


def _followed(flatbuffer: bytes | bytearray, place: int) -> int:
    return place + struct.unpack_from("<I", flatbuffer, place)[0]


def _field(flatbuffer: bytes | bytearray, table: int, number: int) -> int:
    layout = table - struct.unpack_from("<i", flatbuffer, table)[0]
    return table + struct.unpack_from("<H", flatbuffer, layout + 4 + 2 * number)[0]


def _outputs_field(flatbuffer: bytes | bytearray) -> int:
    subgraphs = _followed(flatbuffer, _field(flatbuffer, _followed(flatbuffer, 0), _SUBGRAPHS_OF_A_MODEL))
    return _field(flatbuffer, _followed(flatbuffer, subgraphs + 4), _OUTPUTS_OF_A_SUBGRAPH)


def _outputs(flatbuffer: bytes | bytearray) -> tuple[int, ...]:
    start = _followed(flatbuffer, _outputs_field(flatbuffer))
    (count,) = struct.unpack_from("<I", flatbuffer, start)
    return struct.unpack_from(f"<{count}i", flatbuffer, start + 4)

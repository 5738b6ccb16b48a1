"""TFLite metadata (`metadata_schema.fbs`, identifier M001). No package writes it beside this TensorFlow."""

import io
import json
import zipfile
from collections.abc import Sequence
from pathlib import PurePath
from typing import Any, NamedTuple

import flatbuffers
import numpy as np

from devnet import __version__
from devnet.base.errors import DevnetError
from devnet.models.lite.joining import Piece, at_input_shape, join, operators_in
from devnet.models.runs.folder import Run
from devnet.reading.lite import DETAILS_FILE, FORMAT, LABELS_FILE

_BUFFER_NAME = "TFLITE_METADATA"
_DESCRIPTIONS = 1
_TENSOR_AXIS_LABELS = 2
_FEATURE_PROPERTIES = 1
_IMAGE_PROPERTIES = 2
_GRAYSCALE = 2
_NORMALIZATION_OPTIONS = 1


class Wording(NamedTuple):
    """What the metadata tells a person about the file."""

    purpose: str
    input: str
    output: str


class _Byte(int):
    """A field that is an enumeration, and not an offset."""


def _write(builder: flatbuffers.Builder, value: Any) -> int:
    """Write a string, a float array, a list of tables, or a table given as {field number: value}."""
    if isinstance(value, str):
        return builder.CreateString(value)
    if isinstance(value, np.ndarray):
        return builder.CreateNumpyVector(value.astype(np.float32))
    if isinstance(value, list):
        offsets = [_write(builder, item) for item in value]
        builder.StartVector(4, len(offsets), 4)
        for offset in reversed(offsets):
            builder.PrependUOffsetTRelative(offset)
        return builder.EndVector()
    written = {slot: item if isinstance(item, _Byte) else _write(builder, item) for slot, item in value.items()}
    builder.StartObject(max(value, default=-1) + 1)
    for slot, item in written.items():
        (builder.PrependUint8Slot if isinstance(item, _Byte) else builder.PrependUOffsetTRelativeSlot)(slot, item, 0)
    return builder.EndObject()


def finished_file(
    pieces: Sequence[Piece],
    run: Run,
    kind: str,
    quantize: str,
    wording: Wording,
    shape: Sequence[int] | None = None,
    settings: dict[str, Any] | None = None,
) -> bytes:
    """The pieces as one graph, with its metadata and labels. `shape` is the input's, for a graph of free width."""
    details = {
        "format": FORMAT,
        "devnet": __version__,
        "task": run.record.task,
        "model": run.recipe.model,
        "input": kind,
        "quantize": quantize,
        "normaliser": run.recipe.normaliser,
        "data": [PurePath(source["source"]).name for source in run.record.data],
    } | ({"settings": settings} if settings else {})
    flatbuffer = join(pieces, {_BUFFER_NAME: _describe(details, wording)})
    if "CUSTOM" in operators_in(flatbuffer):
        raise DevnetError(f"{run.name} would need operators that stock LiteRT lacks")
    return with_files(at_input_shape(flatbuffer, shape) if shape else flatbuffer, run.labels, details)


def _describe(details: dict[str, Any], wording: Wording) -> bytes:
    picture = {
        0: details["input"],
        1: wording.input,
        3: {0: _Byte(_IMAGE_PROPERTIES), 1: {0: _Byte(_GRAYSCALE)}},
        4: [{0: _Byte(_NORMALIZATION_OPTIONS), 1: {0: np.zeros(1), 1: np.ones(1)}}],
        5: {0: np.array([255]), 1: np.zeros(1)},
    }
    probabilities = {
        0: "probabilities",
        1: wording.output,
        3: {0: _Byte(_FEATURE_PROPERTIES), 1: {}},
        5: {0: np.ones(1), 1: np.zeros(1)},
        6: [{0: LABELS_FILE, 1: "UTF-8, one label a line.", 2: _Byte(_TENSOR_AXIS_LABELS)}],
    }
    model = {
        0: f"devnet {details['model']}",
        1: f"{wording.purpose} Trained on {', '.join(details['data'])}.",
        2: details["devnet"],
        3: [{2: [picture], 3: [probabilities]}],
        6: [{0: DETAILS_FILE, 1: "How devnet made this file.", 2: _Byte(_DESCRIPTIONS)}],
        7: "1.0.0",
    }
    builder = flatbuffers.Builder(1024)
    builder.Finish(_write(builder, model), file_identifier=b"M001")
    return bytes(builder.Output())


def with_files(flatbuffer: bytes, labels: list[str], details: dict[str, Any]) -> bytes:
    """Append the associated files as a zip, with a fixed date so that one run always gives the same bytes."""
    stream = io.BytesIO(flatbuffer)
    with zipfile.ZipFile(stream, "a") as archive:
        archive.writestr(zipfile.ZipInfo(LABELS_FILE), "".join(f"{label}\n" for label in labels))
        archive.writestr(zipfile.ZipInfo(DETAILS_FILE), json.dumps(details))
    return stream.getvalue()


def with_details(content: bytes, details: dict[str, Any]) -> bytes:
    """The same graph and labels, with another `devnet.json`."""
    with zipfile.ZipFile(io.BytesIO(content)) as files:
        labels = files.read(LABELS_FILE).decode().split("\n")[:-1]
        start = files.infolist()[0].header_offset
    return with_files(content[:start], labels, details)

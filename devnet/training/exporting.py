"""A run to a verified `.tflite`."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from devnet.base.console import say
from devnet.base.errors import DevnetError, require_choice, require_tensorflow
from devnet.base.outputs import require_output, write_output
from devnet.models.runs.folder import Run, open_trained
from devnet.reading.lite import KINDS, QUANTIZATIONS, TaskModel
from devnet.reading.model_files import MODEL, RECORD
from devnet.reading.opening import model_from, open_model
from devnet.training.tasks import task_named


@dataclass(frozen=True)
class Export:
    path: Path
    bytes: int
    count: int  # Pictures that it was verified on.
    verified_on: str
    agreement: float  # The share of them on which the file and the Keras model give the same answer.
    keras_accuracy: float
    accuracy: float
    note: str | None


def export(
    run: str | os.PathLike[str], quantize: str = "int8", input: str = "image", out: str | os.PathLike[str] | None = None
) -> Export:
    """Write a run as a `.tflite`, once it has been checked against the Keras model.

    >>> devnet.export("runs/cnn", quantize="int8", input="glyph", out="m.tflite").bytes
    """
    require_tensorflow()
    require_choice("quantization", quantize, QUANTIZATIONS)
    require_choice("input", input, KINDS)
    opened = open_trained(run)
    name = f"{input}-{quantize}.tflite"
    if opened.folder and (input, quantize) == ("image", "int8"):
        name = MODEL  # The file that training wrote, and the one to ship.
    target = Path(out or (opened.folder / name if opened.folder else f"{opened.name}-{name}"))
    if target.is_dir():
        raise DevnetError(f"{target} is a folder; --out names the file to write")
    require_output(
        target, [".tflite"], [opened.weights, *([opened.folder / RECORD] if opened.folder else [opened.model])]
    )
    return export_run(opened, quantize, input, target)


def export_run(run: Run, quantize: str, kind: str, target: Path) -> Export:
    made = task_named(run.record.task).convert(run, quantize, kind)
    if made.fault:
        raise DevnetError(
            f"{target} was not written: {made.fault}. `devnet export` with --quantize float16 or float32 rounds less"
        )
    write_output(target, made.content)
    figures = made.agreement, made.keras_accuracy, made.accuracy
    return Export(target, len(made.content), made.count, made.verified_on, *figures, made.note)


@dataclass(frozen=True)
class ExportVariants:
    """The ways in which `devnet bench` exports each run before it times it."""

    quantizations: Sequence[str]
    kind: str | None

    def __post_init__(self) -> None:
        for quantize in self.quantizations:
            require_choice("quantization", quantize, (*QUANTIZATIONS, "all"))
        require_choice("input", self.kind or "image", KINDS)

    def of(self, name: str) -> Iterator[TaskModel]:
        if not (self.quantizations or self.kind) or Path(name).is_file():
            yield open_model(name)
            return
        chosen = QUANTIZATIONS if "all" in self.quantizations else self.quantizations or ["int8"]
        for quantize in chosen:
            title = " ".join(filter(None, [name, self.kind, quantize]))
            say(f"Exporting {title}")
            with tempfile.TemporaryDirectory() as folder:
                exported = export(name, quantize, self.kind or "image", Path(folder, "model.tflite"))
                yield model_from(exported.path.read_bytes(), title)

"""`devnet bench --reader`: the time that each stage takes on whole pages, and the errors in their text."""

import time
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from devnet.base.console import progress, say
from devnet.base.errors import DevnetError, cause_of
from devnet.measure.bench.local import this_device
from devnet.measure.bench.measurement import Measurement, median_and_p95
from devnet.measure.lines.metrics import character_error_rate
from devnet.reading.language_files import packaged_language_model
from devnet.reading.lite import TaskModel
from devnet.reading.model_files import LINES
from devnet.reading.networks import line_recogniser, packaged_detector
from devnet.reading.pictures.decoding import SUFFIXES, decode
from devnet.reading.stages import pipeline
from devnet.reading.stages.constraints import Spelling
from devnet.reading.stages.language import ANY_LANGUAGE
from devnet.reading.stages.line_reader import LineReader
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.recognition import Recognised

STAGES = ("decoding", "finding", "recognition", "search")


class LabelledPage(NamedTuple):
    name: str
    content: bytes
    text: str


class TimedPage(NamedTuple):
    text: str
    milliseconds: Sequence[float]  # For each of the stages.


def pages_in(data: Path) -> list[LabelledPage]:
    """A folder or a zip of pictures, each with its text in a `.gt.txt`."""
    try:
        if data.is_dir():
            files = {path.relative_to(data).as_posix(): path.read_bytes for path in data.rglob("*") if path.is_file()}
        else:
            archive = zipfile.ZipFile(data)
            files = {name: zipfile.Path(archive, name).read_bytes for name in archive.namelist()}
        pages = []
        for name in sorted(name for name in files if Path(name).suffix.lower() in SUFFIXES):
            if text := files.get(f"{name.rpartition('.')[0]}.gt.txt"):
                pages.append(LabelledPage(name, files[name](), text().decode("utf-8-sig")))
            else:
                say(f"{data / name} has no .gt.txt, and is left out")
    except (OSError, UnicodeError, zipfile.BadZipFile) as error:
        raise DevnetError(f"cannot read {data} as pages with their text in UTF-8: {cause_of(error)}") from error
    if not pages:
        raise DevnetError(f"{data} holds no picture with a .gt.txt beside it")
    return pages


def measurement_of(
    model: TaskModel, device: str, data: str, pages: list[LabelledPage], read: list[TimedPage]
) -> Measurement:
    times = np.array([each.milliseconds for each in read])
    rate = character_error_rate([each.text for each in pages], [each.text for each in read])
    timed = Measurement(model.name, device, len(model.content), *median_and_p95(1000 * times.sum(axis=1)))
    stages = dict(zip(STAGES, times.mean(axis=0).round(1).tolist(), strict=True))
    return replace(timed, stages_ms=stages).scored(data, len(pages), max(0, 1 - rate), "device", LINES)


class TimedReader:
    def __init__(self, model: TaskModel) -> None:
        self._detector, self._recogniser, self._seconds = packaged_detector(), line_recogniser(model), 0.0
        self.labels, self.settings = self._recogniser.labels, self._recogniser.settings

    def __call__(self, crop: np.ndarray) -> Iterator[Recognised]:
        """It stands in the recogniser's place, to keep its time."""
        started, pieces = time.perf_counter(), list(self._recogniser(crop))
        self._seconds += time.perf_counter() - started
        return iter(pieces)

    def read(self, page: LabelledPage) -> TimedPage:
        clock, self._seconds = time.perf_counter, 0.0
        started, grey, decoded = clock(), decode(page.content, page.name), clock()
        found, located = pipeline.find_lines(picture := Pyramid(grey), self._detector)[0], clock()
        reader = LineReader(self, packaged_language_model(), ANY_LANGUAGE, Spelling())  # type: ignore[arg-type]
        lines = pipeline.read_lines(picture, found, reader, self._detector.settings, 0)[0]
        seconds = decoded - started, located - decoded, self._seconds, clock() - located - self._seconds
        return TimedPage("\n".join(line.text for line in lines), [1000 * each for each in seconds])


def measure(models: Sequence[TaskModel], data: str, pages: list[LabelledPage]) -> list[Measurement]:
    """In turns, after one page that warms each reader up."""
    readers = list(map(TimedReader, models))
    turns = [[reader.read(page) for reader in readers] for page in progress([pages[0], *pages], "pages")][1:]
    return [
        measurement_of(model, this_device(), data, pages, [turn[n] for turn in turns]) for n, model in enumerate(models)
    ]

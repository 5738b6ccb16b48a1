"""`devnet bench --reader`: the time that each stage takes on whole pages, and the errors in their text."""

import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from devnet.base.console import progress, say
from devnet.base.errors import DevnetError
from devnet.base.text import decoded
from devnet.base.trees import FolderTree, ZipTree, read_member
from devnet.data.users.transcripts import text_files_beside
from devnet.measure.bench.local import this_device
from devnet.measure.bench.measurement import Measurement, median_and_p95
from devnet.measure.lines.metrics import character_error_rate
from devnet.reading.language_files import packaged_language_model
from devnet.reading.lite import TaskModel
from devnet.reading.model_files import LINES
from devnet.reading.networks import line_recogniser, packaged_detector
from devnet.reading.pictures.decoding import SUFFIXES, decode
from devnet.reading.stages import pipeline
from devnet.reading.stages.line_reader import LineReader, Options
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
    tree = FolderTree(data) if data.is_dir() else ZipTree(data)
    files = tree.names()
    pictures = [name for name in files if Path(name).suffix.lower() in SUFFIXES]
    transcripts = text_files_beside(pictures, files)
    pages = []
    for name in pictures:
        if name in transcripts:
            text = decoded(read_member(tree, transcripts[name]), data / transcripts[name])
            pages.append(LabelledPage(name, read_member(tree, name), text))
        else:
            say(f"{data / name} has no .gt.txt, and is left out")
    if not pages:
        raise DevnetError(f"{data} holds no picture with a .gt.txt beside it")
    return pages


def measurement_of(
    model: TaskModel, device: str, data: str, pages: list[LabelledPage], read: list[TimedPage]
) -> Measurement:
    times = np.array([reading.milliseconds for reading in read])
    rate = character_error_rate([page.text for page in pages], [reading.text for reading in read])
    timed = Measurement(model.name, device, len(model.content), *median_and_p95(1000 * times.sum(axis=1)))
    stages = dict(zip(STAGES, times.mean(axis=0).round(1).tolist(), strict=True))
    return replace(timed, stages_ms=stages).scored(data, len(pages), max(0, 1 - rate), "device", LINES)


class TimedReader:
    def __init__(self, model: TaskModel) -> None:
        self._detector = packaged_detector()
        self._recogniser = line_recogniser(model)
        self._recognising = 0.0
        self.labels = self._recogniser.labels
        self.settings = self._recogniser.settings

    def __call__(self, crop: np.ndarray) -> list[Recognised]:
        """It stands in the recogniser's place, to keep its time."""
        started = time.perf_counter()
        pieces = self._recogniser(crop)
        self._recognising += time.perf_counter() - started
        return pieces

    def read(self, page: LabelledPage) -> TimedPage:
        self._recognising = 0.0
        times = [time.perf_counter()]
        grey = decode(page.content, page.name)
        times.append(time.perf_counter())
        picture = Pyramid(grey)
        found, _ = pipeline.find_lines(picture, self._detector)
        times.append(time.perf_counter())
        reader = LineReader(self, packaged_language_model(), Options())  # type: ignore[arg-type]
        lines, _ = pipeline.read_lines(picture, found, reader, self._detector.settings)
        times += [times[-1] + self._recognising, time.perf_counter()]
        return TimedPage("\n".join(line.text for line in lines), (1000 * np.diff(times)).tolist())


def measure(models: Sequence[TaskModel], data: str, pages: list[LabelledPage]) -> list[Measurement]:
    """In turns, after one page that warms each reader up."""
    readers = list(map(TimedReader, models))
    turns = [[reader.read(page) for reader in readers] for page in progress([pages[0], *pages], "pages")][1:]
    return [
        measurement_of(model, this_device(), data, pages, [turn[n] for turn in turns]) for n, model in enumerate(models)
    ]

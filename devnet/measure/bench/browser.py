"""Latency and accuracy in a browser, which runs the very `.tflite` files with LiteRT.js."""

import queue
import secrets
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeGuard

import numpy as np

from devnet.apps.server import Server
from devnet.apps.web_files import model_entry, page_files
from devnet.apps.website import site_files
from devnet.measure.bench.measurement import Measurement, median_and_p95
from devnet.measure.bench.whole_reader import STAGES, LabelledPage, TimedPage, measurement_of
from devnet.measure.comparing import SharedPictures
from devnet.measure.lines.metrics import character_error_rate
from devnet.reading.lite import TaskModel
from devnet.reading.model_files import LINES

_WEB = Path(__file__).with_name("web")
_LONGEST_NAME = 80


class BrowserBench(ABC):
    """Serves a page, and takes one result for each model from it."""

    def __init__(self, models: Sequence[TaskModel], files: dict[str, bytes]) -> None:
        self._models = models
        self._files = files
        self._results: queue.Queue[list[Measurement]] = queue.Queue()

    def server(self, host: str, port: int) -> Server:
        server = Server(self._files, host, port)
        server.on_post("results", self._accept)
        return server

    def wait(self) -> list[Measurement]:
        while True:
            try:  # A wait without a timeout ignores Ctrl-C on Windows.
                return self._results.get(timeout=1)
            except queue.Empty:
                continue

    def _accept(self, posted: Any) -> None:
        if not isinstance(posted, dict) or not isinstance(posted.get("device"), str):
            raise ValueError("expected an object with a device and its results")
        name = (
            "".join(filter(str.isprintable, posted["device"])).strip()[:_LONGEST_NAME]
            or f"unnamed #{secrets.token_hex(3)}"
        )
        results = posted.get("results")
        if not _are_objects(results, len(self._models)):
            raise ValueError(f"expected {len(self._models)} results, each an object")
        self._results.put(
            [self._measurement(f"browser: {name}", *posted_result) for posted_result in enumerate(results)]
        )

    @abstractmethod
    def _measurement(self, device: str, number: int, result: dict[str, Any]) -> Measurement: ...


class NetworkBench(BrowserBench):
    def __init__(self, models: Sequence[TaskModel], data: SharedPictures | None, samples: int) -> None:
        chosen = _sample(data, samples, models) if data else []
        self._data = data
        self._truth = [label for label, _ in chosen]
        files = dict[str, bytes]()
        entries = []
        for number, model in enumerate(models):
            pictures = [model.probe(), *(inputs[number] for _, inputs in chosen)]
            files |= {
                f"{number}.tflite": model.content,
                f"{number}.pixels": b"".join(picture.tobytes() for picture in pictures),
            }
            entries.append(model_entry(model, f"{number}.tflite") | {"pixels": f"{number}.pixels"})
        super().__init__(models, files | page_files(_WEB / "bench.html", {"models": entries}))

    def _measurement(self, device: str, number: int, result: dict[str, Any]) -> Measurement:
        model = self._models[number]
        truth = self._truth
        times = _numbers(result.get("microseconds"), 0.01, 1e9)
        (load_ms,) = _numbers([result.get("loadMs")], 0, 1e7)
        answers = result.get("answers")
        if not times or not isinstance(answers, list) or len(answers) != len(truth):
            raise ValueError(f"expected some times and {len(truth)} answers")
        answers = [list(map(int, _numbers(answer, 0, len(model.labels) - 1))) for answer in answers]
        timed = Measurement(
            model.name, device, len(model.content), *median_and_p95(times), round(load_ms, 1), delegate="wasm"
        )
        if self._data is None:
            return timed
        timed = replace(timed, left_out=self._data.left_out)
        return timed.scored(self._data.name, len(truth), _accuracy(model, truth, answers), "device", model.task)


class ReaderBench(BrowserBench):
    def __init__(self, models: Sequence[TaskModel], data: str, pages: list[LabelledPage]) -> None:
        self._data = data
        self._pages = pages
        pictures = {f"page-{number}": page.content for number, page in enumerate(pages)}
        sites = {
            f"{n}/{name}": content for n, model in enumerate(models) for name, content in site_files(model).items()
        }
        manifest = {"models": [model.name for model in models], "pages": list(pictures)}
        super().__init__(models, pictures | sites | page_files(_WEB / "reader.html", manifest))

    def _measurement(self, device: str, number: int, result: dict[str, Any]) -> Measurement:
        pages = result.get("pages")
        (load_ms,) = _numbers([result.get("loadMs")], 0, 1e7)
        if not _are_objects(pages, len(self._pages)) or not _are_objects(
            [page.get("times") for page in pages], len(pages)
        ):
            raise ValueError(f"expected {len(self._pages)} pages, each with its text and times")
        read = [
            TimedPage(str(page.get("text")), _numbers(list(map(page["times"].get, STAGES)), -1, 1e7)) for page in pages
        ]
        measured = measurement_of(self._models[number], device, self._data, self._pages, read)
        return replace(measured, load_ms=round(load_ms, 1), delegate="wasm")


def _are_objects(values: Any, count: int) -> TypeGuard[list[dict[str, Any]]]:
    return isinstance(values, list) and len(values) == count and all(isinstance(number, dict) for number in values)


def _numbers(values: Any, lowest: float, highest: float) -> list[float]:
    if not isinstance(values, list) or not all(type(v) in (int, float) and lowest <= v <= highest for v in values):
        raise ValueError(f"expected a list of numbers from {lowest} to {highest}")
    return values


def _sample(data: SharedPictures, count: int, models: Sequence[TaskModel]) -> list[tuple[str, list[np.ndarray]]]:
    """A seeded reservoir sample, so that every device is scored on the same pictures."""
    random = np.random.default_rng(0)
    kept: dict[int, tuple[str, list[np.ndarray]]] = {}
    for seen, sample in enumerate(data):
        if (slot := seen if seen < count else int(random.integers(seen + 1))) < count:
            kept[slot] = sample.label, [model.input_for(sample.pixels) for model in models]
    return list(kept.values())


def _accuracy(model: TaskModel, labels: Sequence[str], answers: Sequence[Sequence[int]]) -> float:
    """Each answer is the numbers of the labels that the device read."""
    texts = ["".join(model.labels[number] for number in answer) for answer in answers]
    if model.task == LINES:
        return max(0.0, 1 - character_error_rate(labels, texts))
    return float(np.mean([text == label for label, text in zip(labels, texts, strict=True)]))

"""Latency and accuracy in a browser, which runs the very `.tflite` files with LiteRT.js."""

import queue
import secrets
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from devnet.apps.server import Server, model_entry, page_files
from devnet.base.errors import DevnetError
from devnet.bench.measurement import Measurement, median_and_p95
from devnet.data.selection import Selection
from devnet.lite.task import TaskModel

_LONGEST_NAME = 80


class BrowserBench:
    def __init__(self, models: Sequence[TaskModel], data: Selection | None, samples: int) -> None:
        self._models, self._data = models, data
        self._truths: list[list[str]] = []
        self._results: queue.Queue[list[Measurement]] = queue.Queue()
        chosen = _sample(data, samples, models) if data else []
        files, entries = {}, []
        for number, model in enumerate(models):
            known = [(label, inputs[number]) for label, inputs in chosen if model.can_score(label)]
            if data and not known:
                raise DevnetError(f"{data.name} has no picture of a class that {model.name} knows")
            self._truths.append([label for label, _ in known])
            files[f"{number}.tflite"] = model.content
            files[f"{number}.pixels"] = b"".join(each.tobytes() for each in [model.probe(), *(x for _, x in known)])
            entries.append(model_entry(model, f"{number}.tflite") | {"pixels": f"{number}.pixels"})
        self._files = files | page_files(Path(__file__).with_name("web") / "bench.html", {"models": entries})

    def server(self, host: str, port: int) -> Server:
        return Server(self._files, host, port, {"results": self._accept})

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
        if not isinstance(results, list) or len(results) != len(self._models):
            raise ValueError(f"expected {len(self._models)} results")
        self._results.put([self._measurement(f"browser: {name}", *each) for each in enumerate(results)])

    def _measurement(self, device: str, number: int, result: Any) -> Measurement:
        model, truth = self._models[number], self._truths[number]
        if not isinstance(result, dict):
            raise ValueError("each result must be an object")
        times, (load_ms,) = _numbers(result.get("microseconds"), 0.01, 1e9), _numbers([result.get("loadMs")], 0, 1e7)
        answers = result.get("answers")
        if not times or not isinstance(answers, list) or len(answers) != len(truth):
            raise ValueError(f"expected some times and {len(truth)} answers")
        answers = [list(map(int, _numbers(each, 0, len(model.labels) - 1))) for each in answers]
        timed = Measurement(
            model.name, device, len(model.content), *median_and_p95(times), round(load_ms, 1), delegate="wasm"
        )
        if self._data is None:
            return timed
        return timed.scored(self._data.name, len(truth), model.accuracy_of(truth, answers), "device", model.task)


def _numbers(values: Any, lowest: float, highest: float) -> list[float]:
    if not isinstance(values, list) or not all(type(v) in (int, float) and lowest <= v <= highest for v in values):
        raise ValueError(f"expected a list of numbers from {lowest} to {highest}")
    return values


def _sample(data: Selection, count: int, models: Sequence[TaskModel]) -> list[tuple[str, list[np.ndarray]]]:
    """A seeded reservoir sample, so that every device is scored on the same pictures."""
    random = np.random.default_rng(0)
    kept: dict[int, tuple[str, list[np.ndarray]]] = {}
    for seen, sample in enumerate(data.samples(data.default_split)):
        if (slot := seen if seen < count else int(random.integers(seen + 1))) < count:
            kept[slot] = sample.label, [model.input_for(sample.pixels) for model in models]
    return list(kept.values())

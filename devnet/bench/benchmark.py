"""`devnet bench`: from arguments to measurements, on any device."""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from devnet.base.console import say
from devnet.base.errors import UsageError, require_choice
from devnet.bench import adb, local
from devnet.bench.measurement import Measurement, read_measurements
from devnet.lite.exporting import export
from devnet.lite.model import KINDS, QUANTIZATIONS
from devnet.lite.task import TaskModel, model_from, open_model, task_named
from devnet.runs.registry import LINES


@dataclass(frozen=True)
class Bench:
    device: str = "local"
    data: str | None = None
    quantize: Sequence[str] = ()
    kind: str | None = None
    threads: Sequence[int] = (1,)
    delegates: Sequence[str] = ("xnnpack",)
    binary: Path | None = None
    host: str = "127.0.0.1"
    port: int = 0
    samples: int = 500

    def __post_init__(self) -> None:
        require_choice("device", "adb" if self.device.startswith("adb:") else self.device, ("local", "adb", "browser"))
        for delegate in self.delegates:
            require_choice("delegate", delegate, adb.DELEGATES)
        for quantize in self.quantize:
            require_choice("quantization", quantize, (*QUANTIZATIONS, "all"))
        require_choice("input", self.kind or "image", KINDS)
        if not self.device.startswith("adb") and (set(self.delegates) != {"xnnpack"} or self.binary):
            raise UsageError("--delegate and --benchmark-binary need --device adb")
        if self.device == "browser" and set(self.threads) != {1}:
            raise UsageError("a browser runs one thread, as more would need HTTPS: leave out --threads")

    def run(self, arguments: Sequence[str]) -> Iterator[Measurement]:
        """Saved results first, then new ones as they are finished."""
        saved = [each for each in arguments if Path(each).suffix.lower() in (".json", ".jsonl")]
        earlier = [result for path in saved for result in read_measurements(Path(path))]
        models = [model for each in arguments if each not in saved for model in self._variants(each)]
        yield from earlier
        if not models:
            return
        if self.data and len({model.task for model in models}) > 1:
            raise UsageError("one --data cannot score both character and line models: run them apart, then merge")
        selection = task_named(models[0].task).select(self.data) if self.data else None
        if self.device == "browser":
            from devnet.bench.browser import BrowserBench

            bench = BrowserBench(models, selection, self.samples)
            with bench.server(self.host, self.port) as server:
                server.announce()
                say("Waiting for the page's results. Ctrl-C stops.")
                yield from bench.wait()
            return

        is_local = self.device == "local"
        device = None if is_local else adb.Device(self.device.partition(":")[2] or None)
        scores = {}
        if selection:
            split = selection.default_split  # A line model is scored as the bare file, which is what is timed.
            scores = {
                each.name: task_named(each.task).score(
                    each, selection.samples(split), selection.name, split, bare=each.task == LINES
                )
                for each in models
            }
        if device:
            timings = adb.measure(models, device, self.threads, self.delegates, self.binary)
        else:
            timings = (timed for count in self.threads for timed in local.measure(models, count))
        for timed in timings:
            if selection and (scored := scores.get(timed.model)):
                timed = timed.scored(
                    selection.name, scored.count, scored.accuracy, "device" if is_local else "host", models[0].task
                )
            yield timed

    def _variants(self, name: str) -> Iterator[TaskModel]:
        if not (self.quantize or self.kind) or Path(name).is_file():
            yield open_model(name)
            return
        for quantize in QUANTIZATIONS if "all" in self.quantize else self.quantize or ["int8"]:
            title = " ".join(filter(None, [name, self.kind, quantize]))
            say(f"Exporting {title}")
            with tempfile.TemporaryDirectory() as folder:
                exported = export(name, quantize, self.kind or "image", Path(folder, "model.tflite"))
                yield model_from(exported.path.read_bytes(), title)

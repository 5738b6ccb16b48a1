"""`devnet bench`: from arguments to measurements, on any device."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from devnet.base.console import say
from devnet.base.errors import UsageError, require_choice
from devnet.data.selection import select_for
from devnet.measure.bench import adb, local
from devnet.measure.bench.measurement import Measurement, read_measurements
from devnet.measure.comparing import SharedPictures
from devnet.reading.lite import TaskModel
from devnet.reading.model_files import LINES

if TYPE_CHECKING:
    from devnet.measure.bench.browser import BrowserBench


@dataclass(frozen=True)
class Bench:
    device: str = "local"
    data: str | None = None
    threads: Sequence[int] = (1,)
    delegates: Sequence[str] = ("xnnpack",)
    binary: Path | None = None
    host: str = "127.0.0.1"
    port: int = 0
    samples: int = 500
    reader: bool = False

    def __post_init__(self) -> None:
        require_choice("device", "adb" if self.device.startswith("adb:") else self.device, ("local", "adb", "browser"))
        for delegate in self.delegates:
            require_choice("delegate", delegate, adb.DELEGATES)
        if not self.device.startswith("adb") and (set(self.delegates) != {"xnnpack"} or self.binary):
            raise UsageError("--delegate and --benchmark-binary need --device adb")
        if self.reader and (not self.data or self.device.startswith("adb") or set(self.threads) != {1}):
            raise UsageError("--reader needs pages in --data, and runs one thread on this computer or in a browser")
        if self.device == "browser" and set(self.threads) != {1}:
            raise UsageError("a browser runs one thread, as more would need HTTPS: leave out --threads")

    def run(self, arguments: Sequence[str], models_for: Callable[[str], Iterable[TaskModel]]) -> Iterator[Measurement]:
        """Saved results first, then new ones as they are finished."""
        saved = [argument for argument in arguments if Path(argument).suffix.lower() in (".json", ".jsonl")]
        earlier = [result for path in saved for result in read_measurements(Path(path))]
        models = [model for argument in arguments if argument not in saved for model in models_for(argument)]
        yield from earlier
        if not models:
            return
        if self.reader:
            yield from self._whole_readers(models, str(self.data))
            return
        selection = select_for(models[0].task, self.data) if self.data else None
        pictures = SharedPictures(models, selection) if selection else None
        if self.device == "browser":
            from devnet.measure.bench.browser import NetworkBench

            yield from self._in_a_browser(NetworkBench(models, pictures, self.samples))
            return

        is_local = self.device == "local"
        device = None if is_local else adb.Device(self.device.partition(":")[2] or None)
        # A line model is scored as the bare file, which is what is timed.
        scores = {model.name: pictures.score(model, bare=model.task == LINES) for model in models} if pictures else {}
        if device:
            timings = adb.measure(models, device, self.threads, self.delegates, self.binary)
        else:
            timings = (timed for count in self.threads for timed in local.measure(models, count))
        for timed in timings:
            if pictures and (scored := scores.get(timed.model)):
                where = "device" if is_local else "host"
                timed = timed.scored(pictures.name, scored.count, scored.accuracy, where, models[0].task)
                timed = replace(timed, left_out=pictures.left_out)
            yield timed

    def _whole_readers(self, models: list[TaskModel], data: str) -> list[Measurement]:
        from devnet.measure.bench import whole_reader
        from devnet.measure.bench.browser import ReaderBench

        if others := [model.name for model in models if model.task != LINES]:
            raise UsageError(f"--reader needs models of words and lines, and {others[0]} reads single characters")
        pages = whole_reader.pages_in(Path(data))
        name = Path(data).resolve().name
        if self.device == "browser":
            return self._in_a_browser(ReaderBench(models, name, pages))
        return whole_reader.measure(models, name, pages)

    def _in_a_browser(self, bench: "BrowserBench") -> list[Measurement]:
        with bench.server(self.host, self.port) as server:
            server.announce()
            say("Waiting for the page's results. Ctrl-C stops.")
            return bench.wait()

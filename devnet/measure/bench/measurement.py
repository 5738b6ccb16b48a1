"""One model's figures on one device, and the JSON lines that they are saved as."""

import zlib
from dataclasses import asdict, dataclass, fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from devnet.base.errors import DevnetError, cause_of
from devnet.base.files import require_format
from devnet.base.text import json_values, read_text
from devnet.reading.model_files import CHARACTERS, LINES

FORMAT = 1
# Names that release 1 gave to many devices. Its results of those names are told apart by their files.
_SHARED_NAMES = tuple(
    f"browser: {name}" for name in ("Linux; Android 10; K", "Macintosh; Intel Mac OS X 10_15_7", "unnamed")
)


@dataclass(frozen=True)
class Measurement:
    model: str
    device: str
    bytes: int
    median_us: float
    p95_us: float | None = None
    load_ms: float | None = None
    threads: int = 1
    delegate: str = "xnnpack"
    delegate_applied: bool = True
    memory_mb: float | None = None
    data: str | None = None
    count: int | None = None
    accuracy: float | None = None
    accuracy_from: str | None = None  # "device", or "host" where the device only kept time.
    delegate_partial: bool = False  # Whether the delegate left some of the graph to the processor.
    cer: float | None = None  # Of a line model, whose accuracy is 1 less this.
    left_out: int = 0  # Pictures whose labels not all the models knew.
    stages_ms: dict | None = None  # With `--reader`: each stage's mean time for a page.

    @property
    def setting(self) -> str:
        """The device and how it ran the model. Results are comparable within one setting."""
        threads = f", {self.threads} threads" if self.threads > 1 else ""
        delegate = "" if self.delegate in ("xnnpack", "wasm") else f", {self.delegate}"
        if not self.delegate_applied:
            delegate = f", {self.delegate} DID NOT APPLY"
        elif self.delegate_partial and delegate:
            delegate += " IN PART"
        return self.device + threads + delegate + (", whole reader" if self.stages_ms else "")

    @property
    def score(self) -> str:
        return f"{self.accuracy or 0:.2%}" if self.cer is None else f"CER {self.cer:.2%}"

    def scored(self, data: str, count: int, accuracy: float, where: str, task: str = CHARACTERS) -> "Measurement":
        cer = 1 - accuracy if task == LINES else None
        return replace(self, data=data, count=count, accuracy=accuracy, accuracy_from=where, cer=cer)

    def as_json(self) -> dict[str, Any]:
        return {"format": FORMAT} | asdict(self)


def tag_of(identity: str) -> str:
    """Tells two devices of one kind apart, without giving away a serial number or a host's name."""
    return f"#{zlib.crc32(identity.encode(errors='replace')):08x}"


def median_and_p95(microseconds: list[float]) -> tuple[float, float]:
    median, p95 = np.percentile(microseconds, [50, 95]).round(2).tolist()
    return median, p95


def read_measurements(path: Path) -> list[Measurement]:
    try:
        records = json_values(read_text(path))
    except ValueError as error:
        raise DevnetError(f"cannot read {path}: {cause_of(error)}") from error
    if not records:
        raise DevnetError(f"{path} holds no results")
    return [_measurement(path, record) for record in records]


def _measurement(path: Path, record: Any) -> Measurement:
    require_format(path, record.get("format") if isinstance(record, dict) else None, FORMAT)
    values: dict[str, Any] = {}
    for field in fields(Measurement):
        value = record.get(field.name, field.default)
        kind: Any = field.type
        if not (isinstance(value, kind) or (isinstance(value, int) and isinstance(1.0, kind))):
            raise DevnetError(f"{path}: a result has no valid '{field.name}'")
        values[field.name] = value
    found = Measurement(**values)
    if found.device in _SHARED_NAMES:
        found = replace(found, device=f"{found.device} ({path})")
    if not 0 < found.median_us < 1e12 or not 0 <= (found.accuracy or 0) <= 1 or (found.count or 0) < 0:
        raise DevnetError(f"{path}: the latency or the accuracy of {found.model} is out of range")
    if not all(type(milliseconds) in (int, float) for milliseconds in (found.stages_ms or {}).values()):
        raise DevnetError(f"{path}: a result has no valid 'stages_ms'")
    return found

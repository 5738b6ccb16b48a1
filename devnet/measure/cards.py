"""The headline figures of a released model, from its card."""

import re
from typing import NamedTuple

from devnet.base.files import packaged_dir
from devnet.reading.model_files import CHARACTERS, LINES

_FIRST_FIGURE = re.compile(
    r"^\| Data \| Split \| (Accuracy|CER) \|.*\n.*\n\| `(\S+)` \| (\w+) \| ([\d.]+)% \|", re.MULTILINE
)
_LATENCY = re.compile(r"^\| Latency \| ([\d,]+) µs on one thread of an? ([^,|]+?)[,.]", re.MULTILINE)


class Headline(NamedTuple):
    task: str
    bytes: int
    accuracy: float | None  # Of a character model.
    cer: float | None  # Of a line model.
    data: str
    split: str
    latency_us: float
    processor: str


def headline_of(name: str) -> Headline:
    card = (packaged_dir("export") / f"{name}.md").read_text(encoding="utf-8")
    measure, data, split, percent = _FIRST_FIGURE.findall(card)[0]
    latency, processor = _LATENCY.findall(card)[0]
    share = round(float(percent) / 100, 4)
    size = (packaged_dir("export") / f"{name}.tflite").stat().st_size
    task, accuracy, cer = (LINES, None, share) if measure == "CER" else (CHARACTERS, share, None)
    return Headline(task, size, accuracy, cer, data, split, float(latency.replace(",", "")), processor)

"""Fit a released line model's confidence again: `python -m devnet.training.lines.recalibrating NAME SOURCE...`.

A named collection gives its validation part, and a path all its lines. The model must not have trained on those.
"""

import sys
from dataclasses import asdict, replace

from devnet.base.files import packaged_dir, write_bytes
from devnet.data.collections.catalogue import COLLECTIONS
from devnet.data.selection import select
from devnet.data.source import Sample
from devnet.models.runs.folder import open_trained
from devnet.reading.lines.model import LineModel
from devnet.training.lines.calibration import calibrated


def _lines_of(source: str) -> list[Sample]:
    selection = select(source, has_classes=False)
    return list(selection.samples("validation" if source in COLLECTIONS else "all"))


def recalibrate(name: str, *sources: str) -> None:
    model = calibrated(LineModel.open(name), [sample for source in sources for sample in _lines_of(source)])
    stem = packaged_dir("export") / name
    write_bytes(stem.with_suffix(".tflite"), model.content)
    settings = asdict(model.recogniser.settings)
    fitted = {setting: value for setting, value in settings.items() if setting.startswith(("confidence", "unsure"))}
    replace(open_trained(name).record, settings=fitted).save(stem.with_suffix(".json"))


if __name__ == "__main__":
    recalibrate(*sys.argv[1:])

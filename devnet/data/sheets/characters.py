"""A contact sheet of a source, to check its labels by eye."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from devnet.base.console import say
from devnet.base.errors import DevnetError
from devnet.base.script.alphabet import in_order
from devnet.data.selection import Selection
from devnet.reading.characters.framing import frame
from devnet.reading.pictures.drawing import contact_sheet, png_bytes
from devnet.reading.pictures.ink import shrink

_MOST_CLASSES = 200


def labelled_sheet(
    selection: Selection, per_class: int, features: Callable[[np.ndarray], np.ndarray] | None = None
) -> bytes:
    """`features` turns framed pictures into what is drawn in their place."""
    found: dict[str, list[np.ndarray]] = defaultdict(list)
    for sample in selection.samples("all"):
        if len(found[sample.label]) < per_class:
            found[sample.label].append(frame(sample.pixels) if features else shrink(sample.pixels, 128)[0])
    if not found:
        raise DevnetError(f"{selection.name} holds no picture that can be read")
    if len(found) > _MOST_CLASSES:
        say(f"Showing the first {_MOST_CLASSES} of {len(found)} classes")
    rows = {label: found[label] for label in in_order(found)[:_MOST_CLASSES]}
    if features:
        seen = iter(features(np.concatenate(list(rows.values()))))
        rows = {label: [next(seen) for _ in pictures] for label, pictures in rows.items()}
    return png_bytes(contact_sheet(rows))

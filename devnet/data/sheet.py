"""A contact sheet of a source, to check its labels by eye."""

from collections import defaultdict

import numpy as np

from devnet.alphabet import in_order
from devnet.console import say
from devnet.data.selection import Selection
from devnet.errors import DevnetError, require_choice
from devnet.pictures.drawing import contact_sheet, png_bytes
from devnet.pictures.framing import frame
from devnet.pictures.ink import shrink

_MOST_CLASSES = 200


def labelled_sheet(selection: Selection, each: int, features: str | None = None) -> bytes:
    if features:
        from devnet.layers.features.catalogue import FEATURES

        require_choice("feature", features, ["glyph", *FEATURES])
    found: dict[str, list[np.ndarray]] = defaultdict(list)
    for sample in selection.samples("all"):
        if len(found[sample.label]) < each:
            found[sample.label].append(frame(sample.pixels) if features else shrink(sample.pixels, 128)[0])
    if not found:
        raise DevnetError(f"{selection.name} holds no picture that can be read")
    if len(found) > _MOST_CLASSES:
        say(f"Showing the first {_MOST_CLASSES} of {len(found)} classes")
    rows = {label: found[label] for label in in_order(found)[:_MOST_CLASSES]}
    if features:
        seen = iter(_seen_by(features, np.concatenate(list(rows.values()))))
        rows = {label: [next(seen) for _ in pictures] for label, pictures in rows.items()}
    return png_bytes(contact_sheet(rows))


def _seen_by(features: str, pictures: np.ndarray) -> np.ndarray:
    from devnet.data.glyphs import normalise
    from devnet.layers.features.catalogue import FEATURES

    glyphs = normalise(pictures)
    if features == "glyph":
        return glyphs[..., 0]
    return (FEATURES[features]().draw(glyphs.astype(np.float32)).numpy() * 255).astype(np.uint8)

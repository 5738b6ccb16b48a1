"""Real letters and digits for the generator, traced from the training splits of character collections."""

import zlib
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

from devnet.base.checksums import digest
from devnet.base.console import progress
from devnet.base.files import building_once, cache_dir, replacing
from devnet.data.selection import select
from devnet.data.source import Source
from devnet.data.synthetic.handwriting.forms import Form
from devnet.data.synthetic.handwriting.real_digits import coverage_of
from devnet.data.synthetic.handwriting.shapes import Shape, shape_of_form
from devnet.data.synthetic.handwriting.tracing import trace_glyph
from devnet.data.synthetic.materials import DigitPictures, RealShapes
from devnet.reading.characters.recognizer import Recognizer

FORMAT = 1
_MOST_EACH = 600
_COMPOSED = ("आ", "ई", "ऐ", "ओ", "औ", "अं", "अः")  # The generator makes these from a letter and its signs.


def real_shapes(sources: Sequence[str]) -> RealShapes:
    return [_shapes_of(select(argument).source) for argument in sources]


def real_digits(sources: Sequence[str]) -> DigitPictures:
    pictures: DigitPictures = {}
    for argument in sources:
        own = defaultdict(list)
        for _, label, pixels in select(argument).samples("train"):
            if label.isdigit() and np.ptp(pixels):
                own[label].append(coverage_of(pixels))
        for label, coverages in own.items():
            pictures.setdefault(label, []).append(coverages)
    return pictures


def _shapes_of(source: Source) -> dict[str, list[Shape]]:
    path = cache_dir() / "shapes" / f"v{FORMAT}-{digest([source.fingerprint()])}.npz"
    with building_once(path) as is_missing:
        if is_missing:
            _save(path, _traced(source))
    shapes = defaultdict(list)
    with np.load(path) as stored:
        strokes = np.split(stored["points"], stored["stroke_ends"][:-1])
        for label, (start, end), headline in zip(
            stored["labels"].tolist(), pairwise([0, *stored["form_ends"]]), stored["headlines"].tolist(), strict=True
        ):
            form = Form(strokes[start:end], None if np.isnan(headline[0]) else tuple(headline))
            shapes[label].append(shape_of_form(form, is_real=True))
    return dict(shapes)


def _traced(source: Source) -> list[tuple[str, Form]]:
    recognizer = Recognizer()
    forms = []
    seen: Counter[str] = Counter()
    samples = sorted(
        source.read("train", []), key=lambda sample: zlib.crc32(sample.name.encode(errors="surrogatepass"))
    )
    for _, label, pixels in progress(samples, f"tracing {source.name}"):
        seen[label] += 1
        if label in _COMPOSED or seen[label] > _MOST_EACH:
            continue
        # Some collections have wrong labels.
        is_plausible = label not in recognizer.labels or recognizer.predict(pixels).text == label
        if is_plausible and (form := trace_glyph(pixels, has_headline=not label.isdigit())):
            forms.append((label, form))
    return forms


def _save(path: Path, forms: list[tuple[str, Form]]) -> None:
    strokes = [stroke for _, form in forms for stroke in form.strokes]
    with replacing(path) as draft:
        np.savez(
            draft,
            labels=[label for label, _ in forms],
            headlines=np.array([form.headline or (np.nan, np.nan) for _, form in forms]),
            form_ends=np.cumsum([len(form.strokes) for _, form in forms]),
            stroke_ends=np.cumsum([len(stroke) for stroke in strokes]),
            points=np.concatenate([np.zeros((0, 2)), *strokes]).astype(np.float32),
        )

"""Stroke templates: handwritten forms read from `templates.txt`, and the characters composed from them."""

from collections import defaultdict
from functools import cache
from itertools import pairwise, product
from pathlib import Path

import numpy as np
from scipy.interpolate import make_interp_spline

from devnet.data.synthetic.handwriting.forms import Form

# Signs, placed by x = 0 at the point of the letter that carries them.
_E_SIGNS = ["0,0 -12,-26 -34,-40", "0,0 -30,-38", "0,0 -8,-28 -26,-42 -38,-34 -28,-28"]
_AI_SIGNS = ["0,0 -6,-28 -22,-46 | 0,0 -20,-18 -44,-26", "2,0 -18,-42 | -8,0 -40,-32", "0,0 -22,-40 | -22,0 -44,-38"]
_HOOKS = ["0,0 -12,-20 -4,-38 16,-34", "0,0 -6,-24 10,-40 24,-26", "-2,0 -14,-18 6,-36"]
_DOTS = ["O 0,0 2", "O 0,0 6", "O 0,0 3"]


def read_forms(path: Path) -> dict[str, list[Form]]:
    forms = defaultdict(list)
    for line in path.read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            text, strokes = line.split(" ", 1)
            forms[text.removeprefix("\\")].append(_parse(strokes))
    return dict(forms)


@cache
def template_forms() -> dict[str, list[Form]]:
    forms = read_forms(Path(__file__).with_suffix(".txt"))
    forms["आ"] = [_with_bar(form) for form in forms["अ"]]
    forms["ओ"] = _signed(forms["आ"], _E_SIGNS, [(0, 0)]) + _signed(forms["आ"], _E_SIGNS[:1], [(-0.14, 0)])
    forms["औ"] = _signed(forms["आ"], _AI_SIGNS, [(0, 0)])
    forms["अं"] = _signed(forms["अ"], _DOTS, [(-0.04, -0.24)])
    forms["अः"] = _signed(forms["अ"], _DOTS, [(0.28, 0.32), (0.28, 0.7)])
    forms["ई"] = _signed(forms["इ"], _HOOKS, [(-0.12, 0)])
    forms["ऐ"] = _signed(forms["ए"], _E_SIGNS, [(-0.04, 0)])
    forms["ङ"] = _signed(forms["ड"], _DOTS, [(0.22, 0.38)])
    return forms


def _parse(description: str) -> Form:
    strokes = []
    headline = None
    for kind, *rest in (stroke.split() for stroke in description.split("|")):
        if kind == "H":
            headline = (int(rest[0]) / 100, int(rest[1]) / 100)
        elif kind == "B":
            strokes.append(_bar(int(rest[0]) / 100))
        elif kind == "O":
            angles = np.linspace(0, 2 * np.pi, 21)
            strokes.append(_point(rest[0]) + int(rest[1]) / 100 * np.stack([np.sin(angles), -np.cos(angles)], 1))
        else:
            strokes.append(_curve([kind, *rest]))
    return Form(strokes, headline)


def _point(word: str) -> np.ndarray:
    return np.array(word.rstrip("!").split(","), float) / 100


def _bar(x: float) -> np.ndarray:
    return np.linspace((x, 0), (x, 1), 12)


def _curve(words: list[str]) -> np.ndarray:
    corners = [0, *(index for index, word in enumerate(words) if word.endswith("!")), len(words) - 1]
    pieces = []
    for start, end in pairwise(corners):
        points = np.array([_point(word) for word in words[start : end + 1]])
        knots = np.cumsum([0, *np.linalg.norm(np.diff(points, axis=0), axis=1) ** 0.5])
        spline = make_interp_spline(knots, points, k=min(2, len(points) - 1))
        pieces.append(spline(np.linspace(0, knots[-1], 4 * len(points))))
    return np.concatenate(pieces)


def _right_edge(form: Form) -> float:
    return max(float(stroke[:, 0].max()) for stroke in form.strokes)


def _with_bar(form: Form) -> Form:
    assert form.headline
    return Form([*form.strokes, _bar(_right_edge(form) + 0.3)], (form.headline[0], form.headline[1] + 0.3))


def _signed(forms: list[Form], signs: list[str], offsets: list[tuple[float, float]]) -> list[Form]:
    """Every form with every sign, placed at each offset from the form's right edge."""
    signed = []
    for form, sign in product(forms, signs):
        added = [stroke + np.array([_right_edge(form) + x, y]) for x, y in offsets for stroke in _parse(sign).strokes]
        signed.append(Form(form.strokes + added, form.headline))
    return signed

"""A letter as one array of pen positions, with the places where signs attach. Fast enough to write millions."""

from typing import NamedTuple

import numpy as np

from devnet.data.synthetic.handwriting.forms import Form

_SPACING = 0.075


class Pen(NamedTuple):
    """Positions as x + iy, with the headline at y = 0 and the baseline at y = 1."""

    points: np.ndarray
    starts: np.ndarray  # True where the pen comes down.

    def moved(self, offset: complex = 0, across: float = 1, down: float = 1) -> "Pen":
        return Pen(self.points.real * across + 1j * down * self.points.imag + offset, self.starts)

    def where(self, is_kept: np.ndarray) -> "Pen":
        follows_gap = np.concatenate([[True], ~is_kept[:-1]])
        return Pen(self.points[is_kept], (self.starts | follows_gap)[is_kept])

    @property
    def right(self) -> float:
        return float(self.points.real.max())


class Shape(NamedTuple):
    pen: Pen  # Starts at x = 0.
    width: float
    top: float  # The x at which a sign above meets it.
    foot: complex  # Where a sign below meets it.
    open_until: float = 0.0  # Letters such as भ and ध have no headline left of this x.
    is_real: bool = False  # Traced from handwriting, which needs little more distortion.


def joined(pens: list[Pen]) -> Pen:
    return Pen(np.concatenate([pen.points for pen in pens]), np.concatenate([pen.starts for pen in pens]))


def stroke(*corners: complex) -> Pen:
    """One stroke through these points, with evenly spaced positions."""
    path = np.array(corners, complex)
    travelled = np.concatenate([[0], np.cumsum(np.abs(np.diff(path)))])
    count = int(travelled[-1] / _SPACING) + 2
    return Pen(np.interp(np.linspace(0, travelled[-1], count), travelled, path), np.arange(count) == 0)


def pen_of(form: Form) -> Pen:
    return joined([stroke(*(path @ [1, 1j])) for path in form.strokes])


def shape_of(pen: Pen, open_until: float = 0.0, is_real: bool = False) -> Shape:
    left = float(pen.points.real.min())
    pen = pen.moved(-left)
    x = pen.points.real
    y = pen.points.imag
    is_high = (y > 0) & (y < 0.2)
    top = float(x[is_high].max()) if is_high.any() else float(x[y.argmin()])
    foot = pen.points[(y - 0.8 * np.abs(x - top)).argmax()]
    return Shape(pen, pen.right, top, complex(foot), max(0.0, open_until - left), is_real)


def shape_of_form(form: Form, is_real: bool = False) -> Shape:
    pen = pen_of(form)
    is_open = form.headline is not None and form.headline[0] > pen.points.real.min() + 0.3
    return shape_of(pen, form.headline[0] if form.headline and is_open else -np.inf, is_real)

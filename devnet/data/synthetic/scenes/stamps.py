"""Rubber stamps, which lie over the writing and are not text."""

from functools import partial

import numpy as np

from devnet.data.synthetic.handwriting.shapes import joined, stroke
from devnet.data.synthetic.ink import Ink, merged
from devnet.data.synthetic.materials import Materials
from devnet.data.synthetic.texts import sentence
from devnet.data.synthetic.typesetting import Compositor


def rubber_stamp(random: np.random.Generator, materials: Materials) -> Ink:
    """Round or oblong, centred on 0, and measured in the text heights of the writing under it."""
    is_latin = random.random() < 0.5
    is_round = random.random() < 0.6
    size = random.uniform(0.35, 0.8)
    compositor = Compositor(random, materials, is_latin)
    radius = random.uniform(2.2, 5)
    rows = []
    for row in np.arange(-1, 2) * size * 2:
        text = sentence(2, random, materials, "en" if is_latin else "hi")
        line = compositor.set_line(text.upper())
        scale = min(size, 1.4 * radius / line.length)
        rows.append(line.ink.mapped(partial(_placed, complex(line.length / 2, 0.5), scale, row)))
    if is_round:
        outline = np.exp(1j * np.linspace(0, 2 * np.pi, 48))
        outline = outline.real + 1j * outline.imag * random.choice([1, 0.7])
    else:
        outline = np.array([-1 - 0.6j, 1 - 0.6j, 1 + 0.6j, -1 + 0.6j, -1 - 0.6j])
    frames = [stroke(*(outline * radius * share)) for share in (1, random.uniform(0.75, 0.96))[: random.integers(1, 3)]]
    turn = np.exp(1j * random.choice([-1, 1]) * random.uniform(0.15, 0.7))
    return merged([Ink(joined(frames)), *rows]).mapped(lambda points: points * turn)


def _placed(centre: complex, scale: float, row: float, points: np.ndarray) -> np.ndarray:
    return (points - centre) * scale + 1j * row

"""The strokes that cross writing out."""

import numpy as np

from devnet.data.synthetic.handwriting.shapes import Pen, joined, stroke


def striking(length: float, random: np.random.Generator) -> Pen:
    """Over a word that starts at 0: one or two level strokes, slanted ones, a cross, or a scribble."""
    kind = random.random()
    if kind < 0.42:
        return joined([level_stroke(length, random) for _ in range(1 + (kind < 0.14))])
    if kind < 0.68:
        rises = random.random() < 0.8
        return joined([_slanted_stroke(length, rises, random) for _ in range(1 + (kind < 0.48))])
    if kind < 0.76:
        return joined([_slanted_stroke(length, rises, random) for rises in (True, False)])
    count = int(random.integers(5, 14))
    across = np.linspace(0, length, count) if random.random() < 0.5 else np.arange(count) % 2 * length
    return stroke(*(across + 1j * random.uniform(0, 1, count)))


def level_stroke(length: float, random: np.random.Generator) -> Pen:
    before, after = random.uniform(0, 0.35, 2)
    level = random.uniform(0.3, 0.65)
    drop = random.normal(0, random.choice([0.05, 0.15]))
    return stroke(complex(-before, level - drop), complex(length + after, level + drop))


def _slanted_stroke(length: float, rises: bool, random: np.random.Generator) -> Pen:
    start, end = random.uniform(-0.15, 0.15, 2) * length + (0, length)
    low = random.uniform(0.8, 1.4)
    high = random.uniform(-0.5, 0.2)
    if rises:
        return stroke(complex(start, low), complex(end, high))
    return stroke(complex(start, high), complex(end, low))

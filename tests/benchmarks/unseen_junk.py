"""Kinds of junk that no model is trained on, so that they show how it treats what nobody thought of."""

from pathlib import Path

import cv2
import matplotlib
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from devnet.data.selection import select
from devnet.data.synthetic.handwriting.shapes import joined, stroke
from devnet.data.synthetic.junk import drawn, wavering
from devnet.data.synthetic.materials import pick
from devnet.data.synthetic.scenes.characters import random_scene

FONT = Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSans.ttf")
SIGNS = {"Greek and Cyrillic": "αβΓΔθλμπΣΦψΩБДЖИЛФЦШЩЫЮЯ", "pictograms": "☀☂★☎☺♞♣♥♫⚑✂✈✉✓✿❄∑∞√≈€£¥§¶"}


def arc(centre, radius, start=0.0, end=6.4):
    return stroke(*(centre + radius * np.exp(1j * np.linspace(start, end, 24))))


DOODLES = [
    [arc(0, 1), arc(-0.4 - 0.3j, 0.08), arc(0.4 - 0.3j, 0.08), arc(0, 0.6, 0.5, 2.6)],  # A face.
    [
        stroke(-1, -1 + 1.2j, 1 + 1.2j, 1, -1, -1j, 1),
        stroke(-0.2 + 1.2j, -0.2 + 0.5j, 0.3 + 0.5j, 0.3 + 1.2j),
    ],  # A house.
    [stroke(-1 - 0.3j, 1j, 1 - 0.3j), arc(-0.5 - 0.3j, 0.5, 3.1, 6.3), arc(0.5 - 0.3j, 0.5, 3.1, 6.3)],  # A heart.
    [arc(0, 0.3), *(arc(0.65 * np.exp(2j * np.pi * n / 5), 0.35) for n in range(5))],  # A flower.
    [arc(-0.8j, 0.3), stroke(-0.5j, 0.4j, -0.5 + 1.1j), stroke(0.4j, 0.5 + 1.1j), stroke(-0.6, 0.6)],  # A person.
    [stroke(-0.7, -0.2 + 0.6j, 1 - 0.9j)],  # A tick.
]


def _set(sign):
    canvas = Image.new("L", (160, 160))
    ImageDraw.Draw(canvas).text((80, 80), sign, 255, ImageFont.truetype(FONT, 96), "mm")
    return np.array(canvas)


def unseen_junk(each=200):
    """Pictures, by kind."""
    random = np.random.default_rng(0)
    inks = {name: [_set(pick(signs, random)) for _ in range(each)] for name, signs in SIGNS.items()}
    inks["doodles"] = [drawn(wavering(joined(pick(DOODLES, random)), random), random) for _ in range(each)]
    found = {name: [random_scene(ink, random, 0.5).pixels for ink in some] for name, some in inks.items()}
    words = [sample.pixels for sample in select("latin-words").samples("train")][:each]
    # From the middle of a real word, about as wide as it is high.
    found["pieces of Latin words"] = [
        cv2.getRectSubPix(each, (len(each),) * 2, (each.shape[1] / 3, len(each) / 2)) for each in words
    ]
    return found

"""A character model in scenes and on junk: `python -m benchmarks.characters MODEL SOURCE` in `tests/`.

The scenes here are plain drawings of their own, apart from those that the normaliser learned from.
"""

import sys

import cv2
import numpy as np
from benchmarks.unseen_junk import unseen_junk
from composing import ink_of

from devnet import Recognizer
from devnet.data.selection import select
from devnet.training.characters.generated import JunkSamples

SIDE = 480


def scene(pixels, kind, random):
    ink, page = ink_of(pixels, int(random.uniform(100, 150))), np.full((SIDE, SIDE), 225, np.float32)
    if kind in ("squared, tilted", "ruled, tilted"):
        page[random.integers(60) :: 60] = 130
        page[:, random.integers(60) :: 60] = 130 if kind == "squared, tilted" else page[:, :1]
        turn = cv2.getRotationMatrix2D((SIDE / 2, SIDE / 2), 8, 1.15)
        page = cv2.warpAffine(cv2.erode(page, np.ones((2, 2))), turn, page.shape, borderValue=225)
    elif kind == "in a box":
        cv2.rectangle(page, (105, 105), (375, 375), 40, 3)
    elif kind == "circled":
        cv2.circle(page, (240, 240), 150, 40, 4)
    elif kind == "on a desk":
        page[:] = 75
        cv2.fillPoly(page, [cv2.boxPoints(((240, 240), (290, 280), random.uniform(-8, 8))).astype(int)], 230)
    elif kind == "with a thumb":
        cv2.ellipse(page, (0, int(random.uniform(100, 380))), (110, 55), 15, 0, 360, 120, -1)
    top, left = (SIDE - np.array(ink.shape)) // 2
    page[top : top + len(ink), left : left + ink.shape[1]] *= 1 - ink * (0.2 if kind == "faint pencil" else 0.85)
    return np.clip(page * np.linspace(1, 0.85, SIDE) + random.normal(0, 3, page.shape), 0, 255).astype(np.uint8)


if __name__ == "__main__":
    recognizer, random = Recognizer(sys.argv[1]), np.random.default_rng(0)
    samples = [each for each in select(sys.argv[2]).samples("test") if each.label in recognizer.labels]
    samples = [samples[index] for index in random.permutation(len(samples))[:200]]
    for kind in (
        "plain",
        "in a box",
        "circled",
        "on a desk",
        "squared, tilted",
        "ruled, tilted",
        "with a thumb",
        "faint pencil",
    ):
        right = [recognizer.predict(scene(each.pixels, kind, random)).text == each.label for each in samples]
        print(f"{kind}: {np.mean(right):.1%} of {len(right)}")
    trained_kinds = [each.pixels for each in JunkSamples(600, seed=1).read("train", [])]
    for kind, pictures in {"the kinds in training": trained_kinds, **unseen_junk()}.items():
        is_sure = [each.text is not None and not each.unsure for each in map(recognizer.predict, pictures)]
        print(f"junk, {kind}: a sure answer on {np.mean(is_sure):.1%} of {len(pictures)}")

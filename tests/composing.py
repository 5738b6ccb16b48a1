"""Pages composed from single characters."""

import cv2
import numpy as np


def ink_of(pixels, height):
    """A character's coverage from 0 to 1, cropped and scaled to a height."""
    ink = (pixels if np.median(pixels) < 128 else 255 - pixels).astype(np.float32)
    x, y, w, h = cv2.boundingRect((ink > 0.4 * ink.max()).astype(np.uint8))
    size = (max(2, min(round(w * height / h), round(1.4 * height))), height)
    ink = cv2.resize(ink[y : y + h, x : x + w], size, interpolation=cv2.INTER_AREA if h > height else cv2.INTER_CUBIC)
    return np.clip(ink / ink.max(), 0, 1)


def compose(rows, random, height=48, pitch=None, gaps=(0.2, 0.5)):
    """Dark characters on white. None in a row is a wide gap. `pitch` sets them on a grid."""
    step_x, step_y = pitch or (2 * height, 2 * height)
    cover = np.zeros((step_y * (len(rows) + 1), step_x * (max(map(len, rows)) + 1)), np.float32)
    right = 0
    for number, row in enumerate(rows):
        x = height
        for column, pixels in enumerate(row):
            if pixels is None:
                x += int(1.2 * height)
                continue
            ink = ink_of(pixels, round(height * random.uniform(0.85, 1.15)))
            x = step_x * (column + 1) - ink.shape[1] // 2 if pitch else x
            y = step_y * (number + 1) - len(ink) // 2 + int(random.normal(0, 0.05 * height))
            place = cover[y : y + len(ink), x : x + ink.shape[1]]
            np.maximum(place, ink, out=place)
            x += ink.shape[1] + int(height * random.uniform(*gaps))
            right = max(right, x)
    return (255 - 225 * cover[:, : None if pitch else right + height]).astype(np.uint8)


def photographed(page, degrees, random):
    """Tilted, unevenly lit and noisy."""
    page = np.pad(page, int(page.shape[1] * abs(np.sin(np.radians(degrees))) / 2) + 8, constant_values=255)
    turn = cv2.getRotationMatrix2D((page.shape[1] / 2, page.shape[0] / 2), degrees, 1)
    tilted = cv2.warpAffine(page, turn, page.shape[::-1], borderValue=255)
    return np.clip(tilted * np.linspace(0.9, 0.55, page.shape[1]) + random.normal(0, 3, page.shape), 0, 255).astype(
        np.uint8
    )


def digit_row(digits, kind, random, height=48):
    """Pictures of digits as one row: "spaced", "touching", "comb" or "line"."""
    pitch = (round(1.55 * height), 2 * height) if kind in ("comb", "line") else None
    page = compose([digits], random, height, pitch, gaps=(-0.06, 0.02) if kind == "touching" else (0.2, 0.5))
    left, right, top, bottom = 37, 37 + len(digits) * round(1.55 * height), 58, 134
    if kind == "comb":
        for x in range(left, right + 1, pitch[0]):
            cv2.rectangle(page, (left, top), (x, bottom), 60, 2)
    elif kind == "line":
        cv2.line(page, (left, 121), (right, 121), 60, 2)
    return page


def share_of_rows_read(reader, samples, rows, kind="spaced", length=10):
    """Rows of digits that are read exactly. Every other one is a tilted photo."""
    random, right = np.random.default_rng(0), 0
    for number in range(rows):
        chosen = [samples[index] for index in random.integers(len(samples), size=length)]
        page = digit_row([each.pixels for each in chosen], kind, random)
        page = photographed(page, random.uniform(-10, 10), random) if number % 2 else page
        right += reader.read(page, "digits").text == "".join(each.label for each in chosen)
    return right / rows

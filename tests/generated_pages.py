"""Pages in generated hands, whose text is known."""

import cv2
import numpy as np

from devnet.data.synthetic.handwriting.hand import Hand
from devnet.data.synthetic.handwriting.writing import write_line
from devnet.data.synthetic.materials import Materials
from devnet.data.synthetic.scenes.paper import draw_ink

SENTENCES = [
    "आज हमारे गाँव में मेला है", "सब बच्चे सुबह से खुश हैं", "शाम को हम वहाँ जाएँगे", "रात तक घर लौट आना है",
    "मेरा भाई शहर में रहता है", "वह हर महीने पत्र लिखता है", "इस साल बारिश अच्छी हुई", "खेतों में धान पक गया है",
    "माँ ने गरम रोटी बनाई थी", "हम सब ने साथ खाना खाया", "कल सुबह स्कूल जाना है", "किताब मेज पर रखी हुई है",
]  # fmt: skip


def hand_of(seed):
    """One of the tidier ones."""
    hand = Hand(np.random.default_rng(seed), Materials())
    hand.sloppiness, hand.stretch, hand.word_gap = min(hand.sloppiness, 0.5), min(max(hand.stretch, 1), 1.2), 1.0
    return hand


def handwritten(text, seed, text_height=24):
    """Dark on light, cropped to its ink."""
    line, scale = write_line(text, hand_of(seed)), 3 * text_height
    canvas = np.zeros((4 * scale, round((line.length + 2) * scale)), np.uint8)
    draw_ink(canvas, line.ink.mapped(lambda points: (points + 1 + 1.5j) * scale), scale / 13)
    x, y, width, height = cv2.boundingRect(canvas)
    return 255 - cv2.resize(
        canvas[y : y + height, x : x + width], None, fx=1 / 3, fy=1 / 3, interpolation=cv2.INTER_AREA
    )


def stacked(pictures, gap=14):
    width = max(each.shape[1] for each in pictures)
    return np.vstack(
        [np.pad(each, ((gap // 2,) * 2, (0, width - each.shape[1])), constant_values=255) for each in pictures]
    )


def side_by_side(pictures, gap, divider=False):
    height, between = max(map(len, pictures)), np.full((1, gap), 255, np.uint8)
    between[:, gap // 2 : gap // 2 + 2] = 60 if divider else 255
    padded = [np.pad(each, ((0, height - len(each)), (0, 0)), constant_values=255) for each in pictures]
    return np.hstack([part for each in padded for part in (between.repeat(height, axis=0), each)][1:])


def with_margin(picture, margin=40):
    return np.pad(picture, margin, constant_values=255)


def turned(picture, degrees):
    """Anticlockwise, on a sheet that is large enough."""
    (height, width), turn = picture.shape, cv2.getRotationMatrix2D((0, 0), degrees, 1)
    corners = np.array([[0, 0], [width, 0], [0, height], [width, height]]) @ turn[:, :2].T
    turn[:, 2] = -corners.min(axis=0)
    return cv2.warpAffine(picture, turn, np.ceil(np.ptp(corners, axis=0)).astype(int).tolist(), borderValue=255)


def on_a4(lines):
    page, paragraph = np.full((2339, 1654), 255, np.uint8), stacked(lines)
    page[300 : 300 + len(paragraph), 200 : 200 + paragraph.shape[1]] = paragraph
    return page


def scaled(picture, factor):
    return cv2.resize(
        picture, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA if factor < 1 else cv2.INTER_CUBIC
    )


def as_a_form(lines):
    """Every other line is a label at the left, with the next beside it. The rows stand well apart."""
    widest = max(each.shape[1] for each in lines[::2])
    labels = [np.pad(scaled(each, 0.7), ((12, 0), (0, 0)), constant_values=255) for each in lines[::2]]
    rows = [
        side_by_side([label, answer], widest - label.shape[1] + 40)
        for label, answer in zip(labels, lines[1::2], strict=True)
    ]
    return stacked(rows, gap=70)


# From twelve lines to a page on which they are to be read in the same order.
LAYOUTS = {
    "one paragraph on A4": on_a4,
    "a large heading": lambda lines: stacked([scaled(lines[0], 3.5), *lines[1:]]),
    "large above small": lambda lines: stacked(
        [*(scaled(each, 2.5) for each in lines[:4]), *(scaled(each, 0.75) for each in lines[4:])]
    ),
    "three columns": lambda lines: side_by_side([stacked(lines[n : n + 4]) for n in (0, 4, 8)], 90),
    "two columns with a divider": lambda lines: side_by_side(
        [stacked(lines[:6]), stacked(lines[6:])], 70, divider=True
    ),
    "a sideways note": lambda lines: side_by_side([stacked(lines[:9]), np.rot90(stacked(lines[9:]))], 60),
    "tilted by 3 degrees": lambda lines: turned(stacked(lines), 3),
    "a form": as_a_form,
}
CHANGES = {
    "wide margins": lambda page: with_margin(page, 700),
    "half the size": lambda page: scaled(page, 0.5),
    "twice the size": lambda page: scaled(page, 2),
    "turned by 90": np.rot90,
    "turned by 180": lambda page: np.rot90(page, 2),
    "turned by 270": lambda page: np.rot90(page, 3),
    "turned by 15": lambda page: turned(page, 15),
    "turned by -8": lambda page: turned(page, -8),
}


def ruled_table(rows, column_width=260, row_height=80, seed=3):
    """Texts in a generated hand, on a grid, with a margin."""
    page = np.full((row_height * len(rows) + 1, column_width * len(rows[0]) + 1), 255, np.uint8)
    for row, texts in enumerate(rows):
        for column, text in enumerate(texts):
            if text:
                ink = handwritten(text, seed, 26)
                top = row * row_height + (row_height - len(ink)) // 2
                page[top:, column * column_width + 24 :][: len(ink), : ink.shape[1]] = ink
    page[::row_height] = 40
    page[:, ::column_width] = 40
    return with_margin(page, 80)


REGISTER = [
    ["नाम", "गाँव", "रकम"],
    ["कमला देवी", "रामपुर", "२४५०"],
    ["मीरा", "", "७००"],
    ["सीता राम", "सोनपुर", "१२०"],
    ["गीता", "नगर", "३६०"],
]

"""Generated blanks of forms, answers written into them, and photos of the filled sheets."""

from typing import NamedTuple

import cv2
import numpy as np

from devnet.base.script import fonts
from devnet.data.synthetic.materials import pick
from devnet.data.synthetic.scenes.paper import clouds, desk, on_paper, photographed

SHEET = (2339, 1654)  # A4 at 200 dots an inch.
STYLES = ("boxes", "lines", "dots", "table", "labels above", "two columns")
Box = tuple[int, int, int, int]


class Question(NamedTuple):
    label: str
    name: str
    type: str
    boxes: int = 0  # How many it has in a row, for one digit each.


QUESTIONS = [
    Question("नाम / Name", "name", "text"),
    Question("पिता का नाम", "father", "text"),
    Question("पता / Address", "address", "text"),
    Question("गाँव / Village", "village", "choice"),
    Question("जिला", "district", "choice"),
    Question("व्यवसाय", "work", "choice"),
    Question("मोबाइल / Mobile", "mobile", "digits", 10),
    Question("पिन कोड / PIN", "pin", "digits", 6),
    Question("उम्र / Age", "age", "digits"),
    Question("रोल नंबर", "roll", "digits"),
    Question("जन्म तिथि / Date of birth", "born", "date", 8),
    Question("दिनांक", "date", "date"),
    Question("राशि / Amount", "amount", "amount"),
    Question("शुल्क", "fee", "amount"),
    Question("विवाहित / Married", "married", "tick"),
    Question("सहमत", "agrees", "tick"),
]
_TITLES = ["आवेदन पत्र / Application Form", "छात्र पंजीकरण", "ग्राम सर्वेक्षण प्रपत्र", "शुल्क रसीद / Fee Receipt", "रोगी का विवरण"]
_FONTS = ["Mukta", "Hind", "Noto Serif", "Shobhika", "Baloo 2"]


class BlankForm(NamedTuple):
    pixels: np.ndarray
    fields: list[tuple[Question, Box]]


def _print(sheet: np.ndarray, text: str, font: str, size: int, x: int, baseline: int) -> int:
    """Gives where the text ends."""
    for word in text.split():
        mask = fonts.render(word, font if fonts.has_glyphs(font, word) else "Mukta", 3 * size)
        ink = cv2.resize(mask.astype(np.uint8) * 235, None, fx=1 / 3, fy=1 / 3, interpolation=cv2.INTER_AREA)
        part = sheet[baseline - round(1.1 * size) :, x - size // 4 :][: len(ink), : ink.shape[1]]
        np.minimum(part, 255 - ink[: len(part), : part.shape[1]], out=part)
        x += ink.shape[1] - size // 5
    return x


def random_blank(style: str, random: np.random.Generator, questions: list[Question] | None = None) -> BlankForm:
    sheet = np.full(SHEET, 255, np.uint8)
    font = pick(_FONTS, random)
    size = int(random.integers(30, 41))
    questions = questions or [QUESTIONS[n] for n in sorted(random.choice(len(QUESTIONS), 10, replace=False))]
    width = int(random.integers(2, 4))
    level = int(random.integers(10, 110))
    height = int(random.integers(76, 104))
    _print(sheet, pick(_TITLES, random), font, int(1.6 * size), int(random.integers(200, 480)), 210)
    if random.random() < 0.4:
        cv2.line(sheet, (110, 260), (SHEET[1] - 110, 260), level, width)
    if style != "table" and random.random() < 0.3:
        cv2.rectangle(sheet, (60, 60), (SHEET[1] - 60, SHEET[0] - 60), level, width)
    has_labels_above = style in ("labels above", "two columns")
    columns = 1 + (style == "two columns")
    fields = []
    pitch = (
        height if style == "table" else height + (2 * size + 14 if has_labels_above else int(random.integers(30, 80)))
    )
    for number, question in enumerate(questions):
        left = 130 + 720 * (number % columns)
        y = 360 + pitch * (number // columns)
        label = f"{number + 1}. {question.label}"
        end = _print(
            sheet,
            label,
            font,
            size,
            left + 14 * (style == "table"),
            y - 16 if has_labels_above else y + int(0.68 * height),
        )
        x = left if has_labels_above else end + 16 if style in ("lines", "dots") else 700
        right = left + (1390 if columns == 1 else 660)
        box = (x, y, min(right - x, 1400 if question.type in ("text", "choice") or style == "table" else 600), height)
        if style == "table":
            cv2.rectangle(sheet, (left, y), (x, y + height), level, width)
            cv2.rectangle(sheet, box, level, width)
        fields.append((question, _draw_field(sheet, question, box, style, level, width)))
    return BlankForm(sheet, fields)


def _draw_field(sheet: np.ndarray, question: Question, box: Box, style: str, level: int, width: int) -> Box:
    x, y, room, height = box
    if question.type == "tick":
        cv2.rectangle(sheet, box := (x + 20, y + height // 2 - 22, 44, 44), level, width)
    elif question.boxes:
        step = min(
            int(0.8 * height), (room if style == "table" else SHEET[1] - 110 - x if x > 200 else 660) // question.boxes
        )
        step = room // question.boxes if style == "table" else step
        for number in range(question.boxes):
            cv2.rectangle(sheet, (x + number * step, y), (x + (number + 1) * step, y + height), level, width)
        box = (x, y, question.boxes * step, height)
    elif style in ("lines", "dots"):
        for start in range(x, x + room, 11) if style == "dots" else [x]:
            cv2.line(
                sheet,
                (start, y + height - 12),
                (start + (1 if style == "dots" else room), y + height - 12),
                level,
                width,
            )
    else:
        cv2.rectangle(sheet, box, level, width)
    return box


def write_into(
    cover: np.ndarray, ink: np.ndarray, box: Box, random: np.random.Generator, is_centred: bool = False
) -> None:
    """`ink` and `cover` run from 0 to 1. Writing is about as high as its box, and may cross it."""
    x, y, width, height = box
    factor = min(
        height * random.uniform(0.6, 0.85 if is_centred else 1.1) / len(ink),
        width * random.uniform(0.8, 0.98) / ink.shape[1],
    )
    size = [max(2, round(side * factor)) for side in ink.shape[::-1]]
    ink = cv2.resize(ink, size, interpolation=cv2.INTER_AREA if factor < 1 else cv2.INTER_CUBIC)
    left = x + round((width - size[0]) * (random.normal(0.5, 0.15) if is_centred else random.uniform(0.02, 0.3)))
    top = y + (height - size[1]) // 2 + round(random.normal(0, 0.06 * height))
    part = cover[top : top + size[1], left : left + size[0]]
    np.maximum(part, np.clip(ink, 0, 1)[: len(part), : part.shape[1]], out=part)


def photo_of(
    blank: np.ndarray, cover: np.ndarray, random: np.random.Generator, shape: tuple[int, int] = (2304, 1728)
) -> np.ndarray:
    """The filled sheet on a desk: in perspective, slightly bent, unevenly lit, and perhaps turned."""
    ink = np.maximum(1 - blank / np.float32(255), cover * random.uniform(0.65, 1))
    corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1]], np.float32)
    placed = (0.5 + (corners - 0.5) * random.uniform(0.76, 0.88) + random.uniform(-0.045, 0.045, (4, 2))) * shape[::-1]
    back = cv2.getPerspectiveTransform(placed.astype(np.float32), corners * np.array(blank.shape[::-1], np.float32))
    grid = cv2.perspectiveTransform(np.indices(shape[::-1], np.float32).T.copy(), back)
    waves = [
        np.sin(grid @ (random.normal(0, 2.5, 2) / max(blank.shape)).astype(np.float32) + random.uniform(0, 7))
        for _ in range(2)
    ]
    x, y = (grid[..., n] + np.float32(random.uniform(0, 9)) * waves[n] for n in (0, 1))
    grey = on_paper(cv2.remap(cv2.GaussianBlur(ink, (0, 0), 0.5), x, y, cv2.INTER_LINEAR), random, 40)
    is_paper = (x > 0) & (x < blank.shape[1]) & (y > 0) & (y < len(blank))
    grey = np.where(is_paper, grey, desk(shape, 40, random)) * np.clip(
        0.9 + 0.1 * clouds(shape, 900, random), 0.55, 1.05
    )
    return np.ascontiguousarray(np.rot90(photographed(grey, random, 24), pick([0, 0, 0, 1, 2, 3], random)))

"""Put a syllable together from half letters, a letter and signs, as a hand does."""

import re
import unicodedata

import numpy as np

from devnet.base.script.spelling import NUKTA, VIRAMA
from devnet.data.synthetic.handwriting.hand import Hand
from devnet.data.synthetic.handwriting.repertoire import font_shape, template_shapes
from devnet.data.synthetic.handwriting.shapes import Pen, Shape, joined, stroke

_WITHOUT_BAR = "ङछटठडढदरहळ"
_WITH_TAILS = ("इ", "ह", "द", "ए", "छ", "ड", "ढ", "ङ", "र", "द्व", "द्ध", "द्र", "हृ")
_STACKING = ("ट्ट", "ट्ठ", "ड्ड", "ठ्ठ", "ड्ढ", "ङ्क", "ङ्ग")
_PART = re.compile("(?:क्ष|ज्ञ|त्र|श्र|.)़?")
# Vowels that are another vowel with signs.
_COMPOSED = {
    "आ": ("अ", "ा"), "ओ": ("अ", "ो"), "औ": ("अ", "ौ"), "ऑ": ("अ", "ॉ"), "ॲ": ("अ", "ॅ"),
    "ऐ": ("ए", "े"), "ऍ": ("ए", "ॅ"), "ॠ": ("ऋ", "ृ"),
}  # fmt: skip
_AFTER_A_BAR = {"ा": "", "ी": "", "ो": "े", "ौ": "ै", "ॉ": "ॅ"}


def write_syllable(core: str, signs: str, hand: Hand) -> Shape:
    has_reph = core.startswith("र्") or core == "ई"  # The hook of ई has the reph's shape.
    core = "इ" if core == "ई" else core.removeprefix("र्")
    if core in _COMPOSED:
        core, signs = _COMPOSED[core][0], _COMPOSED[core][1] + signs
    if signs and signs[0] in "ुूृ" and core + signs[0] in template_shapes() and hand.chance(0.9):
        core = core + signs[0]
        signs = signs[1:]
        return _with_signs(varied(hand.shape(core), hand), signs, has_reph, hand)
    return _with_signs(_cluster(core, hand), signs, has_reph, hand)


def varied(shape: Shape, hand: Hand) -> Shape:
    """No two letters have quite the same size and slant."""
    across, down, lean, drop = hand.random.normal(0, (0.11, 0.09, 0.06, 0.025)) * hand.sloppiness
    across = np.exp(across) * (0.95 if shape.is_real else 1.05)

    def change(points: np.ndarray | complex) -> np.ndarray:
        return across * np.real(points) + lean * (np.imag(points) - 0.5) + 1j * ((1 + down) * np.imag(points) + drop)

    starts = shape.pen.starts
    if hand.drag and not shape.is_real:
        is_short = np.abs(shape.pen.points - np.roll(shape.pen.points, 1)) < 0.62
        starts = starts & ~(is_short & (hand.random.random(len(starts)) < hand.drag))
        starts[0] = True
    top = across * shape.top - lean / 2
    foot = complex(change(shape.foot))
    pen = Pen(change(shape.pen.points), starts)
    return Shape(pen, across * shape.width, top, foot, across * shape.open_until, shape.is_real)


def _with_its_tail(shape: Shape, text: str, hand: Hand) -> Shape:
    """Collections and fonts fit a letter between the lines, and many hands let it hang below them."""
    if text not in _WITH_TAILS or shape.pen.points.imag.max() > 1.15:
        return shape
    down = 1 + hand.tails * hand.random.uniform(0.3, 1) * (1 if text[0] in "इहद" else 0.5)
    return shape._replace(pen=shape.pen.moved(0, 1, down), foot=complex(shape.foot.real, down * shape.foot.imag))


def _added(shape: Shape, *pens: Pen) -> Shape:
    return shape._replace(pen=joined([shape.pen, *pens]))


def _beside(left: Shape, right: Shape, gap: float) -> Shape:
    x = left.width + gap
    pen = joined([left.pen, right.pen.moved(x)])
    return Shape(pen, x + right.width, x + right.top, x + right.foot, left.open_until, right.is_real)


def _cluster(core: str, hand: Hand) -> Shape:
    if core in template_shapes() and (len(core) == 1 or core in ("क्ष", "ज्ञ", "त्र", "श्र") or hand.chance(0.7)):
        return _with_its_tail(varied(hand.shape(core), hand), core, hand)
    parts = [part for part in _PART.findall(core) if part != VIRAMA]
    if len(parts) == 1:
        return _letter(core, hand)
    if hand.is_neat or hand.chance(0.3 if parts[0] in _WITHOUT_BAR else 0.07):
        return varied(font_shape(core, *hand.font), hand)
    if parts[-1] == "र":
        return _with_rakar(_cluster(core[:-2], hand), parts[-2][0] in "ङछटठडढ", hand)
    if core in _STACKING and hand.chance(0.6):
        upper = _letter(parts[0], hand)
        lower = _letter(parts[1], hand)
        pen = joined([upper.pen.moved(0, 0.9, 0.68), lower.pen.moved(0.66j, 0.9, 0.68)])
        return Shape(pen, 0.9 * max(upper.width, lower.width), 0.9 * upper.top, 0.9 * lower.foot.real + 1.34j)
    rest = _cluster(core[len(parts[0]) + 1 :], hand)
    if parts[0][0] in _WITHOUT_BAR and parts[0] != "ळ":
        first = _letter(parts[0], hand)
        if parts[1] == "य" and hand.chance(0.6):
            return _beside(first, rest, -0.08)
        return _beside(_added(first, hand.sign(VIRAMA).moved(first.foot)), rest, hand.letter_gap)
    return _beside(_half(parts[0], hand), rest, hand.random.normal(-0.04, 0.05) + 0.25 * hand.letter_gap)


def _letter(text: str, hand: Hand) -> Shape:
    text = unicodedata.normalize("NFD", text)  # ऱ and ऴ are letters with a nukta.
    shape = varied(hand.shape(text.removesuffix(NUKTA)), hand)
    if not text.endswith(NUKTA):
        return shape
    place = 0.45 * shape.width + 1.2j if text[0] in _WITHOUT_BAR else 0.25 * shape.width + 1.02j
    return _added(shape, hand.sign("ं").moved(place + complex(*hand.random.normal(0, 0.05, 2)), 0.6, 0.6))


def _half(text: str, hand: Hand) -> Shape:
    if text + VIRAMA in template_shapes() and (text in "कफऱ" or hand.chance(0.3)):
        return varied(hand.shape(text + VIRAMA), hand)
    shape = _letter(text, hand)
    points = shape.pen.points
    bar = shape.top + (shape.foot.real - shape.top) * points.imag / max(shape.foot.imag, 0.5)
    is_kept = points.real < bar - 0.09
    if text[0] in "कफळऱ":
        is_kept = (points.real < bar + 0.12) | (points.imag < 0.6) | (text == "ळ")
    elif is_kept.sum() < 0.3 * len(points) or shape.top < 0.7 * shape.width or shape.foot.real < 0.6 * shape.width:
        return font_shape(text + VIRAMA + "\u200d", *hand.font)  # This form has no bar to leave out.
    pen = shape.pen.where(is_kept).moved(0, hand.random.uniform(0.85, 1.05), hand.random.uniform(0.85, 1))
    return shape._replace(pen=pen, width=pen.right)


def _with_rakar(shape: Shape, is_round: bool, hand: Hand) -> Shape:
    if is_round:
        return _added(shape, hand.sign("rakar").moved(shape.foot))._replace(foot=shape.foot + 0.25j)
    height, reach, drop = hand.random.uniform((0.45, 0.22, 0.85), (0.85, 0.58, 1.2))
    start = shape.top + (shape.foot - shape.top) * height
    end = start.real - reach + 1j * max(drop, height + 0.12)
    if hand.chance(0.25):  # In one movement with the bar, from its foot.
        return _added(shape, stroke(shape.foot, start - 0.3 * reach + 0.1j, end))
    return _added(shape, stroke(start, end))


def _bar(x: float, hand: Hand) -> Pen:
    start, length, lean = hand.random.normal(0, (0.035, 0.11, 0.05)) * hand.sloppiness
    end = x + lean + 1j * (hand.bar_length + length)
    return stroke(x + 1j * start, end - 0.1j, end + hand.bar_hook)


def _with_signs(shape: Shape, signs: str, has_reph: bool, hand: Hand) -> Shape:
    random = hand.random

    def placed(name: str, place: complex, scale: float = 1.0) -> Pen:
        across, down = scale * hand.sign_size * np.exp(random.normal(0, 0.14 * hand.sloppiness, 2))
        return hand.sign(name).moved(place + complex(*random.normal(0, (0.07, 0.025))) * hand.sloppiness, across, down)

    def arch(name: str, start: float, end: float) -> Pen:
        return hand.sign(name).moved(start, end - start, hand.sign_size * np.exp(random.normal(0, 0.12)))

    vowel = signs[:1] if signs[:1] not in "ँंः" else ""
    gap = hand.bar_gap * np.exp(random.normal(0, 0.15 * hand.sloppiness))
    above = vowel
    is_crowded = bool(vowel) and vowel in "िीेैोौ"
    if vowel == "ि":
        shape = _beside(Shape(_bar(0, hand), 0, 0, 1j), shape, 0.7 * gap)
        shape = _added(shape, arch("ि", 0, min(shape.top, random.uniform(0.8, 1.6))))
    elif vowel in _AFTER_A_BAR:
        x = shape.width + gap * (1 if shape.top > shape.width - 0.15 else 0.7)
        pens = [_bar(x, hand), *([arch("ी", max(shape.top, x - 0.75), x)] if vowel == "ी" else [])]
        shape = _added(shape, *pens)._replace(width=x, top=x, foot=x + 1j)
        above = _AFTER_A_BAR[vowel]
    elif vowel in ("ु", "ू", "ृ", "ॢ", VIRAMA):
        shape = _added(shape, placed(vowel, shape.foot))
    elif vowel == "ॄ":
        shape = _added(shape, placed("ृ", shape.foot, 0.7), placed("ृ", shape.foot + 0.27j, 0.7))
    pens = []
    top = shape.top
    if above in ("े", "ै", "ॅ"):
        pens.append(placed("ॅ" if above == "ॅ" else "े", top))
    if above == "ै":
        turned = pens[0].moved(-top).points * np.exp(-1j * random.uniform(0, 0.5)) * random.uniform(0.8, 1.1)
        pens.append(Pen(turned + top - random.uniform(0.1, 0.34), pens[0].starts))
    if has_reph:
        pens.append(placed("reph", top + 0.16 * is_crowded))
    aside = top + 0.22 * (is_crowded or has_reph)
    if "ँ" in signs:
        pens += [placed("ॅ", aside + 0.1 * is_crowded), placed("ं", aside - 0.48j * hand.sign_size, 0.6)]
    if "ं" in signs:
        pens.append(placed("ं", aside - random.uniform(0, 0.2) * (aside == top) - 1j * random.uniform(0.2, 0.5)))
    if "ः" in signs:
        x = shape.width + random.uniform(0.2, 0.4)
        size = random.uniform(0.6, 1.4)
        pens += [placed("ं", x + 0.3j, size), placed("ं", x + 0.75j, size)]
        shape = shape._replace(width=x + 0.05)
    return _added(shape, *pens)

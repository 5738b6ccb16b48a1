"""The detector's examples: parts of generated pages at several scales, and cut-out words and lines, with their maps."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from devnet.data.source import Sample
from devnet.data.synthetic.ink import Ink, PrintedWord, WrittenLine
from devnet.data.synthetic.materials import pick
from devnet.data.synthetic.scenes.layouts import pieces_of
from devnet.data.synthetic.scenes.pages import PageScene, random_page
from devnet.data.synthetic.scenes.paper import desk, in_black_and_white, on_paper, photographed
from devnet.data.synthetic.stock import Phrase, Stock
from devnet.models.detector import GAINS, STRIDE, USUAL_TEXT_HEIGHT
from devnet.reading.lines.framing import scaled
from devnet.reading.lines.sizes import BLOCK, NORMALISER
from devnet.reading.stages.pixels import paper_grey
from devnet.reading.stages.settings import STRIP_SIZES
from devnet.training.lines.strips import Normaliser

SIDE = 256
_PAGE_SIDE = 640
# The text heights that it must find, in pixels.
_SMALLEST = 3.3
_LARGEST = 22.0
_LEEWAY = 1.5  # Text that is beyond those by less than this factor may be found or not.
_MIDDLE = 0.28  # How far the middle of a line reaches up and down, in text heights.


class Example(NamedTuple):
    """A picture, and points along its lines about a pixel apart."""

    pixels: np.ndarray
    points: np.ndarray
    directions: np.ndarray
    text_heights: np.ndarray

    @classmethod
    def of(cls, scene: PageScene) -> "Example":
        points = [np.zeros(0)]
        directions = [np.zeros(0)]
        heights = [np.zeros(0)]
        for middle, text_heights, _ in scene.lines:
            along = np.append(0, np.cumsum(np.abs(np.diff(middle))))
            direction = (middle[-1] - middle[0] + 1e-6) / abs(middle[-1] - middle[0] + 1e-6)
            # The detector cannot mark what is narrower than its cells, such as a lone 1.
            spare = max(0.0, 0.7 * text_heights[0] - along[-1]) / 2
            places = np.arange(-spare, along[-1] + spare)
            beyond = places - np.clip(places, 0, along[-1])
            points.append(np.interp(places, along, middle) + beyond * direction)
            ahead, behind = (np.interp(places + step * text_heights[0], along, middle) for step in (4, -4))
            directions.append(np.exp(1j * np.angle(ahead - behind + direction)))
            heights.append(np.interp(places, along, text_heights))
        places, directions_of_places = (np.concatenate(parts).astype(np.complex64) for parts in (points, directions))
        return cls(scene.pixels, places, directions_of_places, np.concatenate(heights).astype(np.float32))

    def resized(self, factor: float) -> "Example":
        size = [max(1, round(side * factor)) for side in self.pixels.shape[::-1]]
        pixels = cv2.resize(self.pixels, size, interpolation=cv2.INTER_AREA if factor < 1 else cv2.INTER_LINEAR)
        points = self.points.real * size[0] / self.pixels.shape[1] + 1j * self.points.imag * size[1] / len(self.pixels)
        every = max(1, int(1.4 / factor))
        return Example(pixels, points[::every], self.directions[::every], self.text_heights[::every] * factor)

    def turned(self, angle: float, fill: int) -> "Example":
        """About its centre."""
        centre = complex(*self.pixels.shape[::-1]) / 2
        turn = complex(np.exp(1j * angle))
        matrix = cv2.getRotationMatrix2D((centre.real - 0.5, centre.imag - 0.5), -np.degrees(angle), 1)
        pixels = cv2.warpAffine(self.pixels, matrix, self.pixels.shape[::-1], borderValue=fill)
        return Example(pixels, (self.points - centre) * turn + centre, self.directions * turn, self.text_heights)

    def cropped(self, left: int, top: int, width: int, height: int) -> "Example":
        """A line whose middle lies at the very edge is cut in half, and is no longer text."""
        pixels = self.pixels[top : top + height, left : left + width]
        points = self.points - complex(left, top)
        reach = 0.38 * self.text_heights * self.directions * 1j
        is_kept = (points.real >= np.abs(reach.real)) & (points.real < pixels.shape[1] - np.abs(reach.real))
        is_kept &= (points.imag >= np.abs(reach.imag)) & (points.imag < len(pixels) - np.abs(reach.imag))
        return Example(pixels, points[is_kept], self.directions[is_kept], self.text_heights[is_kept])


def empty_example(random: np.random.Generator) -> Example:
    shape = (_PAGE_SIDE, _PAGE_SIDE)
    size = random.uniform(8, 30)
    grey = desk(shape, size, random) if random.random() < 0.8 else on_paper(np.zeros(shape, np.float32), random, size)
    pixels = photographed(grey, random, size)
    return Example.of(PageScene(in_black_and_white(pixels, random) if random.random() < 0.12 else pixels, []))


def page_example(stock: Stock, random: np.random.Generator) -> Example:
    if random.random() < 0.2:
        return empty_example(random)
    text_height = np.exp(random.uniform(np.log(8), np.log(24) if random.random() < 0.85 else np.log(120)))
    return Example.of(random_page(stock, _PAGE_SIDE, float(text_height), random))


def cut_out(pixels: np.ndarray, middle: np.ndarray, text_height: float) -> Example:
    """`middle` has the start and the end of each word. It is empty for a picture that holds no text.

    A wide gap parts the line, as on a page. Otherwise the detector learns to cross the gutter in a page's last row.
    """
    return Example.of(PageScene(pixels, pieces_of(middle, "", text_height)))


def real_words(samples: Sequence[Sample]) -> Iterator[tuple[Example, Phrase]]:
    """Each word as its own picture, and as ink that can be put on a page. The line normaliser finds it."""
    normalise = Normaliser(NORMALISER)
    size = STRIP_SIZES[NORMALISER]
    for _, text, pixels in samples:
        found = normalise(picture := scaled(pixels))
        blocks = np.flatnonzero(found.presence[: picture.shape[1] // BLOCK + 1] > 0.5)
        if len(blocks) < 3:
            continue
        x = np.linspace(blocks[0] + 0.7, blocks[-1] + 0.3, 4)
        middle = x * BLOCK + 1j * np.interp(x - 0.5, np.arange(len(found.middle)), found.middle)
        start, end = (middle.real[[0, -1]] / found.spacing).astype(int).tolist()
        coverage = np.clip(1.7 * found.strip[:, max(0, start - 4) : end + 4] - 45, 0, 255).astype(np.uint8)
        corners = np.array([0, coverage.shape[1], 1j * size.height]) - complex(min(start, 4), size.middle)
        ink = Ink(printed=(PrintedWord(coverage, corners / size.text_height + 0.5j),))
        line = WrittenLine(ink, np.array([0, (end - start) / size.text_height]) + 0.5j)
        without_gaps = np.repeat(middle, 2)[1:-1]
        yield cut_out(picture, without_gaps, found.text_height), Phrase(line, text.replace(" ", "-"))


def random_tile(pages: Sequence[Example], cut_outs: Sequence[Example], random: np.random.Generator) -> Example:
    """What the detector sees at once: a part of one picture, or several small ones. Each is padded as in reading."""
    is_one_page = random.random() < 0.66
    rows = []
    top = 0
    while top < SIDE:
        example = _part_of(pick(pages, random), random) if is_one_page else _small_picture(pages, cut_outs, random)
        height, width = example.pixels.shape
        above, left = (
            0 if side >= SIDE else int(random.integers(min(SIDE - side, 24) + 1)) for side in (height, width)
        )
        row = np.full((above + height + 20, SIDE), paper_grey(example.pixels), np.uint8)
        row[above : above + height, left : left + width] = example.pixels
        rows.append(example._replace(pixels=row, points=example.points + complex(left, top + above)))
        top = top + len(row)
        is_one_page = False
    pixels, *rest = (np.concatenate(column) for column in zip(*rows, strict=True))
    return Example(pixels[:SIDE], *rest)


def _part_of(page: Example, random: np.random.Generator) -> Example:
    if factor := pick([0, 0, 0, 0, 0, 0.7, 0.5, 0.5, 0.4, 0.25, 0.125], random):
        page = page.resized(factor)
    if random.random() < 0.25:
        page = page.turned(random.uniform(-0.8, 0.8), pick([0, 255, 255, paper_grey(page.pixels)], random))
    spare = len(page.pixels) - SIDE
    left, top = random.integers(-40, max(0, spare) + 41, 2).tolist() if spare > 0 else (0, 0)
    return page.cropped(max(left, 0), max(top, 0), SIDE + min(left, 0), SIDE + min(top, 0))


def _small_picture(pages: Sequence[Example], cut_outs: Sequence[Example], random: np.random.Generator) -> Example:
    if (kind := random.random()) < 0.2:  # A strip, whose edges cut through lines.
        top, height = random.integers((0, 16), (60, 80)).tolist()
        return _part_of(pick(pages, random), random).cropped(0, top, SIDE, height)
    if (
        kind < 0.52
    ):  # At the pyramid's top, a paragraph or a stain is as small as a word, and must not be taken for one.
        width, height = random.integers(120, _PAGE_SIDE, 2).tolist()
        left, top = random.integers((_PAGE_SIDE - width, _PAGE_SIDE - height)).tolist()
        wanted = min(
            np.exp(random.uniform(np.log(10), np.log(pick([24, 80], random)))) / min(width, height),
            200 / max(width, height),
        )
        return pick(pages, random).cropped(left, top, width, height).resized(wanted)
    example = pick(cut_outs, random)
    text_height = example.text_heights[0] if len(example.points) else 20
    wanted = np.exp(
        random.uniform(np.log(5), np.log(20))
        if random.random() < 0.75
        else random.uniform(0, 0.8) + 3.2 * (random.random() < 0.35)
    )
    example = example.resized(min(1.5, wanted / text_height))
    example = example.cropped(int(random.integers(max(1, example.pixels.shape[1] - SIDE))), 0, SIDE - 8, SIDE)
    if random.random() < 0.07:
        turned = complex(*example.pixels.shape[::-1]) - example.points
        return Example(example.pixels[::-1, ::-1], turned, -example.directions, example.text_heights)
    return example


def maps_of(example: Example) -> np.ndarray:
    """The maps that the network should give, without their gains, and a last one of how much each cell counts."""
    cells = SIDE // STRIDE
    maps = np.zeros((cells, cells, len(GAINS) + 1), np.float32)
    maps[..., -1] = 1
    _, points, directions, heights = example
    is_seen = (heights > _SMALLEST / _LEEWAY) & (heights < _LARGEST * _LEEWAY)
    points = points[is_seen]
    directions = directions[is_seen]
    heights = heights[is_seen]
    # The cells nearest to a line are written last, so that they belong to it and not to its neighbour.
    spots = points + np.array([1, -1, 0.66, -0.66, 0.33, -0.33, 0])[:, None] * (_MIDDLE * heights + 2) * directions * 1j
    rows = np.floor(spots.imag / STRIDE).astype(int)
    columns = np.floor(spots.real / STRIDE).astype(int)
    is_inside = (rows >= 0) & (rows < cells) & (columns >= 0) & (columns < cells)
    owners = np.full((cells, cells), -1)
    owners[rows[is_inside], columns[is_inside]] = np.nonzero(is_inside)[1]
    rows, columns = np.nonzero(owners >= 0)
    point, direction, height = (values[owners[rows, columns]] for values in (points, directions, heights))
    across = ((point - (columns + 0.5 + 1j * (rows + 0.5)) * STRIDE) / direction).imag
    offset = across * direction * 1j
    axis = direction**2
    middle = np.clip((np.maximum(_MIDDLE * height, 2.2) - np.abs(across)) / 2 + 0.5, 0, 1)
    counts = (height > _SMALLEST) & (height < _LARGEST)
    size = np.log(height / USUAL_TEXT_HEIGHT)
    values = [middle, offset.real, offset.imag, size, axis.real, axis.imag, direction.real, direction.imag, counts]
    maps[rows, columns] = np.stack(values, axis=1)
    return maps

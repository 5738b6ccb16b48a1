"""A seeded generator of the conditions that real pictures come in, for measuring robustness and for training."""

from collections.abc import Callable
from dataclasses import dataclass, field

import cv2
import numpy as np
from skimage.morphology import skeletonize

LARGE_PHOTO = "corner of a 12-megapixel photo"
_LUMA = np.array([0.299, 0.587, 0.114])


@dataclass
class Scene:
    """How one glyph is to be pictured. A condition changes a part of it."""

    random: np.random.Generator
    height: int
    width: int
    share: float = 0.6  # The character's size against the picture's shorter side.
    place: tuple[float, float] = (0.5, 0.5)
    pen: float | None = None  # Stroke width against the character's size. None keeps the writer's own.
    is_tight: bool = False
    ink: float = 20
    paper: float = 245
    roughness: float = 0
    blur: float = 0
    noise: float = 0
    jpeg_quality: int | None = None
    shrunk_to: int | None = None
    is_bilevel: bool = False
    marks: list[np.ndarray] = field(default_factory=list)  # Other things on the paper, as coverage from 0 to 1.
    light: list[np.ndarray] = field(default_factory=list)

    def between(self, low: float, high: float) -> float:
        return float(self.random.uniform(low, high))

    def along(self, angle: float) -> np.ndarray:
        """Each pixel's distance from the centre in one direction, in units of the shorter side."""
        side = min(self.height, self.width)
        y = (np.arange(self.height, dtype=np.float32)[:, None] - self.height / 2) / side
        x = (np.arange(self.width, dtype=np.float32) - self.width / 2) / side
        return x * np.float32(np.cos(angle)) + y * np.float32(np.sin(angle))

    def band(self, distance: np.ndarray, thickness: float) -> np.ndarray:
        return np.clip((thickness / 2 - np.abs(distance)) * min(self.height, self.width) + 0.5, 0, 1)


def _inverted(scene: Scene) -> None:
    scene.ink = 255 - scene.ink
    scene.paper = 255 - scene.paper


def _off_centre(scene: Scene) -> None:
    scene.share = scene.between(0.22, 0.45)
    scene.place = (scene.between(0.03, 0.97), scene.between(0.03, 0.97))


def _tight(scene: Scene) -> None:
    scene.is_tight = True


def _wide(scene: Scene) -> None:
    scene.width = int(scene.width * scene.between(1.5, 2.5))
    scene.place = (0.5, scene.between(0.1, 0.9))


def _coloured(scene: Scene) -> None:
    inks = [(20, 40, 200), (220, 30, 30), (20, 150, 60), (250, 150, 20), (240, 120, 200), (150, 150, 150)]
    papers = [(255, 255, 255), (250, 240, 190), (200, 225, 250), (250, 215, 220)]
    scene.ink = float(scene.random.choice(inks) @ _LUMA)
    scene.paper = float(scene.random.choice(papers) @ _LUMA)


def _chalk(scene: Scene) -> None:
    scene.ink = scene.between(190, 240)
    scene.paper = scene.between(35, 90)
    scene.roughness = 0.6
    scene.noise = 4
    smear = scene.random.uniform(0, 0.12, (5, 5)).astype(np.float32)
    scene.marks.append(cv2.resize(smear, (scene.width, scene.height), interpolation=cv2.INTER_CUBIC).clip(0, 1))


def _shadow(scene: Scene) -> None:
    edge = (scene.along(scene.between(0, 2 * np.pi)) - scene.between(-0.25, 0.25)) / scene.between(0.01, 0.12)
    scene.light.append(1 - scene.between(0.25, 0.55) * np.clip(edge + 0.5, 0, 1))


def _uneven_light(scene: Scene) -> None:
    angle = scene.between(0, 2 * np.pi)
    spread = (scene.along(angle) - scene.between(0, 0.5)) ** 2 + scene.along(angle + np.pi / 2) ** 2
    scene.light.append(1 - scene.between(0.3, 0.6) * spread / spread.max())


def _lines(scene: Scene, directions: list[float], spacing: float) -> None:
    tilt = scene.between(-0.05, 0.05)
    thickness = scene.between(0.005, 0.013)
    darkness = scene.between(0.15, 0.55)
    for direction in directions:
        distance = (scene.along(direction + tilt) + scene.between(0, spacing)) % spacing - spacing / 2
        scene.marks.append(darkness * scene.band(distance, thickness))


def _ruled(scene: Scene) -> None:
    _lines(scene, [np.pi / 2], scene.between(0.3, 0.7))


def _squared(scene: Scene) -> None:
    _lines(scene, [0, np.pi / 2], scene.between(0.15, 0.4))


def _frame(scene: Scene) -> None:
    tilt = scene.between(-0.03, 0.03)
    half = scene.between(0.41, 0.495)
    across = np.abs(scene.along(tilt)) - (scene.width / scene.height - 1) / 2
    distance = np.maximum(across, np.abs(scene.along(tilt + np.pi / 2))) - half
    scene.marks.append(scene.between(0.5, 1) * scene.band(distance, scene.between(0.008, 0.025)))


def _paper_edge(scene: Scene) -> None:
    tilt = scene.between(-0.05, 0.05)
    table = scene.between(0.4, 0.85)
    for side in scene.random.choice(4, scene.random.integers(1, 3), replace=False):
        distance = scene.along(side * np.pi / 2 + tilt)
        scene.light.append(1 - table * np.clip((distance - distance.max() + scene.between(0.06, 0.16)) * 150, 0, 1))


def _specks(scene: Scene) -> None:
    specks = np.zeros((scene.height, scene.width), np.uint8)
    for _ in range(scene.random.integers(3, 14)):
        centre = (int(scene.between(0, scene.width) * 16), int(scene.between(0, scene.height) * 16))
        radius = int(scene.between(0.001, 0.005) * scene.height * 16)
        cv2.circle(specks, centre, radius, scene.between(110, 255), -1, cv2.LINE_AA, 4)
    scene.marks.append(specks.astype(np.float32) / 255)


def _hairline(scene: Scene) -> None:
    scene.pen = scene.between(0.008, 0.02)


def _marker(scene: Scene) -> None:
    scene.pen = scene.between(0.1, 0.14)


def _any_pen(scene: Scene) -> None:
    # Each collection has its own pens. Unless every hand is seen with every pen, width gives the letter form away.
    scene.pen = scene.between(0.025, 0.11)


def _thumbnail(scene: Scene) -> None:
    scene.is_tight = True
    scene.shrunk_to = int(scene.between(22, 40))
    scene.is_bilevel = scene.random.random() < 0.4
    scene.jpeg_quality = int(scene.between(60, 100))


def _poor_camera(scene: Scene) -> None:
    scene.ink = scene.between(50, 90)
    scene.paper = scene.between(140, 190)
    scene.blur = scene.between(0.004, 0.012)
    scene.noise = scene.between(3, 8)
    scene.jpeg_quality = 40


def _photo_corner(scene: Scene) -> None:
    scene.height = 3000
    scene.width = 4000
    scene.share = scene.between(0.04, 0.1)
    scene.place = (float(scene.random.choice([0.03, 0.97])), float(scene.random.choice([0.03, 0.97])))
    scene.ink = 60
    scene.paper = 215
    _uneven_light(scene)


CONDITIONS: dict[str, Callable[[Scene], None]] = {
    "light on dark": _inverted,
    "small and off-centre": _off_centre,
    "tight crop": _tight,
    "wide canvas": _wide,
    "coloured ink": _coloured,
    "chalk on a board": _chalk,
    "shadow": _shadow,
    "uneven light": _uneven_light,
    "ruled paper": _ruled,
    "squared paper": _squared,
    "frame": _frame,
    "paper's edge": _paper_edge,
    "specks": _specks,
    "hairline": _hairline,
    "marker": _marker,
    "blur, noise and JPEG": _poor_camera,
    LARGE_PHOTO: _photo_corner,
}

# A mix takes at most one from each group, with this chance.
_MIX = [
    (0.5, [_off_centre, _tight, _thumbnail]),
    (0.75, [_hairline, _marker, _any_pen, _any_pen, _any_pen, _any_pen]),
    (0.25, [_coloured, _chalk, _poor_camera]),
    (0.2, [_shadow, _uneven_light]),
    (0.3, [_ruled, _squared, _frame, _paper_edge, _specks]),
]


def picture_under(condition: str | None, glyph: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """A grey picture of a normalised glyph under one condition, or clean for None."""
    scene = Scene(random, 256, 256)
    if condition is not None:
        CONDITIONS[condition](scene)
    return _render(glyph, scene)


def picture_under_any(glyph: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """A small picture under a random mix of conditions, for training."""
    scene = Scene(random, 128, 128, share=random.uniform(0.45, 0.75))
    for chance, group in _MIX:
        if random.random() < chance:
            group[random.integers(len(group))](scene)
    return _render(glyph, scene)


def _coverage(glyph: np.ndarray, size: int, pen: float | None) -> np.ndarray:
    if pen is None:
        enlarged = cv2.resize(glyph.astype(np.float32) / 255, (size, size), interpolation=cv2.INTER_CUBIC)
        return np.clip((enlarged - 0.4) * 2.2 + 0.5, 0, 1)
    working = max(size, 72)
    centre_line = skeletonize(cv2.resize(glyph, (working, working), interpolation=cv2.INTER_CUBIC) > 100)
    distance = cv2.distanceTransform((~centre_line).astype(np.uint8), cv2.DIST_L2, 3)
    drawn = np.clip(pen * working * 0.44 + 0.5 - distance, 0, 1)
    return cv2.resize(drawn, (size, size), interpolation=cv2.INTER_AREA)


def _render(glyph: np.ndarray, scene: Scene) -> np.ndarray:
    size = int(scene.share * min(scene.height, scene.width) * 8 / 7)
    top = int((scene.height - size) * scene.place[0])
    left = int((scene.width - size) * scene.place[1])
    stroke = _coverage(glyph, size, scene.pen)
    cover = np.zeros((scene.height, scene.width), np.float32)
    cover[top : top + size, left : left + size] = stroke * (1 - scene.roughness * scene.random.random(stroke.shape))
    for mark in scene.marks:
        cover = cover + mark * (1 - cover)
    grey = np.float32(scene.paper) + np.float32(scene.ink - scene.paper) * cover
    for light in scene.light:
        grey *= light
    if scene.blur:
        grey = cv2.GaussianBlur(grey, (0, 0), scene.blur * size)
    if scene.noise:
        grey += scene.noise * scene.random.standard_normal(grey.shape, np.float32)
    if scene.is_tight and stroke.max() > 0.5:
        x, y, width, height = cv2.boundingRect((stroke > 0.5).astype(np.uint8))
        grey = grey[top + y : top + y + height, left + x : left + x + width]
    if scene.shrunk_to:
        grey = cv2.resize(grey, (scene.shrunk_to, scene.shrunk_to), interpolation=cv2.INTER_AREA)
    picture = grey.clip(0, 255).astype(np.uint8)
    if scene.is_bilevel:
        picture = cv2.threshold(picture, 0, 255, cv2.THRESH_OTSU)[1]
    if scene.jpeg_quality:
        picture = cv2.imdecode(cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, scene.jpeg_quality])[1], 0)
    return picture

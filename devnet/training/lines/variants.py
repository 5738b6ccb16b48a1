"""A real word or line as it might also have been written and pictured. Real ones are scarce."""

import cv2
import numpy as np

from devnet.data.synthetic.scenes.paper import clouds, draw_rule, photographed
from devnet.reading.lines.framing import scaled
from devnet.reading.stages.pixels import paper_grey


def variant_of(picture: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """At the model's input height."""
    picture = scaled(picture)
    height, width = picture.shape
    paper = paper_grey(picture)
    if random.random() < 0.3:
        change = cv2.dilate if random.random() < 0.65 else cv2.erode  # A thinner pen, or a thicker one.
        picture = cv2.addWeighted(picture, 0.3, change(picture, np.ones((2, 2), np.uint8)), 0.7, 0)
    stretch, slant, tilt = random.normal(0, (0.14, 0.14, 0.05 * min(1, 3 * height / width))).tolist()
    stretch = float(np.exp(stretch))
    left, right, above, below = random.uniform(0, height * random.choice([0.06, 0.2, 0.5]), 4).tolist()
    lean = abs(slant) * height / 2
    rise = abs(tilt) * width / 2
    shape = (round(height + above + below + 2 * rise), round((width + 2 * lean) * stretch + left + right))
    y, x = np.indices(shape, np.float32)
    x = (x - left) / stretch - lean
    y = y - above - rise
    bend = random.uniform(0, 0.04) * height
    reach = random.uniform(0.3, 0.6) * height
    across = x + slant * (y - height / 2) + bend * clouds(shape, reach, random)
    down = y + tilt * (x - width / 2) + 0.7 * bend * clouds(shape, reach, random)
    grey = cv2.remap(picture, across, down, cv2.INTER_LINEAR, borderValue=paper).astype(np.float32)
    if random.random() < 0.25:
        rules = np.zeros(shape, np.uint8)
        first = random.uniform(0, shape[0])
        spacing = height * random.uniform(0.9, 1.6)
        for row in first + spacing * np.arange(-2, 3):
            end = shape[1] + 1j * (row - tilt * width)
            draw_rule(rules, 1j * row, end, random.uniform(1, 2.5), random.uniform(20, 130))
        grey *= 1 - rules / np.float32(255)
    if random.random() < 0.3:
        return scaled(photographed(grey, random, height / 2))
    return scaled(grey.astype(np.uint8))

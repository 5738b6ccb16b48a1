"""Whether two findings are of one piece of writing."""

from devnet.reading.stages.results import Box, box_around_boxes

_SHARED_AREA = 0.4  # Of the smaller of the two.


def is_the_same_place(first: Box, second: Box) -> bool:
    _, _, whole_width, whole_height = box_around_boxes([first, second])
    width = max(0, first[2] + second[2] - whole_width)
    height = max(0, first[3] + second[3] - whole_height)
    return width * height > _SHARED_AREA * min(first[2] * first[3], second[2] * second[3])

"""Stage 2: follow the detector's points from one to the next, to get segments with their own size and angle."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from devnet.reading.stages.detection import Points
from devnet.reading.stages.settings import PageSettings


class Segment(NamedTuple):
    """Words that follow each other closely: a line, or a part of one that stands apart."""

    middle: tuple[complex, ...]  # Points x + iy halfway between headline and baseline, in reading direction.
    text_height: float
    certainty: float = 1.0

    @property
    def length(self) -> float:
        return abs(self.middle[-1] - self.middle[0])


class _Node(NamedTuple):
    place: complex
    heading: complex
    text_height: float
    certainty: float
    members: np.ndarray


def _unit(value: complex) -> complex:
    return value / abs(value) if value else 1


def trace(points: Points, settings: PageSettings) -> list[Segment]:
    """The surest point starts a segment, which takes all the points on it. Then the surest that is left, and so on."""
    points = points.where(np.argsort(points.place.imag, kind="stable"))
    weights, pull = points.certainty**4 / max((points.certainty**4).sum(), 1e-9), settings.page_pull
    axis, direction = complex(points.axis @ weights), complex(points.direction @ weights) + pull
    # A note may stand at any angle to its page, but is hardly ever upside down on it.
    points = points._replace(axis=points.axis + pull * axis, direction=points.direction + (1 - pull) * _unit(direction))
    tracer, seeds = _Tracer(points, settings), np.argsort(-points.certainty, kind="stable").tolist()
    return _without_rivals([tracer.segment_from(seed) for seed in seeds if tracer.is_free[seed]], settings)


def _without_rivals(segments: list[Segment], settings: PageSettings) -> list[Segment]:
    """From afar a paragraph looks like a word, and close up a sign looks like one. Where smaller segments run through
    a larger, either it is right or they are: whichever has more evidence, by length and certainty."""
    segments, side = sorted(segments, key=lambda each: -each.text_height), settings.side_reach
    probes = [[*each.middle, *((a + b) / 2 for a, b in pairwise(each.middle))] for each in segments]
    points = np.array([point for each in probes for point in each])
    owners = np.array([number for number, each in enumerate(probes) for _ in each], int)
    spans = np.array([each.middle[-1] - each.middle[0] for each in segments])[owners]
    evidence = np.array([each.length * each.certainty**8 / each.text_height**0.3 for each in segments])
    is_kept = np.ones(len(segments), bool)
    for number, segment in enumerate(segments):
        forward, height = (segment.middle[-1] - segment.middle[0]) / segment.length, segment.text_height
        level, places, ways = np.array(segment.middle) / forward, points / forward, spans / forward
        aside = np.abs(places.imag - np.interp(places.real, level.real, level.imag)) / height
        beyond = np.maximum(level[0].real - places.real, places.real - level[-1].real) / height
        # The next part of a long line may overlap its end. One that crosses it may not.
        crosses = np.abs(ways.imag) > np.abs(ways.real)
        is_through = (beyond < side * (1 - min(segment.length / height, 4) / 2)) | crosses
        is_a_sign = (aside < 2.4 * side) & (np.abs(spans) < settings.step_reach * height)
        is_rival = (beyond < side) & np.where(aside < side, is_through, is_a_sign)
        rivals = np.unique(owners[is_rival & (owners > number) & is_kept[owners]])
        if is_kept[number]:
            is_kept[rivals if evidence[number] > evidence[rivals].sum() else number] = False
    return [each for each, kept in zip(segments, is_kept, strict=True) if kept]


class _Tracer:
    def __init__(self, points: Points, settings: PageSettings) -> None:
        self._points, self._settings, self._ys = points, settings, points.place.imag.copy()
        self.is_free = np.ones(len(self._ys), bool)

    def segment_from(self, seed: int) -> Segment:
        points = self._points
        start = self._node(np.array([seed]), _unit(points.axis[seed] ** 0.5))
        start = self._node(np.append(seed, self._near(start, -0.5, 0.5)), start.heading)
        nodes = [*self._follow(start._replace(heading=-start.heading))[::-1], start, *self._follow(start)]
        members = np.concatenate([node.members for node in nodes])
        weights = points.certainty[members] ** 2
        text_height = float(points.text_height[members] @ weights / weights.sum())
        middle = [node.place for node in nodes]
        for _ in range(3):  # A line bends slowly, and the rise and fall of its words does not count.
            middle[1:-1] = [(a + b + c) / 3 for a, b, c in zip(middle, middle[1:], middle[2:], strict=False)]
        forward = _unit(middle[-1] - middle[0] + 2 * text_height * start.heading)
        ends = [self._end(nodes[0], -forward), self._end(nodes[-1], forward)]
        middle = [ends[0], *middle[1:-1], ends[1]]
        is_reversed = (points.direction[members] @ weights / forward).real < 0
        certainty = sum(node.certainty for node in nodes) / len(nodes)
        return Segment(tuple(middle[::-1] if is_reversed else middle), text_height, certainty)

    def _follow(self, node: _Node) -> list[_Node]:
        nodes, least = [], self._settings.line_certainty * node.certainty
        while len(members := self._near(node, 0, self._settings.step_reach)):
            if (following := self._node(members, node.heading)).certainty < least:
                break  # A wide space, or a gutter. Layout sees the whole page, and decides.
            # The way that it has come counts too, by its length.
            heading = _unit(3 * following.heading + (following.place - node.place) / node.text_height)
            nodes.append(node := following._replace(heading=heading))
        return nodes

    def _near(self, node: _Node, first: float, last: float) -> np.ndarray:
        """The free points from `first` to `last` text heights ahead of the node."""
        points, reach = self._points, (last + 1) * node.text_height
        low, high = self._ys.searchsorted([node.place.imag - reach, node.place.imag + reach])
        near = low + np.flatnonzero(
            self.is_free[low:high] & (np.abs(points.place.real[low:high] - node.place.real) < reach)
        )
        offsets, sizes = (
            (points.place[near] - node.place) / (node.heading * node.text_height),
            points.text_height[near] / node.text_height,
        )
        is_near = (offsets.real > first) & (offsets.real <= last)
        is_alike = (np.maximum(sizes, 1 / sizes) < self._settings.block_gap) & (
            (points.axis[near] / node.heading**2).real > 0
        )
        return near[is_near & is_alike & (np.abs(offsets.imag) < self._settings.side_reach)]

    def _node(self, members: np.ndarray, heading: complex) -> _Node:
        points, self.is_free[members] = self._points, False
        weights = (certainties := points.certainty[members]) ** 2
        weights /= weights.sum()
        axis = _unit(complex(points.axis[members] @ weights) ** 0.5)
        heading = _unit(heading + (axis if (axis / heading).real > 0 else -axis))
        place, text_height = complex(points.place[members] @ weights), float(points.text_height[members] @ weights)
        return _Node(place, heading, text_height, float(certainties.max()), members)

    def _end(self, node: _Node, outwards: complex) -> complex:
        furthest = ((self._points.place[node.members] - node.place) / outwards).real.max()
        return node.place + (float(furthest) + 0.1 * node.text_height) * outwards

"""Stage 2: follow the detector's points from one to the next, to get segments with their own size and angle."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from devnet.reading.stages.detection import Points
from devnet.reading.stages.settings import PageSettings

_SMOOTHING_ROUNDS = 3


class Segment(NamedTuple):
    """Words that follow each other closely: a line, or a part of one that stands apart."""

    middle: tuple[complex, ...]  # Points x + iy halfway between headline and baseline, in reading direction.
    text_height: float
    certainty: float = 1.0

    @property
    def span(self) -> complex:
        return self.middle[-1] - self.middle[0]

    @property
    def length(self) -> float:
        return abs(self.span)

    def beside(self, depth: float) -> list[complex]:
        """Its middle, moved down by so many text heights."""
        down = 1j * self.text_height * self.span / self.length
        return [point + depth * down for point in self.middle]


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
    from_the_top = points.where(np.argsort(points.place.imag, kind="stable"))
    tracer = _Tracer(_swayed_by_the_page(from_the_top, settings), settings)
    seeds = np.argsort(-from_the_top.certainty, kind="stable").tolist()
    segments = _without_rivals([tracer.segment_from(seed) for seed in seeds if tracer.is_free[seed]], settings)
    lines = [segment for segment in segments if segment.length > settings.word_gap * segment.text_height]
    return [_turned_to_its_line(segment, lines, settings) for segment in segments]


def _turned_to_its_line(word: Segment, lines: list[Segment], settings: PageSettings) -> Segment:
    """A word that is as high as it is long shows no direction. Where a line points at it, it has that line's."""
    centre = (word.middle[0] + word.middle[-1]) / 2
    length = word.length
    for line in lines:
        height = line.text_height
        if length >= settings.word_gap * height:
            continue
        forward = line.span / line.length
        way = word.span / forward
        end = line.middle[0] if abs(centre - line.middle[0]) < abs(centre - line.middle[-1]) else line.middle[-1]
        offset = (centre - end) / (forward * height)
        is_ahead = abs(offset.real) < settings.word_gap and abs(offset.imag) < settings.row_tolerance
        if is_ahead and abs(way.imag) > abs(way.real):
            return Segment((centre - forward * height / 2, centre + forward * height / 2), height, word.certainty)
    return word


def _swayed_by_the_page(points: Points, settings: PageSettings) -> Points:
    """A note may stand at any angle to its page, but is hardly ever upside down on it."""
    pull = settings.page_pull
    votes = points.certainty**4
    total = max(votes.sum(), 1e-9)
    page_axis = complex(points.axis @ votes) / total
    upright = min(pull, settings.upright_votes / total)
    page_direction = _unit(complex(points.direction @ votes) / total + upright)
    return points._replace(
        axis=points.axis + pull * page_axis, direction=points.direction + (1 - pull) * page_direction
    )


class _Probes(NamedTuple):
    """Points along all the segments."""

    places: np.ndarray
    owners: np.ndarray  # The number of each one's segment.
    spans: np.ndarray  # Of that segment.


def _without_rivals(segments: list[Segment], settings: PageSettings) -> list[Segment]:
    """From afar a paragraph looks like a word, and close up a sign looks like one. Where smaller segments run through
    a larger, either it is right or they are: whichever has more evidence, by length and certainty."""
    segments = sorted(segments, key=lambda segment: -segment.text_height)
    probes = _probes_of(segments)
    evidence = np.array([segment.length * segment.certainty**8 / segment.text_height**0.3 for segment in segments])
    is_kept = np.ones(len(segments), bool)
    for number, segment in enumerate(segments):
        if not is_kept[number]:
            continue
        is_smaller = (probes.owners > number) & is_kept[probes.owners]
        rivals = sorted(set(probes.owners[is_smaller & _lie_in(segment, probes, settings)].tolist()))
        if evidence[number] > evidence[rivals].sum():
            is_kept[rivals] = False
        else:
            is_kept[number] = False
    return [segment for segment, kept in zip(segments, is_kept, strict=True) if kept]


def _probes_of(segments: list[Segment]) -> _Probes:
    places: list[complex] = []
    owners = []
    for number, segment in enumerate(segments):
        halfway = [(start + end) / 2 for start, end in pairwise(segment.middle)]
        places += [*segment.middle, *halfway]
        owners += [number] * (len(segment.middle) + len(halfway))
    return _Probes(np.array(places), np.array(owners, int), np.array([segments[owner].span for owner in owners]))


def _lie_in(segment: Segment, probes: _Probes, settings: PageSettings) -> np.ndarray:
    side = settings.side_reach
    height = segment.text_height
    forward = segment.span / segment.length
    middle = np.array(segment.middle) / forward
    places = probes.places / forward
    aside = np.abs(places.imag - np.interp(places.real, middle.real, middle.imag)) / height
    beyond = np.maximum(middle[0].real - places.real, places.real - middle[-1].real) / height
    # The next part of a long line may overlap its end. One that crosses it may not.
    ways = probes.spans / forward
    crosses = np.abs(ways.imag) > np.abs(ways.real)
    runs_through = (beyond < side * (1 - min(segment.length / height, 4) / 2)) | crosses
    lengths = np.abs(probes.spans) / height
    is_a_sign = (aside < 2.4 * side) & (lengths < settings.step_reach) & (crosses | (beyond + lengths / 2 < side))
    return (beyond < side) & np.where(aside < side, runs_through, is_a_sign)


class _Tracer:
    def __init__(self, points: Points, settings: PageSettings) -> None:
        self._points = points
        self._settings = settings
        self._ys = points.place.imag.copy()
        self.is_free = np.ones(len(self._ys), bool)

    def segment_from(self, seed: int) -> Segment:
        points = self._points
        alone = self._node(np.array([seed]), _unit(points.axis[seed] ** 0.5))
        start = self._node(np.append(seed, self._near(alone, -0.5, 0.5)), alone.heading)
        behind = self._follow(start._replace(heading=-start.heading))
        nodes = [*behind[::-1], start, *self._follow(start)]
        members = np.concatenate([node.members for node in nodes])
        weights = points.certainty[members] ** 2
        text_height = float(points.text_height[members] @ weights / weights.sum())
        places = _smoothed([node.place for node in nodes])
        forward = _unit(places[-1] - places[0] + 2 * text_height * start.heading)
        middle = [self._end(nodes[0], -forward), *places[1:-1], self._end(nodes[-1], forward)]
        if (points.direction[members] @ weights / forward).real < 0:
            middle.reverse()
        certainty = sum(node.certainty for node in nodes) / len(nodes)
        return Segment(tuple(middle), text_height, certainty)

    def _follow(self, node: _Node) -> list[_Node]:
        nodes = []
        least_certainty = self._settings.line_certainty * node.certainty
        while len(members := self._near(node, 0, self._settings.step_reach)):
            following = self._node(members, node.heading)
            if following.certainty < least_certainty:
                break  # A wide space, or a gutter. Layout sees the whole page, and decides.
            # The way that it has come counts too, by its length.
            heading = _unit(3 * following.heading + (following.place - node.place) / node.text_height)
            node = following._replace(heading=heading)
            nodes.append(node)
        return nodes

    def _near(self, node: _Node, first: float, last: float) -> np.ndarray:
        """The free points from `first` to `last` text heights ahead of the node."""
        points = self._points
        reach = (last + 1) * node.text_height
        low, high = self._ys.searchsorted([node.place.imag - reach, node.place.imag + reach])
        is_within_reach = np.abs(points.place.real[low:high] - node.place.real) < reach
        near = low + np.flatnonzero(self.is_free[low:high] & is_within_reach)
        offsets = (points.place[near] - node.place) / (node.heading * node.text_height)
        is_ahead = (offsets.real > first) & (offsets.real <= last) & (np.abs(offsets.imag) < self._settings.side_reach)
        sizes = points.text_height[near] / node.text_height
        is_of_its_size = np.maximum(sizes, 1 / sizes) < self._settings.block_gap
        runs_along = (points.axis[near] / node.heading**2).real > 0
        return near[is_ahead & is_of_its_size & runs_along]

    def _node(self, members: np.ndarray, heading: complex) -> _Node:
        """It takes the points."""
        points = self._points
        self.is_free[members] = False
        certainties = points.certainty[members]
        weights = certainties**2
        weights /= weights.sum()
        axis = _unit(complex(points.axis[members] @ weights) ** 0.5)
        return _Node(
            place=complex(points.place[members] @ weights),
            heading=_unit(heading + (axis if (axis / heading).real > 0 else -axis)),
            text_height=float(points.text_height[members] @ weights),
            certainty=float(certainties.max()),
            members=members,
        )

    def _end(self, node: _Node, outwards: complex) -> complex:
        furthest = ((self._points.place[node.members] - node.place) / outwards).real.max()
        return node.place + (float(furthest) + 0.1 * node.text_height) * outwards


def _smoothed(places: list[complex]) -> list[complex]:
    """A line bends slowly, and the rise and fall of its words does not count."""
    for _ in range(_SMOOTHING_ROUNDS):
        places[1:-1] = [
            (places[index - 1] + places[index] + places[index + 1]) / 3 for index in range(1, len(places) - 1)
        ]
    return places

"""Stage 7: read a doubtful stretch again, stretched and slanted. The network's errors change with the view."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from devnet.reading.stages.pixels import paper_grey, sampled
from devnet.reading.stages.recognition import LineRecogniser, Recognised
from devnet.reading.stages.search import BLANK, Reading, Search, Stretch, merged, opening_of

_GAP = 24  # Columns of paper between two views.
_OWN_CANDIDATES = 6
_CANDIDATES_A_VIEW = 3
_LEAST_PROBABILITY = 1e-5  # Of a label at a step, so that no single view can rule a text out.


def views_of(pixels: np.ndarray, recogniser: LineRecogniser) -> list[np.ndarray]:
    """The probabilities of each of the settings' views. They stand side by side, so that the network runs once."""
    paper = paper_grey(pixels)
    views = [_warped(pixels, stretch, slant, paper) for stretch, slant in recogniser.settings.views]
    gap = np.full((len(pixels), _GAP), paper, np.uint8)
    side_by_side = np.hstack([part for view in views for part in (gap, view)][1:])
    pieces = recogniser(side_by_side)
    probabilities = np.concatenate([piece.probabilities for piece in pieces])
    columns = np.concatenate(list(map(_columns_of_steps, pieces)))
    ends = np.cumsum([view.shape[1] + _GAP for view in views]) - _GAP / 2
    return [probabilities[(columns >= start) & (columns < end)] for start, end in pairwise([0, *ends])]


def _warped(pixels: np.ndarray, stretch: float, slant: float, paper: int) -> np.ndarray:
    height, width = pixels.shape
    y = np.arange(height)[:, None] + 0.5
    x = (np.arange(max(1, int(width * stretch))) + 0.5) / stretch + slant * (y - height / 2)
    return sampled(pixels, x, np.broadcast_to(y, x.shape), paper)


def _columns_of_steps(piece: Recognised) -> np.ndarray:
    """In the crop. A step that sees only the paper after the piece is at its last column."""
    columns = piece.left + (np.arange(len(piece.probabilities)) + 0.5) * piece.step * piece.spacing
    return np.minimum(columns, piece.right - 1)


def reconsidered(
    stretch: Stretch, probabilities: np.ndarray, views: list[np.ndarray], following: str, search: Search
) -> Stretch:
    """Every view proposes readings. Each is judged by all the views, and by the language with the text that follows."""
    views = [search.within_the_constraint(view) for view in views]
    candidates = {reading.text: reading for reading in stretch.readings[:_OWN_CANDIDATES]}
    for view in views:
        for reading in search.readings(view, range(len(view)), stretch.before)[:_CANDIDATES_A_VIEW]:
            candidates.setdefault(reading.text, _moved_into(stretch, reading))
    own_view = probabilities[stretch.steps.start : stretch.steps.stop]
    likelihoods = mean_likelihoods(list(candidates), [own_view, *views], search.labels)
    weighed = []
    for (text, reading), likelihood in zip(candidates.items(), likelihoods, strict=True):
        if text and likelihood > 0:
            language_score, _ = search.score_of(stretch.before.context, f"{text} {opening_of(following)}")
            weighed.append(reading._replace(share=likelihood * search.factor(language_score)))
    return stretch._replace(readings=merged(weighed)) if weighed else stretch


def _moved_into(stretch: Stretch, reading: Reading) -> Reading:
    """Another view's steps are not the stretch's, so its symbols are spread over those of the best reading."""
    if not reading.symbols:
        return reading
    own = stretch.readings[0].symbols
    first = reading.symbols[0].step
    scale = (own[-1].step - own[0].step) / max(reading.symbols[-1].step - first, 1)
    symbols = (symbol._replace(step=own[0].step + int((symbol.step - first) * scale)) for symbol in reading.symbols)
    return reading._replace(symbols=tuple(symbols))


def mean_likelihoods(texts: Sequence[str], views: Sequence[np.ndarray], labels: Sequence[str]) -> list[float]:
    """For each text, the geometric mean over the views. Their steps do not line up, so they cannot be averaged."""
    space = labels.index(" ")
    spellings = [[space, *map(labels.index, text), space] for text in texts]
    return np.prod([_likelihoods(spellings, view, space) ** (1 / len(views)) for view in views], axis=0).tolist()


def _likelihoods(spellings: list[list[int]], probabilities: np.ndarray, space: int) -> np.ndarray:
    """CTC's forward sum. Each spelling has a space at both ends, which the steps may hold or not."""
    # A path goes through a blank, the first label, a blank, the second label, and so on.
    states = np.full((2 * max(map(len, spellings)) + 1, len(spellings)), BLANK)
    for column, spelling in enumerate(spellings):
        states[1 : 2 * len(spelling) : 2, column] = spelling
    may_skip = (states[2:] != BLANK) & (states[2:] != states[:-2])
    sums = np.zeros(states.shape)
    sums[0] = 1
    sums[2] = 1  # After the first space.
    for of_states in np.maximum(probabilities, _LEAST_PROBABILITY)[:, states]:
        before = sums.copy()
        sums[1:] += before[:-1]
        sums[2:] += before[:-2] * may_skip
        sums *= of_states
    return np.array(
        [sums[2 * len(spelling) - 3 : 2 * len(spelling) + 1, column].sum() for column, spelling in enumerate(spellings)]
    )

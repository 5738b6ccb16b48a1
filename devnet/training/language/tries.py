"""From a text to a pruned Kneser-Ney model of its characters, as the rows of `devnet.reading.stages.language.Trie`."""

from typing import NamedTuple

import numpy as np

from devnet.reading.stages.language import COST_STEP

_BITS = 7  # Of a symbol, in the number that stands for an n-gram. Nine symbols fit 64 bits.
MOST_SYMBOLS = 2**_BITS - 1


class _Order(NamedTuple):
    """The n-grams of one length."""

    grams: np.ndarray  # Sorted.
    counts: np.ndarray
    contexts: np.ndarray  # Each without its last symbol, as an index into the order below.
    endings: np.ndarray  # Each without its first symbol, likewise.


def _counted(symbols: np.ndarray, longest: int) -> list[_Order]:
    """Symbol 0 is a break, which no n-gram crosses."""
    orders = []
    codes = np.zeros(len(symbols) + 1, np.uint64)
    is_whole = np.ones(len(symbols) + 1, bool)
    below = np.zeros(1, np.uint64)
    for length in range(1, longest + 1):
        last = symbols[length - 1 :]
        codes = codes[:-1] << np.uint64(_BITS) | last
        is_whole = is_whole[:-1] & (last > 0)
        grams, counts = np.unique(codes[is_whole], return_counts=True)
        ending = np.uint64(2 ** (_BITS * (length - 1)) - 1)
        orders.append(
            _Order(grams, counts, below.searchsorted(grams >> np.uint64(_BITS)), below.searchsorted(grams & ending))
        )
        below = grams
    return orders


def _probabilities(orders: list[_Order]) -> list[np.ndarray]:
    """Interpolated Kneser-Ney with three discounts (Chen and Goodman 1998)."""
    probabilities = [np.full(1, 1 / len(orders[0].grams))]
    for length, order in enumerate(orders, 1):
        counts = order.counts.astype(float)
        if length < len(orders):
            # Pruning drops most longer n-grams, so the shorter ones keep some of their true frequency.
            contexts = np.maximum(np.bincount(orders[length].endings, minlength=len(counts)), 1)
            counts = contexts + 0.15 * (counts - contexts)
        discounts = np.interp(counts, [1, 2, 3], [0.75, 1.15, 1.5])
        totals, spare = (np.bincount(order.contexts, by_order)[order.contexts] for by_order in (counts, discounts))
        probabilities.append((counts - discounts + spare * probabilities[-1][order.endings]) / totals)
    return probabilities


def build_trie(text: str, alphabet: str, longest: int, most_nodes: int) -> bytes:
    """A line end in the text is a break. The n-grams that are kept are those that tell the most."""
    own = sorted(set(text) - {"\n"}, key=alphabet.index)
    assert len(own) <= MOST_SYMBOLS
    numbered = text.translate({ord("\n"): 0} | {ord(entry): number for number, entry in enumerate(own, 1)})
    orders = _counted(np.frombuffer(numbered.encode("ascii"), np.uint8), longest)
    probabilities = _probabilities(orders)
    gains = []
    for order, below, shares in zip(orders, probabilities, probabilities[1:], strict=False):
        shorter = below[order.endings]
        gains.append((order.counts - 0.5) * (np.log(shares / shorter) - 1 + shorter / shares).clip(max=8))
    gains[0][:] = np.inf
    for order, below, own_gains in zip(orders[:0:-1], gains[-2::-1], gains[:0:-1], strict=True):
        for part in (order.contexts, order.endings):  # An n-gram is reached through these, so they must stay with it.
            np.maximum.at(below, part, own_gains)
    ranked = np.sort(np.concatenate(gains))[::-1]
    kept = [np.ones(1, bool), *(gain > (ranked[most_nodes] if most_nodes < len(ranked) else -1) for gain in gains)]
    return _rows(orders, probabilities, kept, np.array([0, *map(alphabet.index, own)]))


def _rows(orders: list[_Order], probabilities: list[np.ndarray], kept: list[np.ndarray], numbers: np.ndarray) -> bytes:
    symbols = [np.zeros(1)]
    children = []
    backoffs = []
    for length, order in enumerate(orders, 1):
        is_kept = kept[length]
        parents = len(kept[length - 1])
        contexts = order.contexts[is_kept]
        symbols.append(numbers[(order.grams[is_kept] & np.uint64(MOST_SYMBOLS)).astype(int)])
        children.append(np.bincount(contexts, minlength=parents)[kept[length - 1]])
        shares = probabilities[length][is_kept], probabilities[length - 1][order.endings[is_kept]]
        left, left_below = (np.maximum(1 - np.bincount(contexts, share, parents), 1e-6) for share in shares)
        backoffs.append((left / left_below)[kept[length - 1]])
    leaves = np.zeros(kept[-1].sum())
    own = [level[is_kept] for level, is_kept in zip(probabilities, kept, strict=True)]
    costs = [
        np.clip(np.rint(-np.log(np.concatenate(column)) / COST_STEP), 0, 255)
        for column in (own, [*backoffs, leaves + 1])
    ]
    return np.array([np.concatenate(symbols), np.concatenate([*children, leaves]), *costs], np.uint8).tobytes()

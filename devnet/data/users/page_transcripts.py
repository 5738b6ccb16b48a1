"""A transcript of a whole page: each of its lines labels the found line that reads most like it."""

import hashlib
from functools import cache

from rapidfuzz.distance import Levenshtein

from devnet.base.errors import PictureError
from devnet.base.trees import Tree, read_member
from devnet.data.users.checked_lines import region_of
from devnet.data.users.listing import Entry, Listing
from devnet.data.users.regions import Region
from devnet.reading.reader import Reader

_LEAST_LIKENESS = 0.45  # The model may read an old hand badly, and still far better than it reads another line.
_MOST_LENGTH_RATIO = 1.25  # Beyond this, the two do not cover the same words.


@cache
def _reader() -> Reader:
    return Reader()


_FOUND: dict[bytes, list[tuple[str, Region]]] = {}  # By the picture's checksum. A run opens its sources several times.


def _lines_in(content: bytes) -> list[tuple[str, Region]]:
    checksum = hashlib.sha256(content).digest()
    if checksum not in _FOUND:
        pages = _reader().read(content).pages
        _FOUND[checksum] = [(line.text, region_of(page, line)) for page in pages for line in page.lines]
    return _FOUND[checksum]


def add_page(listing: Listing, tree: Tree, picture: str, transcript: str, lines: list[str], split: str) -> None:
    try:
        found = _lines_in(read_member(tree, picture))
    except PictureError as error:
        listing.faults.append(f"{picture}: {str(error).removeprefix('the picture: ')}")
        return
    regions = _paired(lines, found)
    for number, text in enumerate(lines):
        if number in regions:
            listing.entries.append(Entry(picture, text, split, regions[number]))
        else:
            listing.faults.append(f"{transcript}, line {number + 1}: '{text}' fits no line that was found in {picture}")


def _paired(lines: list[str], found: list[tuple[str, Region]]) -> dict[int, Region]:
    """The most alike first, since the two may not be in one order."""
    pairs = [
        (_likeness(text, read), number, place)
        for number, text in enumerate(lines)
        for place, (read, _) in enumerate(found)
    ]
    places: dict[int, int] = {}
    for likeness, number, place in sorted(pairs, key=lambda pair: -pair[0]):
        if likeness > _LEAST_LIKENESS and number not in places and place not in places.values():
            places[number] = place
    return {number: found[place][1] for number, place in places.items()}


def _likeness(text: str, read: str) -> float:
    """Spaces do not count: a manuscript has none, and its transcript may."""
    first = text.replace(" ", "")
    second = read.replace(" ", "")
    shorter, longer = sorted([len(first), len(second)])
    return Levenshtein.normalized_similarity(first, second) if longer <= _MOST_LENGTH_RATIO * shorter + 1 else 0.0

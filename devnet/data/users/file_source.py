"""A user's pictures as a source, once their layout is known."""

from collections import Counter, namedtuple
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from devnet.base.checksums import digest
from devnet.base.errors import PictureError
from devnet.base.script.alphabet import in_order
from devnet.base.trees import Tree, read_member
from devnet.data.source import Sample, Source
from devnet.data.users.listing import Entry, Listing
from devnet.data.users.regions import cut_out
from devnet.reading.pictures.decoding import ENOUGH_PIXELS, decode
from devnet.reading.pictures.documents import opened_pages

_CLASSES_NAMED = 70
# Stored fingerprints are made from this tuple's text, so its name and fields must stay.
_Entry = namedtuple("_Entry", "file label split")


class FileSource(Source):
    def __init__(self, name: str, tree: Tree, listing: Listing, unused: list[str], has_classes: bool) -> None:
        """`unused` are the other files, each with the reason."""
        self.name = name
        self.listing = listing
        self.has_classes = has_classes
        self._tree = tree
        self._unused = unused
        self._sizes = Counter(entry.split for entry in listing.entries)
        self.splits = tuple(split for split in ("train", "test") if self._sizes[split])

    def fingerprint(self) -> str:
        entries = (
            (entry if entry.region else _Entry(*entry[:3]), self._tree.stamp(entry.file))
            for entry in self.listing.entries
        )
        return digest([*entries, self.listing.faults])

    def description(self) -> list[str]:
        sizes = " and ".join(f"{self._sizes[split]:,} to {split} on" for split in self.splits)
        lines = [f"{self.name}: {self.listing.layout}", f"  {'pictures' if self.has_classes else 'lines'}: {sizes}"]
        if self.has_classes:
            classes = in_order(entry.label for entry in self.listing.entries)
            more = " ..." if len(classes) > _CLASSES_NAMED else ""
            lines.append(f"  {len(classes)} classes: {' '.join(classes[:_CLASSES_NAMED])}{more}")
        return lines + [f"  left out {note}" for note in [*self.listing.notes, *self._unused]]

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        if split == self.splits[0]:
            broken += self.listing.faults
        page_of = lru_cache(1)(self._page)  # A page's lines follow each other.
        for number, entry in enumerate(self.listing.entries, 1):
            if entry.split != split:
                continue
            try:
                if entry.region is None:
                    yield Sample(entry.file, entry.label, self._picture(entry))
                else:
                    name = f"{entry.file}, line {number}"
                    page = page_of(entry.file, entry.region.frame.number)
                    yield Sample(name, entry.label, cut_out(page, entry.region, name))
            except PictureError as error:
                broken.append(str(error))

    def _picture(self, entry: Entry) -> np.ndarray:
        return decode(read_member(self._tree, entry.file), entry.file, ENOUGH_PIXELS)

    def _page(self, file: str, number: int) -> np.ndarray:
        with opened_pages(read_member(self._tree, file), file, self.listing.has_true_proportions) as pages:
            if len(pages) > 1 and not 1 <= number <= len(pages):
                raise PictureError(f"{file}: it has no page {number}")
            return pages[number - 1 if len(pages) > 1 else 0]().grey

"""Pages and lines with no transcript, each labelled by a model's own reading of it."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from statistics import fmean
from typing import NamedTuple

import numpy as np

from devnet.base.checksums import digest
from devnet.base.console import progress, say
from devnet.base.errors import DevnetError, PictureError
from devnet.base.script.spelling import UNREADABLE, clean_text
from devnet.base.trees import FolderTree, ZipTree, read_member
from devnet.data.source import Sample, Source
from devnet.data.users.checked_lines import pictured_results, region_of
from devnet.data.users.regions import cut_out
from devnet.reading.lines.framing import scaled
from devnet.reading.page_reader import PageReader
from devnet.reading.pictures.decoding import SUFFIXES
from devnet.reading.pictures.documents import PagePicture, opened_pages
from devnet.reading.results.pages import Page
from devnet.reading.results.summaries import is_a_result, result_files
from devnet.reading.stages.line_reader import Options

_LEFT_OUT_SHARE = 0.2  # The lines of which the model is least sure would teach it its own errors.


class _Unlabelled(NamedTuple):
    name: str
    content: Callable[[], bytes]
    pages: dict[int, Page] | None = None  # Of a result, whose unchecked lines are meant.


class SelfLabelled(Source):
    splits = ("train",)
    has_classes = False

    def __init__(self, argument: str, model: str) -> None:
        self.name = argument
        self._model = model
        self._faults: list[str] = []
        self._files = list(self._files_in(Path(argument)))
        if not self._files:
            raise DevnetError(f"{argument} holds no picture" + "".join(f"\n  {fault}" for fault in self._faults[:5]))

    def _files_in(self, path: Path) -> Iterator[_Unlabelled]:
        if not path.exists():
            raise DevnetError(f"{path}: no such file or folder")
        if results := list(filter(is_a_result, result_files(path))):
            for result in pictured_results(results, self._faults):
                assert result.source
                yield _Unlabelled(
                    result.source.name, result.source.read_bytes, {page.number: page for page in result.pages}
                )
        elif path.is_dir() or path.suffix.lower() == ".zip":
            tree = FolderTree(path) if path.is_dir() else ZipTree(path)
            names = [name for name in tree.names() if PurePosixPath(name).suffix.lower() in {*SUFFIXES, ".pdf"}]
            yield from (_Unlabelled(name, partial(read_member, tree, name)) for name in names)
        else:
            yield _Unlabelled(path.name, path.read_bytes)

    def fingerprint(self) -> str:
        return digest((sample.name, sample.label, zlib.crc32(sample.pixels.tobytes())) for sample in self._samples)

    def is_validation(self, names: Sequence[str], labels: Sequence[str]) -> np.ndarray:
        """None. A model's own readings cannot judge it."""
        return np.zeros(len(names), bool)

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        samples = self._samples
        broken += self._faults
        return iter(samples)

    @cached_property
    def _samples(self) -> list[Sample]:
        reader = PageReader(self._model)
        rated: list[tuple[float, Sample]] = []
        for file in progress(self._files, f"reading {self.name}"):
            try:
                rated += self._rated_lines(file, reader)
            except (PictureError, OSError) as error:
                self._faults.append(str(error))
        left_out = int(_LEFT_OUT_SHARE * len(rated))
        least_sure_first = np.argsort([confidence for confidence, _ in rated], kind="stable")
        kept = [rated[number][1] for number in sorted(least_sure_first[left_out:])]
        say(f"{self.name}: {len(kept):,} lines are model-labelled, and the {left_out:,} least sure are left out")
        return kept

    def _rated_lines(self, file: _Unlabelled, reader: PageReader) -> Iterator[tuple[float, Sample]]:
        with opened_pages(file.content(), file.name) as loaders:
            for number, load in enumerate(loaders, 1):
                if file.pages is not None and number not in file.pages:
                    continue
                picture = load()
                page = _read(picture, number, file.pages[number] if file.pages else None, reader)
                for place, line in enumerate(page.lines, 1):
                    name = f"{file.name}, page {number}, line {place}"
                    if UNREADABLE not in line.text:
                        pixels = scaled(cut_out(picture.grey, region_of(page, line), name))
                        yield fmean(word.confidence for word in line.words), Sample(name, clean_text(line.text), pixels)


def _read(picture: PagePicture, number: int, stored: Page | None, reader: PageReader) -> Page:
    if stored is None:
        return reader.read(picture, number, Options())
    unchecked = [line for line in stored.lines if line.text and not line.checked]
    return replace(stored, lines=tuple(reader.read_in_place(picture, unchecked, Options())))

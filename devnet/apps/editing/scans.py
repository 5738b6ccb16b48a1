"""The pictures of a work folder's pages, and reading their lines again."""

import threading
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np

from devnet.apps.editing.index import Index
from devnet.base.checksums import sha256_of
from devnet.base.errors import DevnetError
from devnet.base.files import stamp_of
from devnet.reading.batch.page_tasks import PageOf, PageOpener
from devnet.reading.language_files import checked_options
from devnet.reading.page_reader import PageReader
from devnet.reading.pictures.documents import PagePicture, jpeg_to_show
from devnet.reading.results.cell_pictures import picture_in
from devnet.reading.results.from_json import line_from
from devnet.reading.results.to_json import Json, line_as_json
from devnet.reading.stages.cropping import whole_picture
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.results import Points
from devnet.reading.stages.second_look import mean_likelihoods

_LONGEST_SIDE = 3200  # Of a picture as the editor shows it.


class Scans:
    def __init__(self, index: Index, model: str) -> None:
        self._index = index
        self._model = model
        self._opener = PageOpener()
        self._lock = threading.Lock()

    @cached_property
    def _reader(self) -> PageReader:
        return PageReader(self._model)

    def _picture(self, sheet_id: str) -> PagePicture:
        saved, page, _ = self._index.entry(sheet_id)
        source = saved.head.source
        if source is None or not source.is_file():
            raise DevnetError(f"its picture {saved.head.path or ''} is not where {saved.file.name} says")
        stamp = stamp_of(source)
        if saved.head.sha256 not in (None, _checksum(source, stamp)):
            raise DevnetError(
                f"{source.name} has changed since it was read: run `devnet read` on the folder with --again"
            )
        return self._opener.picture(PageOf(hash((source, stamp)), source, source.name, page.number))

    def jpeg(self, sheet_id: str) -> bytes:
        with self._lock:
            return jpeg_to_show(self._picture(sheet_id), _LONGEST_SIDE)

    def read_lines(self, posted: Json) -> Json:
        options = checked_options(language=posted["language"] or None)
        lines = [line_from(line, []) for line in posted["lines"]]
        with self._lock:
            picture = self._picture(posted["id"])
            read = self._reader.read_in_place(picture, lines, options, is_drawn=bool(posted["isDrawn"]))
        return {"lines": list(map(line_as_json, read))}

    def likeliest_in(self, sheet_id: str, outline: Points, texts: list[str]) -> str:
        """Empty if the picture is gone, or the model can spell none of them."""
        with self._lock:
            recogniser = self._reader.recogniser
            texts = [text for text in texts if set(text) <= set(recogniser.labels)]
            try:
                crop = whole_picture(Pyramid(picture_in(outline, self._picture(sheet_id))))
            except DevnetError:
                return ""
            probabilities = np.concatenate([piece.probabilities for piece in recogniser(crop.pixels)])
        if not texts:
            return ""
        return texts[np.argmax(mean_likelihoods(texts, [probabilities], recogniser.labels))]


@lru_cache(16)
def _checksum(path: Path, stamp: object) -> str:
    return sha256_of(path)

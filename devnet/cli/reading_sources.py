"""What `devnet read` is given: pictures and PDFs to read, XML files that mark their lines, and saved results."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple

from devnet.base.console import progress
from devnet.base.errors import DevnetError, PictureError
from devnet.cli.batch import files_in, picture_at
from devnet.reading.pictures.documents import PagePicture, opened_pages
from devnet.reading.reader import Options, Reader, inspect, read_pages
from devnet.reading.saved import saved_results
from devnet.reading.stages.found_lines import FoundLine
from devnet.reading.stages.results import Page

Pages = Iterator[tuple[Page, PagePicture | None]]
Marked = Callable[[int, PagePicture], list[FoundLine]]  # A page's lines, from its number and its picture.


class Source(NamedTuple):
    path: Path  # Of the picture or the PDF.
    pages: Callable[["Source"], Pages]  # It raises a `PictureError` if none of the file can be read.
    page_count: list[int]  # Filled in once the file is open.
    name: str  # What the files that are written for it are named after.


class Sources:
    def __init__(
        self, paths: list[str], model: str, language_model: Path | None, options: Options, stages: Path | None
    ) -> None:
        self._model, self._language_model, self.options, self._stages = model, language_model, options, stages
        self.is_several = len(paths) > 1 or Path(paths[0]).is_dir()
        self.needs_pictures: bool | None = False  # For saved results. None uses a picture if it is there.
        self.given = list(files_in(paths))
        self.all = [source for path, fault in self.given for source in self._sources_in(path, fault)]
        self.all = [source._replace(name=name) for source, name in zip(self.all, _unique_names(self.all), strict=True)]
        self.is_several |= len(self.all) > 1

    @cached_property
    def _reader(self) -> Reader:
        return Reader(self._model, self._language_model)

    def _sources_in(self, path: Path, fault: str | None) -> list[Source]:
        try:
            if fault:
                raise PictureError(fault)
            if path.suffix.lower() in (".json", ".jsonl"):
                return self._saved_in(path)
            if path.suffix.lower() == ".xml":
                from devnet.reading.formats.marked_lines import marked_pictures

                marked = marked_pictures(path)
                return [
                    Source(picture, partial(self._read, pages, lines), [], path.stem)
                    for picture, pages, lines in marked
                ]
        except DevnetError as error:
            return [Source(path, partial(_fail, str(error)), [], path.stem)]
        return [Source(path, partial(self._read, None, None), [], "standard-input" if str(path) == "-" else path.stem)]

    def _read(self, numbers: list[int] | None, marked: Marked | None, source: Source) -> Pages:
        reader = self._reader
        with opened_pages(picture_at(source.path), str(source.path)) as loaders:
            numbers = [1] if len(loaders) == 1 else numbers or list(range(1, len(loaders) + 1))
            source.page_count[:] = [len(numbers)]
            pages = read_pages(reader, loaders, self.options, marked, numbers)
            for page, picture in (
                progress(pages, source.path.name, len(numbers), unit=" pages") if len(numbers) > 1 else pages
            ):
                if self._stages and picture:
                    from devnet.reading.formats.stages import draw_stages

                    stages = inspect(reader, picture.grey, marked and marked(page.number, picture))
                    draw_stages(
                        picture.grey,
                        stages,
                        page,
                        self._stages / f"{source.name}{f'-{page.number:03}' * (len(loaders) > 1)}",
                    )
                yield page, picture

    def _saved_in(self, path: Path) -> list[Source]:
        sources = []
        for named, stored, error in saved_results(path):
            # The result names its picture from the folder that it was made in, which may not be today's.
            places = [Path(named), path.parent / named, path.parent / Path(named).name] if named else [path]
            picture = next((each for each in places if each.is_file()), places[0])
            pages = partial(_fail, error) if error else partial(self._saved, path, stored)
            sources.append(Source(picture, pages, [len(stored)], picture.stem))
        return sources

    def _saved(self, path: Path, stored: tuple[Page, ...], source: Source) -> Pages:
        if self.needs_pictures is False or (
            self.needs_pictures is None and (source.path == path or not source.path.is_file())
        ):
            yield from ((page, None) for page in stored)
            return
        if source.path == path:
            raise PictureError(f'{path} does not name its picture, which this format shows: add its "path"')
        with opened_pages(source.path, f"{source.path}, the picture of {path}") as loaders:
            for page in stored:
                picture = None if page.error or not 1 <= page.number <= len(loaders) else loaders[page.number - 1]()
                if not page.error and (picture is None or picture.grey.shape != (page.height, page.width)):
                    page, picture = (
                        replace(page, error=f"{source.path} is not the picture that {path} was read from"),
                        None,
                    )
                yield page, picture


def _fail(message: str, source: Source) -> Pages:
    raise PictureError(message)


def _unique_names(sources: list[Source]) -> list[str]:
    """Sources of one name are told apart by their endings or their folders, and at last by a number."""
    namesakes: dict[str, list[Path]] = {}
    for source in sources:
        namesakes.setdefault(source.name.casefold(), []).append(source.path.absolute())
    names, taken = [], set()
    for source in sources:
        path, others = source.path.absolute(), namesakes[source.name.casefold()]
        folders = [each.parent.parts for each in others]
        shared = next(
            (n for n, parts in enumerate(zip(*folders, strict=False)) if len(set(parts)) > 1), min(map(len, folders))
        )
        ending = [path.suffix[1:]] * any(each.parent == path.parent and each.suffix != path.suffix for each in others)
        stem = re.sub(r"^\.+", "", "-".join([*path.parent.parts[shared:], source.name, *ending]))
        name = stem = stem.encode(errors="surrogateescape")[-230:].decode(errors="ignore")
        for number in range(2, len(sources) + 2):
            name = f"{stem} ({number})" if name.casefold() in taken else name
            if name.casefold() not in taken:
                break
        taken.add(name.casefold())
        names.append(name)
    return names

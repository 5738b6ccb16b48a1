"""Decide what a user's folder, archive or table is. Where two readings are plausible, refuse and name both."""

import posixpath
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from devnet.base.errors import DevnetError, PictureError
from devnet.base.script.alphabet import DIGITS, label_of
from devnet.base.script.spelling import clean_text
from devnet.base.trees import FolderTree, TarTree, Tree, ZipTree, read_member
from devnet.data.source import Source, require_few_classes
from devnet.data.users import tables, transcripts
from devnet.data.users.checked_lines import from_results
from devnet.data.users.class_folders import from_folders
from devnet.data.users.file_source import FileSource
from devnet.data.users.listing import Entry, Listing, require_intact_labels, split_within, splits_by_folder
from devnet.data.users.pixel_table import PixelTable
from devnet.data.users.table_labels import NotAboutPicturesError, from_table
from devnet.reading.formats.marked_pages import is_page_xml
from devnet.reading.pictures import decoding
from devnet.reading.results.summaries import is_a_result, result_files

LAYOUTS = ("folders", "table", "transcripts", "xml")
NUMERALS = ("devanagari", "latin")
_COMPRESSED = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ")
_NEVER_PICTURES = (*tables.SUFFIXES, *tables.MAYBE_SUFFIXES, ".xml")


class Choices(NamedTuple):
    """What the user added to the source's name, such as `:label=character`."""

    layout: str | None = None
    label: str | None = None
    level: str | None = None
    numerals: str | None = None  # What the classes 0 to 9 stand for.


def open_user_data(path: Path, choices: Choices, has_classes: bool) -> Source:
    name = str(path)
    results = [] if has_classes or choices.layout else list(filter(is_a_result, result_files(path)))
    if results:
        return _Decision(name, FolderTree(path), choices, has_classes).for_results(results)
    if path.is_dir():
        return _Decision(name, FolderTree(path), choices, has_classes).for_tree()
    try:
        with path.open("rb") as stream:
            head = stream.read(512)
    except OSError as error:
        raise DevnetError(f"cannot read {path}: {error.strerror}") from error
    if path.suffix.lower() not in tables.SPREADSHEETS:
        if head.startswith((b"PK\3\4", b"PK\5\6")) or path.suffix.lower() == ".zip":
            return _Decision(name, ZipTree(path), choices, has_classes).for_tree()
        if head.startswith(_COMPRESSED) or head[257:262] == b"ustar":
            return _Decision(name, TarTree(path), choices, has_classes).for_tree()
    if not head or (decoding.looks_like_picture(head) and path.suffix.lower() not in _NEVER_PICTURES):
        raise DevnetError(f"{path} is {'one picture' if head else 'empty'}; data is a folder, an archive or a table")
    return _Decision(name, FolderTree(path.parent), choices, has_classes).for_file(path.name)


class _Decision:
    def __init__(self, name: str, tree: Tree, choices: Choices, has_classes: bool) -> None:
        self._name = name
        self._tree = tree
        self._choices = choices
        self._has_classes = has_classes
        self._clean: Callable[[str], str] = label_of if has_classes else clean_text

    def for_file(self, file: str) -> Source:
        if is_page_xml(self._tree, file):
            return self._source(transcripts.from_xml(self._tree, self._name, [file], [], self._clean), [])
        if pixel_table := PixelTable.open(self._name, self._tree, file, self._name):
            return pixel_table
        return self._source(self._joined([(None, self._table(file, self._name))]), [])

    def for_results(self, files: list[Path]) -> Source:
        """A folder whose results have no checked line may have labels of another kind."""
        listing = from_results(files)
        if listing.entries:
            return self._source(listing, [])
        with suppress(DevnetError):
            return self.for_tree()
        reasons = "".join(
            f"\n  {reason}" for reason in [*(f"left out {note}" for note in listing.notes), *listing.faults[:5]]
        )
        raise DevnetError(
            f"{self._name} has no checked line: check some with `devnet edit`, or give it as --unlabelled{reasons}"
        )

    def for_tree(self) -> Source:
        files = self._tree.names()
        pictures = [file for file in files if self._is_picture(file)]
        documents = [] if self._has_classes else [file for file in files if file.lower().endswith(".pdf")]
        texts = transcripts.text_files_beside(pictures + documents, files)
        pages = [file for file in files if is_page_xml(self._tree, file)]
        layout = self._choices.layout or (self._choices.level and "folders") or (self._choices.label and "table")
        readings: dict[str, Listing] = {}
        if layout in (None, "table"):
            transcribed = set(texts.values())
            others = [file for file in files if file not in transcribed and not file.lower().endswith(".gt.txt")]
            if pixel_table := self._pixel_table(others):
                return pixel_table
            if listed := self._tables(others, has_other_labels=bool(texts or pages)):
                readings["table"] = self._joined(listed)
        if texts and layout in (None, "transcripts"):
            # Beside XML files, which mark each line, the pages' whole texts are not needed.
            takes_pages = not self._has_classes and (not pages or layout is not None)
            readings["transcripts"] = transcripts.from_text_files(
                self._tree, self._name, texts, self._clean, takes_pages
            )
        if pages and layout in (None, "xml"):
            readings["xml"] = transcripts.from_xml(self._tree, self._name, pages, pictures, self._clean)
            if "transcripts" in readings and not readings["transcripts"].entries:
                del readings["transcripts"]
        self._require_agreement(readings)
        if not readings and layout in (None, "folders") and (self._has_classes or layout):
            readings["folders"] = from_folders(self._name, pictures, self._choices.level)
            require_intact_labels(self._name, [entry.label for entry in readings["folders"].entries])
        listing = next(iter(readings.values()), Listing(""))
        return self._source(listing, _unused(files, set(pictures), listing))

    def _pixel_table(self, files: list[str]) -> PixelTable | None:
        found = [file for file in files if file.lower().endswith(tables.SUFFIXES)]
        return PixelTable.open(self._name, self._tree, found[0], self._title(found[0])) if len(found) == 1 else None

    def _require_agreement(self, readings: dict[str, Listing]) -> None:
        labellings = {
            frozenset((entry.file, entry.label) for entry in listing.entries) for listing in readings.values()
        }
        if len(labellings) > 1:
            options = " or ".join(f":{layout} for {listing.layout}" for layout, listing in readings.items())
            raise DevnetError(f"{self._name} has two sets of labels. Add to its name {options}")

    def _title(self, file: str) -> str:
        return f"{self._name}/{file}"

    def _is_picture(self, file: str) -> bool:
        suffix = PurePosixPath(file).suffix.lower()
        if suffix in decoding.SUFFIXES or suffix in _NEVER_PICTURES:
            return suffix in decoding.SUFFIXES
        try:
            return decoding.looks_like_picture(read_member(self._tree, file, 12))
        except PictureError:
            return False

    def _table(self, file: str, title: str) -> Listing:
        """Of a workbook's sheets, the one that names pictures holds the labels."""
        sheets = tables.sheets_of(self._tree, file, title)
        found = {}
        for name, rows in sheets.items():
            try:
                found[name] = from_table(self._tree, file, title, list(rows), self._clean, self._choices.label)
            except NotAboutPicturesError:
                if name == list(sheets)[-1] and not found:
                    raise
        if len(found) > 1:
            raise DevnetError(f"{title} has several sheets of labels ({', '.join(found)}): save each as CSV UTF-8")
        ((used, listing),) = found.items()
        listing.notes += [
            f"the sheet '{name}' of {file}: it names no pictures, and '{used}' does" for name in sheets if name != used
        ]
        return listing

    def _tables(self, files: list[str], has_other_labels: bool) -> list[tuple[str | None, Listing]]:
        """Each table that names pictures, with the split that its own name gives."""
        found = []
        unrelated = []
        other_layouts = ":transcripts or :xml" if has_other_labels else ":folders"
        remedy = f"To do without that table, add {other_layouts} to the source's name"
        for file in files:
            is_sure = file.lower().endswith(tables.SUFFIXES)
            if not is_sure and not (file.lower().endswith(tables.MAYBE_SUFFIXES) and self._names_pictures(file)):
                continue
            try:
                listing = self._table(file, self._title(file))
            except NotAboutPicturesError as error:
                unrelated += [error] if is_sure else []
            except DevnetError as error:
                raise type(error)(f"{error}. {remedy}" if ":label" not in str(error) else error) from error
            else:
                found.append((next(filter(None, map(split_within, file.split("/")[::-1])), None), listing))
        if unrelated and not found:
            raise DevnetError(f"{unrelated[0]}. {remedy}")
        return found

    def _names_pictures(self, file: str) -> bool:
        """Whether a text file is a list of pictures, and not notes that mention one."""
        head = read_member(self._tree, file, 8192).replace(b"\0", b"").lower()
        mentions = sum(head.count(suffix.encode()) for suffix in decoding.SUFFIXES)
        is_named_so = any(
            word in posixpath.basename(file).lower() for word in ("label", "gt", "train", "test", "annot")
        )
        return is_named_so or mentions >= max(2, head.count(b"\n") / (4 if file.lower().endswith(".json") else 2))

    def _joined(self, listings: list[tuple[str | None, Listing]]) -> Listing:
        has_training = any(split != "test" for split, _ in listings)
        by_file: dict[str, Entry] = {}
        joined = Listing("; ".join(listing.layout for _, listing in listings))
        for table_split, listing in listings:
            joined.faults += (
                listing.faults if len(listings) == 1 else [f"{min(listing.used)}, {f}" for f in listing.faults]
            )
            joined.notes += listing.notes
            joined.used |= listing.used
            for entry in listing.entries:
                entry = entry._replace(split=entry.split or (table_split if has_training else None) or "")
                other = by_file.setdefault(entry.file, entry)
                if other.label != entry.label or len({other.split, entry.split} - {""}) > 1:
                    both = (f"'{twin.label}'" if other.label != entry.label else twin.split for twin in (other, entry))
                    raise DevnetError(
                        f"{self._name} lists {entry.file} as both {' and '.join(both)}: "
                        "mend that, or give the path of the one table to use"
                    )
                by_file[entry.file] = entry if entry.split else other
        for entry, split in zip(by_file.values(), splits_by_folder(list(by_file)), strict=True):
            joined.entries.append(entry._replace(split=entry.split or split))
        return joined

    def _source(self, listing: Listing, unused: list[str]) -> Source:
        if not listing.entries:
            ways = "Give each class a folder" if self._has_classes else "Give PAGE or ALTO files"
            raise DevnetError(
                f"{self._name} holds no labelled pictures. {ways}, put a .gt.txt beside each picture, or list paths "
                "and labels in a table" + "".join(f"\n  {fault}" for fault in listing.faults[:5])
            )
        if self._choices.numerals == "devanagari":
            digits = str.maketrans("0123456789", "".join(DIGITS))
            listing.entries = [entry._replace(label=entry.label.translate(digits)) for entry in listing.entries]
        if self._has_classes:
            require_few_classes(self._name, len({entry.label for entry in listing.entries}))
        return FileSource(self._name, self._tree, listing, unused, self._has_classes)


def _unused(files: list[str], pictures: set[str], listing: Listing) -> list[str]:
    accounted = (
        {entry.file for entry in listing.entries} | listing.used | {f.rpartition(": ")[0] for f in listing.faults}
    )

    def reason(file: str) -> str:
        if file in pictures:
            return "it has no label"
        if PurePosixPath(file).suffix.lower() in decoding.OTHER_SUFFIXES:
            return "devnet cannot learn from this format"
        return "it has no picture beside it" if file.lower().endswith(".gt.txt") else "neither a picture nor labels"

    return [f"{file}: {reason(file)}" for file in files if file not in accounted]

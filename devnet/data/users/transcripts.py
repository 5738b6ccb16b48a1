"""Labels from a file beside each picture: `.gt.txt` as tesstrain and kraken have it, or PAGE or ALTO XML."""

from collections.abc import Callable

from devnet.base.errors import DevnetError
from devnet.base.trees import Tree
from devnet.data.users.listing import Entry, Listing, leave_out_illegible, require_intact_labels, splits_by_folder
from devnet.data.users.page_transcripts import add_page
from devnet.data.users.regions import Region
from devnet.data.users.tables import lines_of
from devnet.reading.formats.marked_pages import MarkedPage, marked_pages, stem_of


def text_files_beside(pictures: list[str], files: list[str]) -> dict[str, str]:
    """Each picture's transcript. A plain `.txt` counts only if most pictures have one."""
    for ending, least in ((".gt.txt", 1), (".txt", len(pictures) // 2 + 1)):
        by_start = {file[: -len(ending)]: file for file in files if file.lower().endswith(ending)}
        starts = ((picture, start) for picture in pictures for start in (picture, stem_of(picture)))
        found = {picture: by_start[start] for picture, start in starts if start in by_start}
        if len(found) >= least:
            return found
    return {}


def from_text_files(
    tree: Tree, name: str, texts: dict[str, str], clean: Callable[[str], str], takes_pages: bool
) -> Listing:
    listing = Listing("a text file beside each picture", used=set(texts.values()))
    for (picture, file), split in zip(texts.items(), splits_by_folder(list(texts)), strict=True):
        try:
            lines = [text for line in lines_of(tree, file, file) if (text := clean(line))]
        except DevnetError as error:
            listing.faults.append(str(error).replace("CSV UTF-8", "UTF-8"))
            continue
        if len(lines) == 1 and not picture.lower().endswith(".pdf"):
            listing.entries.append(Entry(picture, lines[0], split))
        elif lines and takes_pages:
            listing.has_true_proportions = True
            add_page(listing, tree, picture, file, lines, split)
        else:
            listing.faults.append(f"{file}: has {len(lines)} lines of text, where one is wanted")
    leave_out_illegible(listing)
    require_intact_labels(name, [entry.label for entry in listing.entries])
    return listing


def from_xml(tree: Tree, name: str, files: list[str], pictures: list[str], clean: Callable[[str], str]) -> Listing:
    listing = Listing("the lines of PAGE or ALTO files", used=set(files))
    marked: list[tuple[str, str, MarkedPage]] = []
    for file, split in zip(files, splits_by_folder(files), strict=True):
        try:
            marked += [(file, split, page) for page in marked_pages(tree, file, pictures)]
        except DevnetError as error:
            listing.faults.append(str(error))
    # An editor exports one page as both PAGE and ALTO. PAGE says more about each line, so it counts.
    in_page_xml = {
        (page.picture, page.frame.number): file for file, _, page in marked if page.lines and not page.is_alto
    }
    for file, split, page in marked:
        if page.is_alto and (other := in_page_xml.get((page.picture, page.frame.number))):
            listing.notes.append(f"{file}: {other} describes the same picture")
            continue
        for line in page.lines:
            if clean(line.text) and len(line.outline) > 2:
                listing.entries.append(
                    Entry(page.picture, clean(line.text), split, Region(page.frame, line.outline, line.baseline))
                )
            else:
                listing.faults.append(f"{file}, line {line.name}: has no {'outline' if clean(line.text) else 'text'}")
    leave_out_illegible(listing)
    require_intact_labels(name, [entry.label for entry in listing.entries])
    return listing

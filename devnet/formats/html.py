"""One self-contained page, with each picture beside its text and the unsure words marked."""

import base64
import io
from collections.abc import Iterable
from typing import IO

from devnet.formats import Sheet
from devnet.reading.results import Word
from devnet.reports.markup import Html, page_head, tag
from devnet.script.spelling import SYMBOLS

_LONGEST_SIDE = 1600
_STYLE = """
section { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr)); gap: 1.5rem; }
section svg { width: 100%; max-height: 92vh; border: 1px solid #d5dae3; }
section p { color: inherit; font-size: 1.3rem; margin: 0 0 .35rem; }
rect { fill: transparent; stroke: #2457c566; vector-effect: non-scaling-stroke; }
rect.unsure { fill: #ffc40033; stroke: #b8720a; } mark { background: #ffe08a; }
"""


def write(sheets: Iterable[Sheet], stream: IO[bytes]) -> None:
    stream.write(page_head("What devnet read", SYMBOLS, _STYLE))
    stream.write(tag("p", "The words that are ", tag("mark", "marked"), " are unsure.").encode())
    for source, page, picture, _ in sheets:
        assert picture
        image = picture.shown().copy()
        image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
        image.save(jpeg := io.BytesIO(), "JPEG", quality=82)
        address = f"data:image/jpeg;base64,{base64.b64encode(jpeg.getvalue()).decode()}"
        boxes = (_box(word) for line in page.lines for word in line.words)
        photo = tag("image", href=address, width=page.width, height=page.height)
        figure = tag("svg", photo, *boxes, viewBox=f"0 0 {page.width} {page.height}", role="img")
        lines = [tag("p", *(part for word in line.words for part in (_word(word), " "))) for line in page.lines]
        text = tag("div", *lines, lang="und-Deva") if lines else tag("p", "No writing was found.")
        title = tag("h2", source if page.number == 1 else f"{source}, page {page.number}")
        stream.write((title + tag("section", figure, text)).encode(errors="backslashreplace"))
    stream.write(b"</body></html>")


def _word(word: Word) -> Html:
    return tag("mark" if word.unsure else "span", word.text, title=f"{word.confidence:.0%}")


def _box(word: Word) -> Html:
    x, y, width, height = word.box
    kind = "unsure" if word.unsure else ""
    return tag("rect", tag("title", word.text), x=x, y=y, width=width, height=height, class_=kind)

"""Self-contained HTML pages. Whatever is put into one is escaped unless it is already `Html`."""

import base64
import html
from collections.abc import Iterable, Sequence

from devnet.base.script.fonts import font_face

_STYLE = """
body { font: 15px/1.5 Labels, system-ui, sans-serif; color: #1d2433; background: #fff; margin: 0 auto; padding: 1.5rem;
  max-width: 84rem; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; margin: 0; } h2 { font-size: 1.15rem; margin: 2rem 0 .5rem; }
p { margin: .4rem 0; color: #4a5468; } img, svg { max-width: 100%; height: auto; }
.scroll { overflow-x: auto; } table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .8rem .25rem 0; text-align: left; border-bottom: 1px solid #e3e7ee; overflow-wrap: normal; }
.matrix th, .matrix td { padding: 0; min-width: 1.2rem; height: 1.2rem; font-size: .66rem; text-align: center;
  border: 1px solid #f0f2f6; }
.cards { display: flex; flex-wrap: wrap; gap: .7rem; } figure { margin: 0; width: 6.4rem; }
figure img { width: 6rem; border: 1px solid #d5dae3; } small { display: block; color: #6b7488; font-size: .66rem; }
.line { margin: 1rem 0; } .aligned { display: flex; flex-wrap: wrap; font-size: 1.25rem; white-space: pre; }
.aligned > span { display: grid; } del { background: #d8f0df; } ins { background: #fbdcd5; }
del, ins { text-decoration: none; }
"""


class Html(str):
    pass


def tag(name: str, *children: object, **attributes: object) -> Html:
    """`class_` is written as `class`."""
    settings = "".join(f' {key.rstrip("_")}="{html.escape(str(value))}"' for key, value in attributes.items())
    content = "".join(child if isinstance(child, Html) else html.escape(str(child)) for child in children)
    return Html(f"<{name}{settings}>" if name == "img" else f"<{name}{settings}>{content}</{name}>")


def table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> Html:
    lines = [tag("tr", *(tag("td", cell) for cell in row)) for row in rows]
    return tag("div", tag("table", tag("tr", *(tag("th", cell) for cell in header)), *lines), class_="scroll")


def picture(png: bytes, description: str) -> Html:
    return tag("img", src=f"data:image/png;base64,{base64.b64encode(png).decode()}", alt=description)


def page_head(title: str, text: str, style: str = "") -> bytes:
    """A page up to its heading, with a font for the Devanagari in `text`."""
    face = font_face(title + text)
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    document = f'<!doctype html><html lang="en">{head}{tag("title", title)}<style>{face}{_STYLE}{style}</style>'
    return f"{document}<body>{tag('h1', title)}".encode(errors="backslashreplace")


def page(title: str, *parts: Html) -> bytes:
    body = "".join(parts)
    return page_head(title, body) + f"{body}</body></html>".encode(errors="backslashreplace")

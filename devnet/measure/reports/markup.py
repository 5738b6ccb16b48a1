"""Self-contained HTML pages and charts, from the templates beside this file. Whatever is put into one is escaped."""

import base64
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from devnet.base.script.fonts import font_face
from devnet.reading.pictures.drawing import png_bytes


def _data_address(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"


_TEMPLATES = Environment(
    loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
)
_TEMPLATES.filters |= {"formatted": format, "png": png_bytes, "data_address": _data_address}


def rendered(template: str, **values: Any) -> str:
    return _TEMPLATES.get_template(template).render(values)


def page(title: str, template: str, **values: Any) -> bytes:
    """With a font for the Devanagari in it."""
    body = rendered(template, **values)
    whole = rendered("page.html", title=title, body=body, font_face=font_face(title + body))
    return whole.encode(errors="backslashreplace")

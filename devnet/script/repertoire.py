"""All the shapes that the writer can choose from: stroke templates, fonts, and real glyphs where a run has them."""

from functools import cache
from pathlib import Path

from devnet.script import fonts, templates
from devnet.script.forms import font_form
from devnet.script.shapes import Pen, Shape, pen_of, shape_of_form

RealShapes = list[dict[str, list[Shape]]]  # For each collection, the shapes of each character.
FONT_STYLES = [(name, language) for name in fonts.FONTS for language in ("hi", "mr", "ne")]
FONT_STYLES += [style for style in FONT_STYLES if style[0].startswith("Kalam")] * 2  # The only handwritten one.
_WORD_FORMS = Path(__file__).with_name("word_forms.txt")


@cache
def template_shapes() -> dict[str, list[Shape]]:
    shapes: dict[str, list[Shape]] = {}
    for forms in (templates.template_forms(), templates.read_forms(_WORD_FORMS)):
        for text, each in forms.items():
            shapes.setdefault(text, []).extend(map(shape_of_form, each))
    return shapes


@cache
def sign_pens() -> dict[str, list[Pen]]:
    forms = templates.read_forms(_WORD_FORMS)
    return {name[1:]: list(map(pen_of, each)) for name, each in forms.items() if name[0] == "+" and name != "+"}


@cache
def font_shape(text: str, font_name: str, language: str) -> Shape:
    """The text as HarfBuzz shapes it in this font, thinned to strokes."""
    if text.isdigit() and font_name in fonts.WITHOUT_DIGITS:
        font_name = "Kalam"
    return shape_of_form(font_form(text, font_name, language, has_headline=text[0].isalpha() and not text.isascii()))

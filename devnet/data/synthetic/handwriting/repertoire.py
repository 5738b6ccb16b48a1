"""The shapes that a hand can choose from: stroke templates, and letters traced out of fonts."""

from functools import cache
from pathlib import Path

from devnet.base.script import fonts
from devnet.data.synthetic.handwriting import templates
from devnet.data.synthetic.handwriting.forms import font_form, latin_form
from devnet.data.synthetic.handwriting.shapes import Pen, Shape, pen_of, shape_of_form
from devnet.data.synthetic.typefaces import Typeface, spelt_for

_WORD_FORMS = Path(__file__).with_name("word_forms.txt")


@cache
def template_shapes() -> dict[str, list[Shape]]:
    shapes: dict[str, list[Shape]] = {}
    for forms in (templates.template_forms(), templates.read_forms(_WORD_FORMS)):
        for text, variants in forms.items():
            shapes.setdefault(text, []).extend(map(shape_of_form, variants))
    return shapes


@cache
def sign_pens() -> dict[str, list[Pen]]:
    forms = templates.read_forms(_WORD_FORMS)
    return {name[1:]: list(map(pen_of, variants)) for name, variants in forms.items() if name[0] == "+" and name != "+"}


@cache
def font_shape(text: str, face: Typeface, language: str) -> Shape:
    """The text as HarfBuzz shapes it in this typeface, thinned to strokes."""
    font = face.font_for(text)
    if not fonts.has_glyphs(font, "ट"):
        return shape_of_form(latin_form(text, font))
    return shape_of_form(
        font_form(spelt_for(font, text), font, language, has_headline=text[0].isalpha() and not text.isascii())
    )

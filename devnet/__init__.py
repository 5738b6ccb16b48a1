"""Handwritten Devanagari recognition that runs on any phone.

>>> import devnet
>>> devnet.Recognizer().predict("letter.png").text
'क'
>>> devnet.Reader().read("page.jpg").text
'नमस्ते'

The names in `__all__` are the public interface. Each is imported on first use, so reading a picture never loads
TensorFlow.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from devnet.base.errors import DevnetError

if TYPE_CHECKING:
    from devnet.measure.scoring import evaluate
    from devnet.reading.characters.recognizer import Recognizer
    from devnet.reading.forms.drafting import new_form
    from devnet.reading.forms.reader import FormReader
    from devnet.reading.reader import Reader
    from devnet.reading.results.document import Document
    from devnet.reading.stages.found_lines import FoundLine
    from devnet.training.exporting import export
    from devnet.training.trainer import train

__version__ = "0.1.0"
__all__ = [
    "DevnetError",
    "Document",
    "FormReader",
    "FoundLine",
    "Reader",
    "Recognizer",
    "evaluate",
    "export",
    "new_form",
    "train",
]

_HOMES = {
    "Document": "devnet.reading.results.document",
    "FormReader": "devnet.reading.forms.reader",
    "FoundLine": "devnet.reading.stages.found_lines",
    "Reader": "devnet.reading.reader",
    "Recognizer": "devnet.reading.characters.recognizer",
    "evaluate": "devnet.measure.scoring",
    "export": "devnet.training.exporting",
    "new_form": "devnet.reading.forms.drafting",
    "train": "devnet.training.trainer",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'devnet' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)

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
    from devnet.characters.recognizer import Recognizer
    from devnet.lite.exporting import export
    from devnet.lite.scoring import evaluate
    from devnet.pages.reader import Reader
    from devnet.training.trainer import train

__version__ = "0.1.0"
__all__ = ["DevnetError", "Reader", "Recognizer", "evaluate", "export", "train"]

_HOMES = {
    "Reader": "devnet.pages.reader",
    "Recognizer": "devnet.characters.recognizer",
    "evaluate": "devnet.lite.scoring",
    "export": "devnet.lite.exporting",
    "train": "devnet.training.trainer",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'devnet' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)

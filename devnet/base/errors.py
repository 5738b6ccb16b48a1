"""Errors that are meant for users: the message names the cause, and the command line shows no traceback."""

import difflib
from collections.abc import Iterable
from importlib.util import find_spec


class DevnetError(Exception):
    """Something the user can put right."""


class UsageError(DevnetError):
    """An argument that cannot be right, whatever is on the disk."""


class PictureError(DevnetError):
    """One picture cannot be read. Others in the same batch still can."""


class TooManyClassesError(DevnetError):
    """The labels are probably words or lines."""


class UnavailableError(DevnetError):
    """A file that devnet needs is not here and cannot be downloaded."""


class UnreachableError(UnavailableError):
    """Its server gave no answer at all, or downloads are turned off."""


def unknown(kind: str, name: str, known: Iterable[str]) -> UsageError:
    names = list(known)
    nearest = difflib.get_close_matches(name.lower(), names, n=1, cutoff=0.5)
    hint = f"Did you mean '{nearest[0]}'? " if nearest else ""
    return UsageError(f"unknown {kind} '{name}'. {hint}Choose from: {', '.join(names)}.")


def require_choice(kind: str, name: str, known: Iterable[str]) -> None:
    names = list(known)
    if name not in names:
        raise unknown(kind, name, names)


def require_tensorflow() -> None:
    if find_spec("tensorflow") is None:
        raise DevnetError("this needs TensorFlow, which the reading-only install lacks: run `pip install .` in a clone")


def cause_of(error: BaseException) -> str:
    """An error's own words, without the errno and path that Python puts around them."""
    return str(getattr(error, "strerror", None) or error or type(error).__name__)

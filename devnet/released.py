"""The models that come with the package."""

from pathlib import Path

DEFAULT_MODEL = "alphabet-base"
RELEASED = {
    "alphabet-base": "all 60 characters, for strangers' handwriting: the default",
    "dhcd-base": "DHCD's 46 characters, as accurate as we can make it",
    "dhcd-nano": "DHCD's 46 characters, as small and fast as we can make it",
}


def packaged_dir(name: str) -> Path:
    """A top-level folder of the checkout. A wheel carries it inside the package."""
    package = Path(__file__).parent
    return package / "packaged" / name if (package / "packaged").is_dir() else package.parent / name

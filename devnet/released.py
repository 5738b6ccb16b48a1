"""The models that come with the package."""

from pathlib import Path

RELEASED: dict[str, str] = {}


def released_dir() -> Path:
    package = Path(__file__).parent
    # A wheel carries the files inside the package; a checkout has them in `export/`.
    return package / "released_models" if (package / "released_models").is_dir() else package.parent / "export"

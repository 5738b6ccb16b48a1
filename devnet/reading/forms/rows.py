"""What was read from a form."""

from dataclasses import dataclass, field

import numpy as np


@dataclass(frozen=True)
class Cell:
    value: str  # As in the table. Empty for an empty field.
    confidence: float
    unsure: bool
    alternatives: tuple[str, ...] = ()
    picture: np.ndarray | None = field(default=None, repr=False, compare=False)  # Only where it is unsure.


@dataclass(frozen=True)
class Row:
    """One filled form. `file` and `page` say where it starts."""

    file: str
    page: int
    cells: dict[str, Cell] = field(default_factory=dict)
    error: str | None = None  # Why it, or a page of it, was not read.

    @property
    def values(self) -> dict[str, str]:
        return {name: cell.value for name, cell in self.cells.items()}

    @property
    def unsure(self) -> list[str]:
        return [name for name, cell in self.cells.items() if cell.unsure]

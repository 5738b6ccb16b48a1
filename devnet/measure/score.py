"""What the scores of character models and of line models have in common."""

from typing import Any, Protocol


class Score(Protocol):
    @property
    def count(self) -> int: ...

    @property
    def accuracy(self) -> float: ...

    @property
    def outcomes(self) -> list[list[int]]:
        """For each picture: its errors, and the length of its label."""

    def headline(self) -> str: ...

    def rows(self) -> list[tuple[str, str]]:
        """The figures as `devnet evaluate` prints them."""

    def as_json(self) -> dict[str, Any]: ...

"""Which changeover row applies between two products. This is the one statement of their precedence."""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

from lotsched.plan.shared_rows import Changeover

# A product as a changeover row can refer to it: by its name, or by its family.
ProductKeys = tuple[str | None, str | None]
NAME, FAMILY = 0, 1


class Setup(NamedTuple):
    hours: float
    cost: float


class Match(NamedTuple):
    """One way for a row to apply. `before` and `after` are NAME or FAMILY."""

    names_machine: bool
    before: int
    after: int


# The most specific first: the machine counts most, then the product before, then the product after.
PRECEDENCE = tuple(Match(*match) for match in product((True, False), (NAME, FAMILY), (NAME, FAMILY)))


class ChangeoverRows:
    """A plan's changeovers. They are kept by (machine or None, from, to)."""

    def __init__(self, rows: Iterable[Changeover]) -> None:
        self._by_key: dict[tuple[str | None, str | None, str | None], Changeover] = {
            (row.machine, row.before, row.after): row for row in rows
        }

    def find(self, machine: str, before: ProductKeys, after: ProductKeys) -> Setup | None:
        """The setup of the most specific row that applies, if any does."""
        for match in PRECEDENCE if self._by_key else ():
            key = (machine if match.names_machine else None, before[match.before], after[match.after])
            if (row := self._by_key.get(key)) is not None:
                return Setup(row.hours, row.cost)
        return None

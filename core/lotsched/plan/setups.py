"""Which changeover row applies between two products. This is the one statement of their precedence."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from lotsched.plan.shared_rows import Changeover

# A product as a changeover row can refer to it: by its name, or by its family.
ProductKeys = tuple[str | None, str | None]
NAME, FAMILY = 0, 1


class Setup(NamedTuple):
    hours: float
    cost: float

    def charged(self, cost_per_hour: float) -> "Setup":
        """With its hours added to its cost."""
        return Setup(self.hours, self.cost + cost_per_hour * self.hours) if cost_per_hour else self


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

    def find(self, machine: str, before: ProductKeys, after: ProductKeys, own: Setup) -> Setup:
        """The setup of the most specific row that applies. With no row, and for an empty cell, `own` stands."""
        for match in PRECEDENCE if self._by_key else ():
            key = (machine if match.names_machine else None, before[match.before], after[match.after])
            if (row := self._by_key.get(key)) is not None:
                return Setup(own.hours if row.hours is None else row.hours, own.cost if row.cost is None else row.cost)
        return own

    def in_rising_precedence(
        self, products: Sequence[ProductKeys]
    ) -> Iterator[tuple[Changeover, list[int], list[int]]]:
        """For a plan with one machine: each row, with the positions of the products that it leads from and to.

        Written into a table in this order, the winning rows come last.
        """
        members: tuple[dict[str | None, list[int]], ...] = defaultdict(list), defaultdict(list)
        for position, keys in enumerate(products):
            for by in (NAME, FAMILY):
                members[by][keys[by]].append(position)
        for match in reversed(PRECEDENCE):
            befores, afters = members[match.before], members[match.after]
            for (machine, before, after), row in self._by_key.items():
                if (machine is not None) == match.names_machine and before in befores and after in afters:
                    yield row, befores[before], afters[after]

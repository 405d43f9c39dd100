"""A sheet's rows as they were read, while qualifiers are still being applied and faults are not yet final."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeGuard

from lotsched.sheets.importing.records import Record
from lotsched.sheets.importing.strips import Strip
from lotsched.sheets.importing.values import Fault, Faulty
from lotsched.sheets.numbers import Unreadable

_NUMBERS = (int, float)


def is_number(value: object) -> TypeGuard[float]:
    return isinstance(value, _NUMBERS)


@dataclass
class RawRows:
    """Rows keep their index. `closed` are no longer open, and `absorbed` were added to another or outdated.

    `implied` are the fields that have values but no column, as the product in a plan that has only one.
    """

    rows: list[Record]
    numbers: list[int]
    strips: dict[str, Strip]
    faults: list[Fault]
    implied: set[str]
    closed: set[int] = field(default_factory=set)
    absorbed: set[int] = field(default_factory=set)

    def live(self) -> Iterator[tuple[int, Record]]:
        gone = self.closed | self.absorbed
        return (item for item in enumerate(self.rows) if item[0] not in gone) if gone else enumerate(self.rows)

    def reject(self, index: int, name: str, reason: str | Unreadable) -> None:
        """The reason follows the quoted cell."""
        self.faults.append(Fault(index, self.strips[name], Unreadable(reason) if isinstance(reason, str) else reason))
        self.rows[index][name] = Faulty(self.rows[index].get(name, ""))

"""The rows that are new, changed and gone between two drafts."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from lotsched.plan import KINDS
from lotsched.plan.columns import Table
from lotsched.plan.wording import quoted
from lotsched.sheets.importing.matching import Matcher, Row

Kind = Literal["gone", "changed", "new"]
_KINDS: tuple[Kind, ...] = ("new", "changed", "gone")


@dataclass(frozen=True)
class RowChange:
    """`before` and `after` are the row as the plan file holds it, or None where it is not there."""

    table: str
    kind: Kind
    before: Row | None
    after: Row | None
    _identity: Sequence[str] = ()

    @property
    def name(self) -> str:
        row = self.after or self.before or {}
        return ", ".join(_shown(row[name]) for name in self._identity if row.get(name) is not None)

    @property
    def cells(self) -> dict[str, tuple[object, object]]:
        """The value before and after, for each field that differs and is no part of the name."""
        before, after = self.before or {}, self.after or {}
        names = (name for name in {**before, **after} if name not in self._identity or self.kind == "changed")
        return {name: (before.get(name), after.get(name)) for name in names if before.get(name) != after.get(name)}

    def __str__(self) -> str:
        cells = (
            f"{name} {_shown(old)} -> {_shown(new)}"
            if self.kind == "changed"
            else f"{name} {_shown(new if old is None else old)}"
            for name, (old, new) in self.cells.items()
        )
        return f"{self.kind.capitalize()} in {self.table}: {self.name}: {'; '.join(cells)}".removesuffix(": ")


def row_changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[RowChange]:
    """Table by table. What is gone comes first, since it is the easiest to miss."""
    changes = []
    for table in KINDS[new["kind"]].TABLES:
        before, after = old.get(table.name) or [], new.get(table.name) or []
        if before is not after:
            changes += sorted(_changes_in(table, before, after), key=lambda change: -_KINDS.index(change.kind))
    return changes


def tally(changes: list[RowChange]) -> str:
    counts = Counter(change.kind for change in changes)
    return ", ".join(f"{counts[kind]:,} {kind}" for kind in _KINDS if counts[kind]) or "no change"


def _changes_in(table: Table, before: list[Row], after: list[Row]) -> Iterator[RowChange]:
    matcher = Matcher(table, table.fields)
    pairs = matcher.pairs(before, after)
    for index, row in enumerate(after):
        if index not in pairs:
            yield RowChange(table.name, "new", None, row, matcher.fields_of(row))
        elif (old := before[pairs[index]]) != row and _differs(table, old, row):
            yield RowChange(table.name, "changed", old, row, matcher.fields_of(row))
    for index in sorted(set(range(len(before))) - set(pairs.values())):
        yield RowChange(table.name, "gone", before[index], None, matcher.fields_of(before[index]))


def _differs(table: Table, old: Row, new: Row) -> bool:
    return any(old.get(name, field.default) != new.get(name, field.default) for name, field in table.fields.items())


def _shown(cell: object) -> str:
    return "empty" if cell is None else cell if isinstance(cell, str) else quoted(cell)

"""A digest of all that decides which schedules a plan allows, and what they cost."""

import struct
from collections.abc import Iterable, Sequence
from hashlib import blake2b

from lotsched.plan.columns import Row, Table, fields_of

# The frozen time goes with the runs that it keeps, and the first setup counts by what it comes to.
_LEFT_OUT = ("frozen_until", "first_setup")


def fingerprint_of(settings: Row, tables: Iterable[tuple[Table, Sequence[Row]]], derived: Sequence[object]) -> str:
    """A name counts only by where it first occurs, so that renaming changes nothing. A date counts as its hour.

    What came after format 1 counts only where it is used, so a plan keeps its digest when it is migrated.
    """
    digest = blake2b(digest_size=16)
    numbers: dict[str | None, int] = {None: 0}
    blocks: list[tuple[str, type[Row], Sequence[Row]]] = [("", type(settings), [settings])]
    blocks += [(t.name * (t.since > 1), t.row_type, rows) for t, rows in tables if rows or t.since == 1]
    for title, row_type, rows in blocks:
        digest.update(f"{title}{len(rows)} rows".encode())
        for name, field in fields_of(row_type).items():
            if name in _LEFT_OUT or field.column.is_label:
                continue
            cells = [getattr(row, field.attribute) for row in rows]
            if field.column.since > 1:
                if cells.count(field.default) == len(cells):
                    continue
                digest.update(name.encode())
            if field.column.holds == "text":
                cells = [numbers.setdefault(cell, len(numbers)) for cell in cells]
            try:
                digest.update(struct.pack(f"<{len(cells)}d", *cells))
            except struct.error:  # choices, or empty cells
                digest.update(repr([float(cell) if isinstance(cell, int | float) else cell for cell in cells]).encode())
    if any(derived):
        digest.update(repr(derived).encode())
    return digest.hexdigest()

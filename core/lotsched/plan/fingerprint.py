"""A digest of all that decides which schedules a plan allows, and what they cost."""

import struct
from collections.abc import Iterable, Sequence
from hashlib import blake2b

from lotsched.plan.columns import Row, fields_of

# The frozen time goes with the runs that it keeps, and an order's reference is only a label.
_LEFT_OUT = ("frozen_until", "reference")


def fingerprint_of(tables: Iterable[tuple[type[Row], Sequence[Row]]]) -> str:
    """A name counts only by where it first occurs, so that renaming changes nothing. A date counts as its hour."""
    digest = blake2b(digest_size=16)
    numbers: dict[str | None, int] = {None: 0}
    for row_type, rows in tables:
        digest.update(f"{len(rows)} rows".encode())
        for name, field in fields_of(row_type).items():
            if name in _LEFT_OUT:
                continue
            cells = [getattr(row, field.attribute) for row in rows]
            if field.column.holds == "text":
                cells = [numbers.setdefault(cell, len(numbers)) for cell in cells]
            try:
                digest.update(struct.pack(f"<{len(cells)}d", *cells))
            except struct.error:  # choices, or empty cells
                digest.update(repr([float(cell) if isinstance(cell, int | float) else cell for cell in cells]).encode())
    return digest.hexdigest()

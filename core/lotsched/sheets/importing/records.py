"""Rows made from a sheet, and how they join those that the plan has."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from lotsched.plan.columns import Table
from lotsched.plan.limits import MAX_ROWS
from lotsched.plan.wording import counted, listed, quoted
from lotsched.sheets.importing.report import Report, Spot
from lotsched.sheets.importing.values import Faulty

Record = dict[str, Any]


@dataclass
class Records:
    """`numbers` holds the sheet's row number for each row, and `columns` the sheet's column for a field.

    `closed` are the orders that the file shows as no longer open. `skipped` were left out for a fault.
    """

    table: Table
    rows: list[Record]
    numbers: list[int]
    columns: Mapping[str, int | None]
    sheet: str = ""
    closed: list[Record] = field(default_factory=list)
    skipped: list[Record] = field(default_factory=list)

    def spot(self, index: int, name: str | None) -> Spot:
        return Spot(self.numbers[index], self.columns.get(name or ""))


def joined(records: Records, kept: list[Record], report: Report, *, fills_in: bool = False) -> list[Record]:
    """The `kept` rows and then the new ones. With `fills_in`, a new row may add cells that a kept one lacks."""
    table, rows = records.table, list(kept)
    if not table.key:
        _warn_of_repeats(records, kept, report)
        rows += records.rows
    first_seen = {_key(row, table): (index, 0) for index, row in enumerate(kept if table.key else ())}
    for index, row in enumerate(records.rows if table.key else ()):
        place, number = first_seen.setdefault(_key(row, table), (len(rows), records.numbers[index]))
        if place == len(rows) or any(isinstance(row.get(name), Faulty) for name in table.key):
            rows.append(row)
        elif fills_in and not number and all(rows[place].get(name, cell) == cell for name, cell in row.items()):
            rows[place] = rows[place] | row
        else:
            values = [quoted(row[name]) for name in table.key if name in row] or ["0"]
            where = f"row {number}. Change or remove" if number else "the plan. Update or replace the table, or remove"
            message = f"{listed(values)} {'is' if len(values) == 1 else 'are'} already in {where} the duplicate."
            report.refuse(message, records.spot(index, table.key[0]))
    check_size(table, len(rows), report)
    return rows


def check_size(table: Table, size: int, report: Report) -> None:
    if size > (most := table.max_rows or MAX_ROWS):
        report.refuse(f"{table.label} would have {size:,} rows, and takes {counted(most, 'row')}. Remove the rest.")


def _key(row: Record, table: Table) -> tuple[object, ...]:
    cells = (row.get(name, table.fields[name].default) for name in table.key)
    return tuple(cell if isinstance(cell, str | int | float | None) else str(cell) for cell in cells)


def _warn_of_repeats(records: Records, kept: list[Record], report: Report) -> None:
    """Two orders may well be alike, but hardly under one reference, or as the plan has them already."""
    names = list(records.table.fields)
    references = [(row["reference"], row.get("product"), row.get("due")) for row in records.rows if "reference" in row]
    if not kept and len(set(references)) == len(references):
        return
    seen = dict.fromkeys((repr([row.get(name) for name in names]) for row in kept), "a row that the plan has")
    repeats = []
    for index, row in enumerate(records.rows):
        if (key := repr([row.get(name) for name in names])) in seen:
            repeats.append((index, seen[key]))
        elif "reference" in row:
            seen[key] = f"row {records.numbers[index]}"
    if repeats:
        index, original = repeats[0]
        others = f" So it is with {counted(len(repeats) - 1, 'more row')}." * (len(repeats) > 1)
        message = f"This is a duplicate of {original}, and both count.{others} Remove it if that is a mistake."
        report.warn(message, records.spot(index, None))

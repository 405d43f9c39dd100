"""Merges a file's rows into the plan's: what the file does not speak of stays as it is."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from lotsched.plan.wording import counted, listed, quoted
from lotsched.sheets.importing.matching import Matcher
from lotsched.sheets.importing.records import Record, Records, check_size, joined
from lotsched.sheets.importing.report import Report


@dataclass(frozen=True)
class Earlier:
    """What files gave before: the keys of the rows that this file answers for, and the stock that it stated."""

    keys: Collection[str]
    stock: Mapping[str, float]


def merged(
    records: Records, old: list[Record], report: Report, *, syncs: bool, earlier: Earlier | None
) -> list[Record]:
    """The old rows keep their order, and new ones follow. A row that the file shows as closed is removed."""
    table, matcher = records.table, Matcher(records.table, records.columns, old)
    joined(records, [], report)  # for what it says of duplicates
    count, closed = len(records.rows), len(records.closed)
    pairs = matcher.pairs(old, [*records.rows, *records.closed, *records.skipped])
    # A column with nothing in it says nothing. In an update, nor does an empty cell: it was not counted.
    emptied = {name for row in records.rows for name in row} if syncs else set()
    untouched = {"opening_stock"} if _repeats_stock(records, earlier, report) else set()
    rows: list[Record | None] = list(old)
    for index, row in enumerate(records.rows):
        if index not in pairs:
            _refuse_incomplete(records, index, report)
            rows.append(row)
            continue
        before = old[pairs[index]]
        cells = {name: cell for name, cell in (before | row).items() if name in row or name not in emptied}
        for name in untouched:
            cells.pop(name, None)
            cells |= {name: before[name]} if name in before else {}
        if {"rate", "batch_hours"} <= cells.keys() and not any(
            {"rate", "batch_hours"} <= r.keys() for r in (before, row)
        ):
            message = "This routing now has both a rate and a batch time, which add up. If one is outdated, empty it."
            report.warn(message, records.spot(index, None))
        rows[pairs[index]] = cells
    for index in range(count, count + closed):
        if index in pairs:
            rows[pairs[index]] = None
    absent = sorted(set(range(len(old))) - set(pairs.values()))
    gone = {index for index in absent if syncs and _came_from_file(old[index], records, matcher, earlier)}
    for index in gone:
        rows[index] = None
    if staying := [old[index] for index in absent if index not in gone]:
        _tell_of_absent(records, staying, report)
        # An update keeps other files' orders too, so there only those with no reference count as typed in.
        typed = [row for row in staying if syncs or not row.get("reference")]
        _warn_of_twins(typed, [row for index, row in enumerate(records.rows) if index not in pairs], report)
    kept = [row for row in rows if row is not None]
    check_size(table, len(kept), report)
    return kept


def _came_from_file(row: Record, records: Records, matcher: Matcher, earlier: Earlier | None) -> bool:
    """With no record of earlier files, only a missing reference shows that a row was typed in."""
    if earlier:
        return matcher.key(row) in earlier.keys
    return bool(row.get("reference")) or "reference" not in records.columns


def _repeats_stock(records: Records, earlier: Earlier | None, report: Report) -> bool:
    """An item list that gained a row must not put its old stock back over a later count or a roll."""
    stated = earlier.stock if earlier else {}
    again = [row for row in records.rows if "opening_stock" in row and row["name"] in stated]
    repeats = bool(again) and all(row["opening_stock"] == stated[row["name"]] for row in again)
    if repeats:
        report.note("The stock in this file is the same as when it was last read, so the plan keeps its own.")
    return repeats


def _refuse_incomplete(records: Records, index: int, report: Report) -> None:
    row, fields = records.rows[index], records.table.fields
    lacking = [f'"{field.column.label}"' for name, field in fields.items() if field.required and name not in row]
    if records.table.name == "routings" and row.keys().isdisjoint(("rate", "batch_hours")):
        lacking.append('"Rate"')
    if lacking:
        message = (
            f"This row matches none in the plan, and a new one needs {listed(lacking)}. Add that, or remove the row."
        )
        report.refuse(message, records.spot(index, None))


def _tell_of_absent(records: Records, staying: list[Record], report: Report) -> None:
    if any("opening_stock" in row for row in records.rows):
        if stocked := [quoted(row.get("name")) for row in staying if row.get("opening_stock")]:
            report.warn(
                f"Not in the file, so their stock stays as it was: {listed(stocked)}. "
                "If the file leaves out what has run out, set them to 0."
            )
        return
    report.note(f"{records.table.label} keeps {counted(len(staying), 'row')} that the file does not have.")


def _warn_of_twins(typed: list[Record], new: list[Record], report: Report) -> None:
    arrived = {(row.get("product"), row.get("quantity")): row for row in new if row.get("reference")}
    for row in typed:
        product, quantity = row.get("product"), row.get("quantity")
        is_plain = isinstance(product, str) and isinstance(quantity, int | float)
        if is_plain and (twin := arrived.pop((product, quantity), None)):
            report.warn(
                f"{quoted(twin['reference'])} is new, and the plan keeps another row for {quoted(quantity)} of "
                f"{quoted(product)}. If that was typed in ahead of it, remove it, or both count."
            )

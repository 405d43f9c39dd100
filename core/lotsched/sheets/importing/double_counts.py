"""Warns where a file and a roll forward would count the same goods twice.

A roll removes the orders that it takes as delivered, reduces those that it takes as delivered in part, and books
receipts and finished runs into stock. A file that knows nothing of that can bring them back.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from lotsched.plan.wording import listed, quoted
from lotsched.sheets.importing.matching import ORDER_LISTS, Matcher
from lotsched.sheets.importing.merging import Earlier
from lotsched.sheets.importing.records import Record, Records
from lotsched.sheets.importing.report import Report
from lotsched.sheets.importing.target import Target

_CONSEQUENCES = {
    "orders": "If a roll took them as delivered, their goods have left the stock, and now count again. If they have "
    "shipped, remove them. If not, import a stock count as well.",
    "receipts": "If a roll took them as arrived, they are in the stock, and now count again. If they have arrived, "
    "remove them. If not, import a stock count as well.",
}


def warn_of_double_counts(records: Records, target: Target, earlier: Earlier | None, report: Report) -> None:
    if records.table.name in ORDER_LISTS:
        _warn_of_returns(records, target, earlier, report)
    elif counted := {row["name"] for row in records.rows if "opening_stock" in row}:
        _warn_of_reported_runs(counted, target.draft, report)


def _warn_of_returns(records: Records, target: Target, earlier: Earlier | None, report: Report) -> None:
    old = target.draft.get(records.table.name) or []
    dues = {row.get("due") for row in records.rows}
    past = {due for due in dues if _is_past(due, target)}
    if past == dues and len(dues) > 1 and records.table.name == "orders":
        report.warn("Every order is due before the plan starts. Check the column of due dates, and the plan's start.")
    if not old and not earlier:
        return
    matcher, given = Matcher(records.table, records.columns, old), earlier.keys if earlier else ()
    pairs = matcher.pairs(old, records.rows)

    def is_back(index: int, row: Record) -> bool:
        if index not in pairs:
            return row.get("due") in past or matcher.key(row) in given
        before = old[pairs[index]]
        owed = before.get("quantity")
        return isinstance(owed, int | float) and row.get("quantity", 0) > owed and _is_past(before.get("due"), target)

    if back := [row for index, row in enumerate(records.rows) if is_back(index, row)]:
        names = listed(list(dict.fromkeys(quoted(row.get("reference") or row["product"]) for row in back)))
        lead = f"Still open in the file, though overdue or imported before, and gone or smaller in the plan: {names}."
        report.warn(f"{lead} {_CONSEQUENCES[records.table.name]}")
    if target.units.clock is None and earlier and back:
        report.warn("The file's hours count from the plan's start. After a roll, check that they have moved with it.")


def _is_past(due: object, target: Target) -> bool:
    with suppress(ValueError):
        hour = target.table.fields["due"].column.hour_of(due, target.units.clock) if isinstance(due, str) else due
        return isinstance(hour, int | float) and hour <= 0
    return False


def _warn_of_reported_runs(products: set[str], draft: Mapping[str, Any], report: Report) -> None:
    runs = (draft.get("schedule") or {}).get("runs") or ()
    held = {row.get("product") for row in draft.get("receipts") or () if row.get("run") and row.get("step") is None}
    if both := sorted(products & held):
        report.note(
            f"Runs under way hold some {listed([quoted(name) for name in both])}, which is in Receipts. "
            "The count should leave out what is still at the machines, or it counts twice."
        )
    reported = {run["product"] for run in runs if run.get("made") or run.get("finished")}
    if both := sorted(products & reported):
        report.warn(
            f"Runs of {listed([quoted(name) for name in both])} have reported output, which the plan adds to the "
            "opening stock. If the count includes it, it counts twice: roll forward first, and then import the count."
        )

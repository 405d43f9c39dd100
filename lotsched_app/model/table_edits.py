"""Edits of a table as the sections that they change. Rows that stay as they are are shared, not copied."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from lotsched.plan import KINDS, Draft, SavedSchedule
from lotsched.plan.names import NAME_COLUMNS, names_in
from lotsched_app.model.versions import outdated

Row = dict[str, Any]
Cells = Mapping[int, Mapping[str, object]]


def rows_of(draft: Draft, table: str) -> list[Row]:
    return draft.get(table) or []


def filled(row: Mapping[str, Any], cells: Mapping[str, object]) -> Row:
    return {name: value for name, value in {**row, **cells}.items() if value is not None}


def with_cells(rows: Sequence[Row], cells: Cells) -> list[Row]:
    """Cells beyond the last row add rows, unless they are all empty."""
    changed = list(rows)
    for index in sorted(cells):
        if index < len(rows):
            changed[index] = filled(rows[index], cells[index])
        elif added := filled({}, cells[index]):
            changed.append(added)
    return changed


def moved(rows: Sequence[Row], chosen: Collection[int], before: int) -> tuple[list[Row], int]:
    """The chosen rows put together before a row, and where they then begin."""
    above = [row for index, row in enumerate(rows[:before]) if index not in chosen]
    below = [row for index, row in enumerate(rows[before:], before) if index not in chosen]
    return [*above, *(rows[index] for index in sorted(chosen)), *below], len(above)


def first_difference(old: Sequence[Row], new: Sequence[Row]) -> tuple[int, str | None]:
    """The row, and the column too if only one cell of that row differs."""
    for index, (before, after) in enumerate(zip(old, new, strict=False)):
        if before is not after and before != after:
            names = [name for name in before | after if before.get(name) != after.get(name)]
            return index, names[0] if len(names) == 1 else None
    return min(len(old), len(new)), None


def renames(old: Sequence[Row], new: Sequence[Row], column: str) -> dict[str, str]:
    """Names that are gone, each with the one new name that took its place."""
    pairs = {
        (before, after)
        for row, other in zip(old, new, strict=False)
        if isinstance(before := row.get(column), str) and isinstance(after := other.get(column), str)
    }
    were, are = ({name for row in rows if isinstance(name := row.get(column), str)} for rows in (old, new))
    found = [(before, after) for before, after in pairs if before not in are and after not in were]
    return dict(found) if len(dict(found)) == len({after for _, after in found}) == len(found) else {}


def following_renames(
    draft: Draft, schedule: SavedSchedule | None, table: str, column: str, rows: list[Row]
) -> dict[str, Any]:
    """The new rows of a table in which one column was edited, with all that must follow if that renamed something."""
    changes: dict[str, Any] = {table: rows}
    source = next((source for source, place in NAME_COLUMNS.items() if place == (table, column)), None)
    if not source or not (names := renames(rows_of(draft, table), rows, column)):
        return changes
    for other in KINDS[draft["kind"]].TABLES:
        for name, field in other.fields.items():
            if source in field.column.refers_to:
                # A family and a product may share a name, and then the other one still goes by it.
                kept = set(names_in(draft, [also for also in field.column.refers_to if also != source]))
                own = {before: after for before, after in names.items() if before not in kept}
                changes[other.name] = _renamed(changes.get(other.name) or rows_of(draft, other.name), name, own)
    changes["calendar"] = _renamed_calendar(draft.get("calendar") or {}, source, names)
    changes = {name: section for name, section in changes.items() if section}
    old = rows_of(draft, table)
    only_names = len(old) == len(rows) and all(
        row is other or row == other or names.get(str(row.get(column)), "") == other.get(column)
        for row, other in zip(old, rows, strict=True)
    )
    if schedule:
        renamed = _renamed_schedule(schedule, source, names)
        changes["schedule"] = renamed if only_names else outdated(renamed)
    return changes


def _renamed(rows: Sequence[Row], column: str, names: Mapping[str, str]) -> list[Row]:
    return [
        {**row, column: names[value]} if isinstance(value := row.get(column), str) and value in names else row
        for row in rows
    ]


def _renamed_calendar(calendar: Row, source: str, names: Mapping[str, str]) -> Row:
    if source == "resources" and (rows := calendar.get("resource_shifts")):
        return calendar | {"resource_shifts": _renamed(rows, "resource", names)}
    if source == "machines" and (rows := calendar.get("extra_shifts")):
        extras = [
            row | {"machines": [names.get(name, name) if isinstance(name, str) else name for name in machines]}
            if isinstance(machines := row.get("machines"), list)
            else row
            for row in rows
        ]
        return calendar | {"extra_shifts": extras}
    return calendar


def _renamed_schedule(schedule: SavedSchedule, source: str, names: Mapping[str, str]) -> SavedSchedule:
    if source == "machines":
        runs = tuple(run._replace(machine=names[run.machine]) if run.machine in names else run for run in schedule.runs)
        return replace(schedule, runs=runs)
    if source == "products":
        runs = tuple(run._replace(product=names[run.product]) if run.product in names else run for run in schedule.runs)
        stock = schedule.opening_stock and {names.get(name, name): on for name, on in schedule.opening_stock.items()}
        return replace(schedule, runs=runs, opening_stock=stock)
    return schedule

"""Checks that JSON has the shape of a plan, whatever its cells hold. The window can open any draft that passes."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from lotsched.plan.base import FORMAT
from lotsched.plan.calendar import CALENDAR_FIELDS, CALENDAR_TABLES, SHIFT_FIELDS
from lotsched.plan.columns import fields_of
from lotsched.plan.findings import Finding, Place, refusal
from lotsched.plan.kinds import KINDS, Plan
from lotsched.plan.limits import MAX_ROWS
from lotsched.plan.sources import source_findings
from lotsched.plan.units import Display
from lotsched.plan.wording import did_you_mean, listed, quoted

_SECTIONS = (
    *("format", "kind", "name", "description", "settings", "calendar", "display"),
    *("schedule", "scenarios", "sources"),
)


def kind_of(draft: object) -> type[Plan]:
    """Raises `PlanError` if this is no plan that this version can read."""
    if not isinstance(draft, Mapping) or "format" not in draft:
        raise refusal('This is not a LotSched plan: it has no "format" field. Choose a file that LotSched saved.')
    version, kind = draft["format"], draft.get("kind")
    if isinstance(version, int | float) and version > FORMAT:
        raise refusal(f"The plan has format {quoted(version)}, from a newer LotSched. Update LotSched to open it.")
    if isinstance(version, bool) or version not in range(1, FORMAT + 1):
        raise refusal(f'The "format" is {quoted(version)}, which does not exist. Set it to {FORMAT}.')
    if not isinstance(kind, str) or kind not in KINDS:
        raise refusal(f'The "kind" is {quoted(kind or "")}. Set it to {listed(list(KINDS), "or")}.')
    return KINDS[kind]


def structure_findings(draft: Mapping[str, Any], kind: type[Plan]) -> Iterator[Finding]:
    for name, value in draft.items():
        if value is not None and name not in (known := [*_SECTIONS, *(table.name for table in kind.TABLES)]):
            hint = did_you_mean(name, known) or " Remove it."
            yield Finding("error", f"A {kind.kind} plan has no table or field {quoted(name)}.{hint}")
    for name in ("name", "description"):
        if draft.get(name) is not None and not isinstance(draft[name], str):
            yield Finding("error", f"The plan's {name} is {quoted(draft[name])}. Put it in quotes.")
    for name, known_fields in (
        ("settings", fields_of(kind.SETTINGS)),
        ("display", fields_of(Display)),
        ("calendar", CALENDAR_FIELDS),
    ):
        if draft.get(name) is not None:
            yield from _fields(draft[name], known_fields, name, None)
    for table in kind.TABLES:
        yield from _rows(draft.get(table.name), table.fields, table.name)
    if isinstance(calendar := draft.get("calendar"), Mapping):
        yield from _rows(calendar.get("shifts"), SHIFT_FIELDS, "calendar")
        for name, columns in CALENDAR_TABLES.items():
            yield from _rows(calendar.get(name), columns, name)
        if not isinstance(holidays := calendar.get("holidays"), list | None):
            message = f"{quoted(holidays)} is not a list. Put the dates in square brackets."
            yield Finding("error", message, Place("calendar", None, "holidays"))
    if draft.get("format") == 1:
        yield from _newer_than_format_1(draft, kind)
    yield from _scenarios(draft.get("scenarios"), kind)
    yield from source_findings(draft.get("sources"))


def _newer_than_format_1(draft: Mapping[str, Any], kind: type[Plan]) -> Iterator[Finding]:
    """Such a file was written by hand, and its empty changeover cells could be meant either way."""
    remedy = (
        f'needs format {FORMAT}, and the plan has format 1. Set "format" to {FORMAT}, '
        "and write 0 in the empty changeover cells that mean 0."
    )
    calendar = draft["calendar"] if isinstance(draft.get("calendar"), Mapping) else {}
    tables = [table.name for table in kind.TABLES if table.since > 1 and draft.get(table.name)]
    for name in (*tables, *filter(calendar.get, CALENDAR_TABLES)):
        yield Finding("error", f"This table {remedy}", Place(name))
    blocks = [(table.name, table.fields, draft.get(table.name)) for table in kind.TABLES if table.since == 1]
    for table, fields, rows in [("settings", fields_of(kind.SETTINGS), [draft.get("settings")]), *blocks]:
        if not isinstance(rows, list):
            continue
        for name in (name for name, field in fields.items() if field.column.since > 1):
            filled = (at for at, row in enumerate(rows) if isinstance(row, dict) and row.get(name) is not None)
            if (index := next(filled, None)) is not None:
                place = Place(table, None if table == "settings" else index, name)
                yield Finding("error", f"{quoted(rows[index][name])} in {quoted(name)} {remedy}", place)


def _rows(rows: object, known: Collection[str], table: str) -> Iterator[Finding]:
    if rows is None:
        return
    if not isinstance(rows, list):
        yield Finding("error", f"{quoted(rows)} is not a list of rows. Put them in square brackets.", Place(table))
    elif len(rows) > MAX_ROWS:
        yield Finding(
            "error", f"There are {len(rows):,} rows, and the limit is {MAX_ROWS:,}. Split the plan.", Place(table)
        )
    else:
        names = set(known)
        for index, row in enumerate(rows):
            if not (isinstance(row, dict) and names.issuperset(row)):
                yield from _fields(row, known, table, index)


def _fields(row: object, known: Collection[str], table: str, index: int | None) -> Iterator[Finding]:
    if not isinstance(row, Mapping):
        yield Finding(
            "error", f"{quoted(row)} is not a set of fields. Put names and values in braces.", Place(table, index)
        )
        return
    for name, value in row.items():
        if name not in known and value is not None:
            hint = did_you_mean(name, known) or f" Remove it, or use one of: {', '.join(known)}."
            message = f"There is no field {quoted(name)} here (its value is {quoted(value)}).{hint}"
            yield Finding("error", message, Place(table, index, name))


def _scenarios(scenarios: object, kind: type[Plan]) -> Iterator[Finding]:
    faults = list(_rows(scenarios, ("name", "plan"), "scenarios"))
    yield from faults
    if faults or not isinstance(scenarios, list):
        return
    for index, scenario in enumerate(scenarios):
        plan, place = scenario.get("plan"), Place("scenarios", index)
        usable = isinstance(plan, Mapping) and plan.get("kind") == kind.kind and not plan.get("scenarios")
        if not usable or not isinstance(scenario.get("name"), str):
            yield Finding("error", f"A scenario needs a name and a {kind.kind} plan. Correct or remove it.", place)
        else:
            yield from (Finding("error", str(fault), place) for fault in structure_findings(plan, kind))

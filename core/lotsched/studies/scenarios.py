"""Named copies of a plan, each with its schedule, kept inside the plan's file."""

from collections.abc import Iterator, Mapping
from typing import Any

from lotsched.plan import KINDS, Draft, Plan, PlanError, make_plan, migrated
from lotsched.plan.columns import Field, Table, fields_of
from lotsched.plan.wording import counted, quoted
from lotsched.schedule import Result, judge_saved

Scenario = dict[str, Any]


def scenario_of(name: str, draft: Mapping[str, Any], result: Result | None) -> Scenario:
    """`result` must be that of this draft. Without one, the scenario keeps whatever schedule the draft has."""
    plan = {section: value for section, value in draft.items() if section != "scenarios" and value is not None}
    if result and "schedule" not in plan and (saved := result.to_saved()):
        plan["schedule"] = saved.to_dict()
    return {"name": name, "plan": plan}


def free_name(wanted: str, scenarios: list[Scenario]) -> str:
    taken = {scenario["name"] for scenario in scenarios}
    names = (wanted, *(f"{wanted} ({number})" for number in range(2, len(taken) + 3)))
    return next(name for name in names if name not in taken)


def result_of(scenario: Scenario) -> Result | None:
    """Its saved schedule, audited. None if it has none that is up to date, or has bad cells."""
    try:
        plan: Plan = make_plan(scenario["plan"])
        saved = plan.schedule
        if saved is None or saved.out_of_date:
            return None
        return judge_saved(plan, saved)
    except PlanError:
        return None


def differences(base: Draft, other: Draft) -> list[str]:
    """How `other` differs from `base`, a phrase for each setting or table."""
    kind, base, other = KINDS[base["kind"]], migrated(base), migrated(other)
    before, after = base.get("settings") or {}, other.get("settings") or {}
    phrases = [
        f"{field.column.label}: {_shown(field, after)} instead of {_shown(field, before)}"
        for field in fields_of(kind.SETTINGS).values()
        if _cell(field, before) != _cell(field, after)
    ]
    if base.get("calendar") != other.get("calendar"):
        phrases.append("Another calendar")
    for table in kind.TABLES:
        phrases += _table_differences(table, base.get(table.name) or [], other.get(table.name) or [])
    return phrases


def _table_differences(table: Table, before: list[dict[str, Any]], after: list[dict[str, Any]]) -> Iterator[str]:
    if before == after:
        return
    if more := len(after) - len(before):
        yield f"{table.label}: {counted(abs(more), 'row')} {'more' if more > 0 else 'fewer'}"
        return
    if sorted(map(repr, before)) == sorted(map(repr, after)):
        yield f"{table.label}: in another order"
        return
    for field in table.fields.values():
        rows = [row for row in range(len(after)) if _cell(field, before[row]) != _cell(field, after[row])]
        label = f"{table.label}, {field.column.label}"
        if len(rows) == 1:
            yield f"{label} differs in row {rows[0] + 1}"
        elif rows:
            yield f"{label} differs in {counted(len(rows), 'row')}"


def _cell(field: Field, row: Mapping[str, Any]) -> object:
    return field.default if row.get(field.name) is None else row[field.name]


def _shown(field: Field, row: Mapping[str, Any]) -> str:
    value = _cell(field, row)
    return "none" if value is None else field.column.choices.get(str(value)) or quoted(value)

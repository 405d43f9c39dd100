"""Makes a frozen plan from a draft, or says everything that is wrong with it."""

from collections.abc import Mapping
from itertools import islice
from typing import Any

from lotsched.plan.batch import BatchPlan
from lotsched.plan.calendar import CALENDAR_TABLES, Calendar, read_calendar
from lotsched.plan.capacity_checks import never_possible
from lotsched.plan.cells import read_row
from lotsched.plan.columns import Row, Table
from lotsched.plan.findings import PlanError
from lotsched.plan.kind_checks import check_batch, check_parallel, check_wheel
from lotsched.plan.kinds import Plan
from lotsched.plan.limits import MAX_CALENDAR_YEARS
from lotsched.plan.migration import migrated
from lotsched.plan.plant_checks import check_calendar_names
from lotsched.plan.reading import Reading
from lotsched.plan.runs import SavedSchedule
from lotsched.plan.saved_schedule import read_saved_schedule
from lotsched.plan.structure import kind_of, structure_findings
from lotsched.plan.table_checks import check_table
from lotsched.plan.units import WEEKS_A_YEAR, Display, Units
from lotsched.plan.wording import figure
from lotsched.plan.working_time import working_time

_KIND_CHECKS = {"wheel": check_wheel, "parallel": check_parallel, "batch": check_batch}
_MOST_STRUCTURE_FINDINGS = 200


def make_plan(draft: Mapping[str, Any]) -> Plan:
    """A plan from the contents of a plan file. Raises `PlanError` with all the problems at once."""
    kind = kind_of(draft)
    reading = Reading(findings=list(islice(structure_findings(draft, kind), _MOST_STRUCTURE_FINDINGS)))
    misshapen = {finding.place.table for finding in reading.findings if finding.place and not finding.place.column}
    reading.draft = draft = migrated(draft)
    calendar = _read_calendar(reading, draft) if misshapen.isdisjoint(("calendar", *CALENDAR_TABLES)) else None
    reading.clock = working_time(calendar) if calendar else None
    reading.settings = _read_block(reading, kind.SETTINGS, draft, "settings")
    display = _read_block(reading, Display, draft, "display")
    for table in kind.TABLES:
        _read_table(reading, table, draft.get(table.name), table.name in misshapen)
    if not misshapen:
        for table in kind.TABLES:
            check_table(reading, table)
        _KIND_CHECKS[kind.kind](reading)
        _check_calendar_reach(reading)
        check_calendar_names(reading, kind)
    schedule = _read_schedule(reading, draft)
    if reading.findings:
        raise PlanError(reading.findings)
    tables: dict[str, Any] = {name: tuple(rows) for name, rows in reading.rows.items()}
    plan = kind(
        name=draft.get("name") or "",
        description=draft.get("description") or "",
        settings=reading.settings,
        calendar=calendar,
        display=display,
        schedule=schedule,
        scenarios=tuple(draft.get("scenarios") or ()),
        sources=tuple(draft.get("sources") or ()),
        **tables,
    )
    if isinstance(plan, BatchPlan) and (findings := list(never_possible(plan))):
        raise PlanError(findings)
    return plan


def units_of(draft: Mapping[str, Any]) -> Units:
    """The display units and the calendar of a draft, as far as they are usable."""
    reading = Reading()
    calendar = _read_calendar(reading, draft)
    return Units(_read_block(reading, Display, draft, "display"), working_time(calendar) if calendar else None)


def _read_calendar(reading: Reading, draft: Mapping[str, Any]) -> Calendar | None:
    typed = draft.get("calendar")
    if not typed or not isinstance(typed.get("holidays"), list | None):
        return None
    try:
        machines = draft["machines"] if isinstance(draft.get("machines"), list) else []
        return read_calendar(typed, (row for row in machines if isinstance(row, Mapping)))
    except PlanError as error:
        reading.findings += error.findings
        return None


def _read_block(reading: Reading, row_type: type[Row], draft: Mapping[str, Any], name: str) -> Any:
    typed = draft.get(name)
    block, findings = read_row(row_type, typed if isinstance(typed, Mapping) else {}, name, None, reading.clock)
    for finding in findings:
        reading.note(finding)
    return block


def _read_table(reading: Reading, table: Table, typed: Any, misshapen: bool) -> None:
    reading.typed[table.name] = [] if misshapen else typed or []
    rows = reading.rows[table.name] = []
    for index, cells in enumerate(reading.typed[table.name]):
        row, findings = read_row(table.row_type, cells, table.name, index, reading.clock)
        rows.append(row)
        for finding in findings:
            reading.note(finding)


def _read_schedule(reading: Reading, draft: Mapping[str, Any]) -> SavedSchedule | None:
    try:
        return None if draft.get("schedule") is None else read_saved_schedule(draft["schedule"])
    except PlanError as error:
        reading.findings += error.findings
        return None


def _check_calendar_reach(reading: Reading) -> None:
    horizon = reading.settings and reading.settings.horizon_hours
    if reading.clock and horizon and horizon > MAX_CALENDAR_YEARS * WEEKS_A_YEAR * reading.clock.hours_per_week:
        message = f"{figure(horizon)} hours are over {MAX_CALENDAR_YEARS} years of these shifts. Plan for fewer hours."
        reading.refuse("settings", None, "horizon_hours", message)

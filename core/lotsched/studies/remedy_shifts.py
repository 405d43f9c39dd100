"""Extra shifts that a planner would try, and what follows for the plan's hours when one is added."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Any

from lotsched.plan import BatchPlan, Run
from lotsched.plan.calendar import MINUTES_A_DAY, ExtraShift, Shift
from lotsched.plan.columns import Field, fields_of
from lotsched.plan.shop import Shop, shop_of
from lotsched.plan.working_time import Edge, WorkingTime, working_time
from lotsched.schedule.pauses import Pauses
from lotsched.studies.plan_edit import PlanEdit

_SHIFT_MINUTES, _OVERTIME_MINUTES, _LEAST_MINUTES = 8 * 60, 4 * 60, 60
_MOST_OVERTIME_DAYS = 3


def extra_shifts(plan: BatchPlan, machine: str | None, hour: float) -> Iterator[PlanEdit]:
    """A shift on the last day off before an hour, and overtime on the days before it. No machine means all."""
    clock, shop = plan.clock, shop_of(plan)
    assert clock
    calendar, where = clock.calendar, f"on {machine or 'all machines'}"
    pattern = next((row.shift_pattern for row in plan.machines if row.name == machine), None)
    roster = calendar.shifts_of(machine, pattern) if machine else calendar.plant_shifts
    first, last = clock.moment_of(shop.frozen_until), clock.moment_of(max(hour, shop.frozen_until), "end")
    days = [first.date() + timedelta(count) for count in range((last.date() - first.date()).days + 1)]

    def shifts_on(day: date) -> list[Shift]:
        usual = [] if day in calendar.holidays else [shift for shift in roster.weekly if day.weekday() in shift.days]
        return usual + [shift for other, shift in roster.extra if other == day]

    def extra(day: date, start: int, minutes: int) -> ExtraShift:
        shift = Shift((day.weekday(),), start, (start + minutes) % MINUTES_A_DAY)
        return ExtraShift(day, shift, (machine,) if machine else ())

    if days_off := [day for day in days[1:] if not shifts_on(day)]:
        # Of a weekend, the Saturday.
        day = max(day for day in days_off if day - timedelta(1) not in days_off)
        usual = min(roster.weekly, key=lambda shift: shift.start)
        title = f"A {day:%A} shift {where} on {day.day} {day:%b}"
        yield _with_shifts(plan, title, [extra(day, usual.start, min(usual.minutes, _SHIFT_MINUTES))])
    overtime = []
    for day in days:
        ends = max((shift.start + shift.minutes for shift in shifts_on(day)), default=MINUTES_A_DAY)
        resumes = min((shift.start for shift in shifts_on(day + timedelta(1))), default=MINUTES_A_DAY)
        minutes = min(_OVERTIME_MINUTES, MINUTES_A_DAY + resumes - ends)
        begins = datetime.combine(day, time(), clock.zone) + timedelta(minutes=ends)
        if ends < MINUTES_A_DAY and minutes >= _LEAST_MINUTES and first <= begins <= last:
            overtime.append(extra(day, ends, minutes))
    if overtime := overtime[-_MOST_OVERTIME_DAYS:]:
        hours = sum(each.shift.minutes for each in overtime) / 60
        dates = " to ".join(dict.fromkeys(f"{o.day:%a} {o.day.day} {o.day:%b}" for o in (overtime[0], overtime[-1])))
        yield _with_shifts(plan, f"Overtime of {hours:g} h {where} ({dates})", overtime)


def _with_shifts(plan: BatchPlan, title: str, shifts: list[ExtraShift]) -> PlanEdit:
    """The plan's clock gains the new hours, so all that is given in hours must move to keep its date."""
    old = plan.clock
    assert old
    calendar = replace(old.calendar, extra_shifts=(*old.calendar.extra_shifts, *shifts))
    moved, draft = _same_moment(old, working_time(calendar)), plan.to_dict()

    def with_dates_kept(row: dict[str, Any], fields: dict[str, Field]) -> dict[str, Any]:
        hours = [name for name, cell in row.items() if fields[name].column.holds == "moment" and type(cell) is not str]
        return row | {name: moved(row[name], fields[name].column.edge) for name in hours}

    settings = with_dates_kept(draft["settings"], fields_of(plan.SETTINGS))
    if not plan.settings.stock_count_hours:  # which the horizon must be a multiple of
        settings["horizon_hours"] = moved(plan.settings.horizon_hours, "end")
    sections: dict[str, Any] = {"calendar": calendar.to_dict(), "settings": settings}
    for table in plan.TABLES:
        if (rows := [with_dates_kept(row, table.fields) for row in draft.get(table.name, ())]) != draft.get(
            table.name, []
        ):
            sections[table.name] = rows
    if plan.schedule:
        before, after = shop_of(plan), shop_of(PlanEdit(title, sections).applied_to(replace(plan, schedule=None)))
        runs = tuple(_moved_run(run, moved, before, after) for run in plan.schedule.runs)
        sections["schedule"] = replace(plan.schedule.outdated(), runs=runs).to_dict()
    return PlanEdit(title, sections)


def _same_moment(old: WorkingTime, new: WorkingTime) -> Callable[[float, Edge], float]:
    def moved(hour: float, edge: Edge) -> float:
        moment = old.moment_of(hour, edge)
        gained = round(new.hour_of(moment) - old.hour_of(moment), 9)
        return hour + gained if gained else hour

    return moved


def _moved_run(run: Run, moved: Callable[[float, Edge], float], before: Shop, after: Shop) -> Run:
    """It starts when it did, and ends sooner if it can work in the new hours."""
    hours = float(Pauses(before.pauses_of(run.machine)).hours_between(run.start, run.end))
    start = moved(run.start, "start")
    end = Pauses(after.pauses_of(run.machine)).after(start, hours)
    return run._replace(setup_start=moved(run.setup_start, "start"), start=start, end=end)

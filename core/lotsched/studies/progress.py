"""Reports from the floor: how much a run has made, and whether it is finished."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from lotsched.plan import Finding, Plan, PlanError, Run, Schedule, refusal
from lotsched.plan.atomic import FilePath
from lotsched.plan.limits import MAX_NUMBER
from lotsched.plan.wording import counted, quoted
from lotsched.schedule.numbering import numbered
from lotsched.studies.progress_sheets import SheetReport, reports_in

_AnySchedule = TypeVar("_AnySchedule", bound=Schedule)
_MOST_FINDINGS = 50


@dataclass(frozen=True)
class WorkListReports(Generic[_AnySchedule]):
    """The schedule with the new reports of a work list, and their `count`."""

    schedule: _AnySchedule
    count: int
    notes: list[str]


def report(plan: Plan, number: int, made: float | None = None, *, finished: bool = False) -> Plan:
    """The plan with a report on one run of its schedule, in place of any earlier one. Raises `PlanError`.

    `made` is all that the run has made so far. A run that is `finished` with no quantity made what was planned.
    With neither, the report is taken back.
    """
    return replace(plan, schedule=reported(plan, plan.schedule, number, made, finished))


def reported(
    plan: Plan, schedule: _AnySchedule | None, number: int, made: float | None = None, finished: bool = False
) -> _AnySchedule:
    """The same for a schedule that is kept apart from its plan."""
    schedule = _checked(plan, schedule)
    runs = {run.number: run for run in schedule.runs}
    if problem := _unknown_run(schedule, runs, number) or _bad_quantity(made):
        raise refusal(problem)
    return _with(schedule, [runs[number]._replace(made=None if made is None else float(made), finished=finished)])


def read_work_list(plan: Plan, schedule: _AnySchedule | None, path: FilePath) -> WorkListReports[_AnySchedule]:
    """Takes all the reports in an exported workbook or list of runs, or raises `PlanError` with all its problems."""
    schedule = _checked(plan, schedule)
    runs = {run.number: run for run in schedule.runs}
    rows, problems = reports_in(path)
    news: dict[int, SheetReport] = {}
    for row in rows:
        if problem := _unknown_run(schedule, runs, row.number) or _bad_quantity(row.made):
            problems.append(f"{row.where}: {problem}")
        elif not row.may_name(product := runs[row.number].product):
            problems.append(
                f"{row.where}: run {row.number} makes {quoted(product)}, not {quoted(row.product)}. "
                "Check the number, and that the list is of this plan."
            )
        elif (row.made, row.finished) == (runs[row.number].made, runs[row.number].finished):
            continue  # the list of all runs repeats the reports that the plan had
        elif ((first := news.setdefault(row.number, row)).made, first.finished) != (row.made, row.finished):
            problems.append(f"{row.where}: run {row.number} has another report in {first.where}. Empty one of them.")
    if problems:
        raise PlanError([Finding("error", problem) for problem in problems[:_MOST_FINDINGS]])
    changed = [runs[number]._replace(made=row.made, finished=row.finished) for number, row in news.items()]
    notes = []
    if unfinished := sum(not run.finished and (run.made or 0.0) < run.lot for run in changed):
        notes.append(f"Not marked as finished, and so still to be completed: {counted(unfinished, 'run')}.")
    return WorkListReports(_with(schedule, changed), len(changed), notes)


def _checked(plan: Plan, schedule: _AnySchedule | None) -> _AnySchedule:
    if not plan.CAN_PIN:
        raise refusal("Only the runs of a batch plan take reports. Enter the stock on hand instead.")
    if schedule is None:
        raise refusal("There is no schedule to report on. Solve the plan first, and save it with its schedule.")
    return numbered(schedule)


def _unknown_run(schedule: Schedule, runs: dict[int | None, Run], number: int) -> str | None:
    if number in runs:
        return None
    if isinstance(number, int) and 0 < number <= schedule.last_number:
        return (
            f"Run {number} is no longer in the schedule. If it was made, add the run again or correct the opening "
            "stock. Otherwise check the number."
        )
    return f"There is no run {quoted(number)}. Take the number from the work list."


def _bad_quantity(made: float | None) -> str | None:
    if made is None or 0 <= made <= MAX_NUMBER:
        return None
    return f"{quoted(float(made))} cannot have been made. Enter all that the run has made, which is 0 or more."


def _with(schedule: _AnySchedule, changed: Iterable[Run]) -> _AnySchedule:
    by_number = {run.number: run for run in changed}
    return replace(schedule, runs=tuple(by_number.get(run.number, run) for run in schedule.runs))

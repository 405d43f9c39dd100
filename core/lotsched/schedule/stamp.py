"""Ties a saved bound or proof to the plan and the runs that it was found for."""

from hashlib import blake2b
from typing import NamedTuple

from lotsched.plan import Plan, SavedSchedule, Schedule
from lotsched.plan.shop import shop_of
from lotsched.schedule.run_columns import RunColumns

# Raise this when a change to the objective or the rules can make an earlier bound false.
_OBJECTIVE_VERSION = 2


class Standing(NamedTuple):
    """Which parts are as they were when a schedule was saved."""

    same_plan: bool
    same_runs: bool


def stamp_of(plan: Plan, schedule: Schedule) -> str:
    """`SavedSchedule.solved_for`, for a solver's schedule."""
    _, as_restricted, runs = _digests(plan, schedule)
    return f"{as_restricted}-{runs}"


def standing_of(plan: Plan, saved: SavedSchedule) -> Standing:
    """What was proved with nothing pinned or frozen holds whatever is pinned or frozen later, but not the reverse."""
    if saved.solved_for is None or saved.out_of_date:
        return Standing(False, False)
    plan_then, _, runs_then = saved.solved_for.partition("-")
    *plan_now, runs_now = _digests(plan, saved)
    return Standing(plan_then in plan_now, runs_then == runs_now)


def _digests(plan: Plan, schedule: Schedule) -> tuple[str, str, str]:
    """Of the plan with no run kept, of the plan with its kept runs, and of the schedule. Names are in none of them."""
    shop = shop_of(plan)
    kept = RunColumns.of([run for run in schedule.runs if shop.keeps(run)], shop)
    # What was really made changes the problem, where a pin only narrows it.
    facts = [(run.start, run.made, run.made_before) for run in schedule.runs if run.finished or run.is_carried_over]
    figures = sorted(repr([None if cell is None else float(cell) for cell in fact]) for fact in facts)
    free = _digest((_OBJECTIVE_VERSION, plan.fingerprint, *figures))
    restricted = _digest((free, float(shop.frozen_until)), kept) if shop.frozen_until or len(kept.row) else free
    opening = schedule.opening_stock or {}
    wheel = float(schedule.cycle_hours or 0), [float(opening[name]) for name in shop.items if name in opening]
    return free, restricted, _digest(wheel, RunColumns.of(schedule.runs, shop))


def _digest(figures: object, runs: RunColumns | None = None) -> str:
    digest = blake2b(repr(figures).encode(), digest_size=8)
    for column in runs[1:] if runs else ():
        digest.update((column + 0.0).astype("<f8").tobytes())
    return digest.hexdigest()

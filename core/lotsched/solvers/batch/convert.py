"""From a planner's runs to the search's, and back."""

import math
from collections.abc import Iterable
from operator import attrgetter

import numpy as np

from lotsched.plan import HOUR_TOLERANCE, BatchPlan, Run, Schedule
from lotsched.solvers.batch.kernels.layout import GIVEN, Records
from lotsched.solvers.batch.model import Model


def kept_runs(plan: BatchPlan) -> tuple[Run, ...]:
    """The saved runs that a solve must leave as they are."""
    frozen = plan.settings.frozen_until or -math.inf
    runs = plan.schedule.runs if plan.schedule else ()
    return tuple(run for run in runs if run.pinned or run.setup_start < frozen - HOUR_TOLERANCE)


def is_possible(model: Model, run: Run) -> bool:
    """Whether the plan has a routing for a run, and the run's figures are numbers."""
    return (run.product, run.machine) in model.routing_of and run.quantity > 0 and math.isfinite(sum(run[2:6]))


def free_runs(model: Model, runs: Iterable[Run], kept: tuple[Run, ...]) -> list[Run]:
    """The runs that are not kept and that the plan still allows, each with an allowed lot and the hours for it."""
    fixed, free = {run[:6] for run in kept}, []
    limits = dict(zip(model.keys, model.routings[["rate", "step", "least", "most"]].tolist(), strict=True))
    for run in runs:
        if run[:6] not in fixed and is_possible(model, run):
            rate, step, least, most = limits[run.product, run.machine]
            quantity = min(max(math.ceil(run.quantity / step * (1 - 1e-13) - 1e-7) * step, least), most)
            start = run.end - quantity / rate
            free.append(Run(run.machine, run.product, start - (run.start - run.setup_start), start, run.end, quantity))
    return free


def given_runs(model: Model, kept: tuple[Run, ...], others: Iterable[Run] = ()) -> Records:
    """The runs that a search begins with, in order of time."""
    rows = [
        (model.routing_of[run.product, run.machine], run.quantity, run.setup_start, run.start, run.end, pinned)
        for pinned, runs in ((True, kept), (False, free_runs(model, others, kept)))
        for run in runs
        if is_possible(model, run)
    ]
    return np.array(sorted(rows, key=lambda row: row[3]), GIVEN)


def runs_of(model: Model, records: Records) -> list[Run]:
    """The search's own runs."""
    own = records[records["alive"] & ~records["pinned"]][["routing", "begin", "start", "end", "quantity"]]
    return [Run(*model.keys[routing][::-1], *figures) for routing, *figures in own.tolist()]


def written_out(model: Model, runs: Iterable[Run], kept: tuple[Run, ...]) -> Schedule:
    """The runs as a planner would write them: two that follow on without a setup or a pause are one."""
    tidy: list[Run] = []
    for run in sorted(runs, key=attrgetter("machine", "start")):
        if tidy and _can_join(model, tidy[-1], run):
            first = tidy.pop()
            run = first._replace(end=run.end, quantity=first.quantity + run.quantity)
        begin, start, end = (round(hour, 10) + 0.0 for hour in run[2:5])
        tidy.append(Run(run.machine, run.product, begin, start, end, float(f"{run.quantity:.14g}")))
    return Schedule(tuple(sorted((*kept, *tidy), key=attrgetter("start"))))


def _can_join(model: Model, first: Run, second: Run) -> bool:
    """Joining must not hold back a lot, or draw components sooner."""
    if first[:2] != second[:2] or first.machine not in model.shop.keeps_setup or second.start > first.end + 1e-7:
        return False
    product = model.products[model.routing(first)["product"]]
    fits = first.quantity + second.quantity <= model.shop.recipes[first.product, first.machine].max_lot
    return bool(fits and product["continuous"] and not product["uses"])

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


def given_runs(model: Model, kept: tuple[Run, ...], others: Iterable[Run] = ()) -> Records:
    """The kept runs, and those others that the plan still allows, in order of time."""
    rows = []
    fixed = {run._replace(pinned=False) for run in kept}
    free = [run for run in others if run._replace(pinned=False) not in fixed]
    for pinned, runs in ((True, kept), (False, free)):
        for run in runs:
            routing = model.routing_of.get((run.product, run.machine))
            if routing is None or not run.quantity > 0 or not math.isfinite(sum(run[2:6])):
                continue
            quantity = run.quantity
            if not pinned:
                step, least, most = model.routings[["step", "least", "most"]][routing].item()
                quantity = min(max(math.ceil(quantity / step - 1e-7) * step, least), most)
            rows.append((routing, quantity, run.setup_start, run.start, run.end, pinned))
    return np.array(sorted(rows, key=lambda row: row[3]), GIVEN)


def schedule_of(model: Model, records: Records, kept: tuple[Run, ...]) -> Schedule:
    """The search's runs as a planner would write them: two that follow on without a setup or a pause are one."""
    own = records[records["alive"] & ~records["pinned"]]
    own = own[np.lexsort((own["start"], own["machine"]))]
    runs: list[Run] = []
    for routing, begin, start, end, quantity in own[["routing", "begin", "start", "end", "quantity"]].tolist():
        product, machine = model.keys[routing]
        run = Run(machine, product, _tidy(begin), _tidy(start), _tidy(end), float(f"{quantity:.14g}"))
        if runs and _can_join(model, runs[-1], run):
            runs[-1] = runs[-1]._replace(end=run.end, quantity=float(f"{runs[-1].quantity + quantity:.14g}"))
        else:
            runs.append(run)
    return Schedule(tuple(sorted((*kept, *runs), key=attrgetter("start"))))


def _tidy(hour: float) -> float:
    return round(hour, 10) + 0.0


def _can_join(model: Model, first: Run, second: Run) -> bool:
    """Joining must not hold back a lot, or draw components sooner."""
    if first[:2] != second[:2] or first.machine not in model.shop.keeps_setup or second.start > first.end + 1e-8:
        return False
    product = model.products[model.routings["product"][model.routing_of[first.product, first.machine]]]
    fits = first.quantity + second.quantity <= model.shop.recipes[first.product, first.machine].max_lot
    return bool(fits and product["continuous"] and not product["uses"])

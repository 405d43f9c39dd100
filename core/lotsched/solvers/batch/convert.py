"""From a planner's runs to the search's, and back."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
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
        for pinned, runs in ((True, kept), (False, _taking_turns(model, free_runs(model, others, kept))))
        for run in runs
        if is_possible(model, run)
    ]
    return np.array(sorted(rows, key=lambda row: row[3]), GIVEN)


def _taking_turns(model: Model, runs: list[Run]) -> Iterator[Run]:
    """The search lets a product's runs serve its orders one after another. So runs that flow into stock side by side
    are cut at the due dates, where that needs no setup. `written_out` joins them again.
    """
    own = defaultdict(list)
    for run in runs:
        own[run.product].append(run)
    for run in runs:
        beside = (
            [other for other in own[run.product] if other.start < run.end and run.start < other.end]
            if _flows(model, run)
            else []
        )
        if len(beside) > 1:
            rate, step = model.routing(run)[["rate", "step"]].item()
            for due, _ in model.orders[run.product]:
                ready_by = due - model.shop.items[run.product].transport_hours
                quantity = math.floor((ready_by - run.start) * rate / step + 1e-6) * step
                if 0 < quantity < run.quantity - step / 2:
                    cut = run.start + quantity / rate
                    yield run._replace(end=cut, quantity=quantity)
                    run = run._replace(setup_start=cut, start=cut, quantity=run.quantity - quantity)
        yield run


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
    if first[:2] != second[:2] or second.start > first.end + 1e-7 or not _flows(model, first):
        return False
    return first.quantity + second.quantity <= model.shop.recipes[first.product, first.machine].max_lot


def _flows(model: Model, run: Run) -> bool:
    """Whether cutting a run changes nothing: it needs no new setup, holds back no lot and draws no components."""
    if run.machine not in model.shop.keeps_setup:
        return False
    product = model.products[model.routing(run)["product"]]
    return bool(product["continuous"] and not product["uses"])

"""From a planner's runs to the search's rows, and back. In between, a run names its item and has no step."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from operator import attrgetter

import numpy as np

from lotsched.plan import Run, Schedule
from lotsched.solvers.batch.compiled.records import Rows, dtype_of, new_rows
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.model.records import GRACE
from lotsched.solvers.batch.state.records import RECEIPT, GivenRun

# Sums of hours and of lots are written without their rounding noise.
_HOUR_DECIMALS, _QUANTITY_DIGITS = 10, 14
_STEP_ROUNDING = 1e-6


def _is_possible(model: Model, run: Run) -> bool:
    """Whether the plan has a routing for a run, and the run's figures are numbers."""
    figures = run.setup_start + run.start + run.end + run.quantity
    return (run.product, run.machine) in model.routing_of and run.quantity > 0 and math.isfinite(figures)


def free_runs(model: Model, runs: Iterable[Run]) -> list[Run]:
    """The runs that are not kept and that the plan still allows, each with an allowed lot and the hours for it."""
    kept, free = {run[:6] for run in model.kept_runs}, []
    limits = model.routings[["step", "min_run", "max_lot"]].tolist()
    for run in map(model.shop.as_item_run, runs):
        if run[:6] not in kept and not run.has_begun and _is_possible(model, run):
            step, min_run, max_lot = limits[model.routing_of[run.product, run.machine]]
            quantity = min(max(math.ceil(run.quantity / step - _STEP_ROUNDING) * step, min_run), max_lot)
            if not math.isclose(quantity, run.quantity):
                start = run.end - model.shop.recipes[run.product, run.machine].hours(quantity)
                run = run._replace(setup_start=start - (run.start - run.setup_start), start=start)
            if quantity:
                free.append(Run(*run[:5], quantity))
    return free


def given_rows(model: Model, others: Iterable[Run] = ()) -> Rows:
    """The kept runs and some others, for a search to begin with."""
    runs = [(run, True) for run in model.kept_runs if _is_possible(model, run)]
    runs += [(run, False) for run in _cut_at_due_dates(model, free_runs(model, others))]
    cells = [
        (run.quantity, run.setup_start, run.start, run.end, model.routing_of[run.product, run.machine], is_kept)
        for run, is_kept in runs
    ]
    rows = np.array(cells, dtype_of(GivenRun))
    return rows[np.argsort(rows["start"], kind="stable")]


def given_rows_of(runs: Rows) -> Rows:
    """The schedule in a search's table of runs, for another search to begin with."""
    runs = runs[runs["is_alive"] & (runs["routing"] != RECEIPT)]
    rows = new_rows(GivenRun, len(runs))
    for field in dtype_of(GivenRun).names or ():
        rows[field] = runs[field]
    return rows[np.argsort(rows["start"], kind="stable")]


def _cut_at_due_dates(model: Model, runs: list[Run]) -> Iterator[Run]:
    """The search lets a product's lots serve its orders one after another. So runs that flow into stock side by side
    are cut at the due dates, where that needs no setup. `written_out` joins them again.
    """
    by_product = defaultdict(list)
    for run in sorted(runs, key=attrgetter("start")):
        by_product[run.product].append(run)
    order_ends = np.cumsum(model.order_counts)
    for name, own in by_product.items():
        if all(first.end <= second.start + GRACE for first, second in pairwise(own)):
            yield from own
            continue
        p = model.position[name]
        orders = model.orders[order_ends[p] - model.order_counts[p] : order_ends[p]]
        dues = np.unique(orders["time"] - model.products["transport_hours"][p]).tolist()
        for run in own:
            yield from _cut(model, run, dues[bisect_right(dues, run.start) : bisect_left(dues, run.end)])


def _cut(model: Model, run: Run, times: list[float]) -> Iterator[Run]:
    rate, step = model.routing(run)[["rate", "step"]].item()
    for time in times if _can_be_cut(model, run) else ():
        quantity = math.floor((time - run.start) * rate / step + _STEP_ROUNDING) * step
        if 0 < quantity < run.quantity - step / 2:
            cut = run.start + quantity / rate
            yield run._replace(end=cut, quantity=quantity)
            run = run._replace(setup_start=cut, start=cut, quantity=run.quantity - quantity)
    yield run


def runs_of(model: Model, rows: Rows) -> list[Run]:
    """The runs that are not kept."""
    free = rows[~rows["is_kept"]][["routing", "setup_start", "start", "end", "quantity"]]
    return [Run(*model.keys[routing][::-1], *figures) for routing, *figures in free.tolist()]


def written_out(model: Model, runs: Iterable[Run]) -> Schedule:
    """Some runs and the kept ones, as a planner would write them: two that follow on without a setup are one."""
    tidy: list[Run] = []
    for run in sorted(runs, key=attrgetter("machine", "start")):
        if tidy and _can_join(model, tidy[-1], run):
            first = tidy.pop()
            run = first._replace(end=run.end, quantity=first.quantity + run.quantity)
        begin, start, end = (round(hour, _HOUR_DECIMALS) + 0.0 for hour in (run.setup_start, run.start, run.end))
        tidy.append(Run(run.machine, run.product, begin, start, end, float(f"{run.quantity:.{_QUANTITY_DIGITS}g}")))
    return Schedule(tuple(sorted((*model.shop.kept_runs, *map(model.shop.as_plan_run, tidy)), key=attrgetter("start"))))


def _can_join(model: Model, first: Run, second: Run) -> bool:
    if first[:2] != second[:2] or second.start > first.end + GRACE or not _can_be_cut(model, first):
        return False
    return first.quantity + second.quantity <= model.shop.recipes[first.product, first.machine].max_lot


def _can_be_cut(model: Model, run: Run) -> bool:
    """Whether cutting a run changes nothing: it needs no new setup, holds back no lot, and meets no other rule."""
    if run.machine not in model.shop.keeps_setup:
        return False
    product = model.products[model.position[run.product]]
    routing = model.routing(run)
    is_bound = product["inputs"] or product["is_always_priced"] or routing["batch_size"] or not routing["is_plain"]
    return bool(product["is_continuous"] and not is_bound)

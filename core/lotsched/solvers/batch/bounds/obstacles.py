"""Quick proofs that no schedule keeps the rules, each of which names its cause."""

import math
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from functools import cache, partial
from itertools import accumulate
from typing import NamedTuple

from lotsched.plan import BatchPlan, Finding, Place
from lotsched.plan.wording import figure, listed
from lotsched.solvers.batch.bounds.plan_data import PlanData, StopCheck, StoppedError
from lotsched.solvers.batch.bounds.workload import Load, Workload

_MOST_FINDINGS = 20
# Each run may be out by the audit's tolerance, so a lack of under a second proves nothing.
_LEAST_LACK = 2e-4


class _Obstacle(NamedTuple):
    """Few of the findings are shown, so each is worded only on demand."""

    products: Collection[str]
    finding: Callable[[], Finding]


def find_obstacles(plan: BatchPlan, should_stop: StopCheck | None = None) -> list[Finding]:
    """Any finding proves the plan impossible. None proves nothing. If stopped, it returns those found so far."""
    data, obstacles = PlanData(plan, should_stop), list[_Obstacle]()
    if data.has_finished_runs:
        return []
    with suppress(StoppedError):
        workload = Workload(data)
        for obstacle in _products_out_of_reach(data, workload):
            obstacles.append(obstacle)
        for obstacle in _overloads(data, workload, _products_in(obstacles)):
            obstacles.append(obstacle)
    blamed = _products_in(obstacles)

    def is_symptom(products: Collection[str]) -> bool:
        """A stage that cannot keep up seems to need its components impossibly early."""
        users = ([use.product for use in data.users[name]] for name in products)
        return all(any(user in blamed and user not in products for user in own) for own in users)

    causes = [obstacle for obstacle in obstacles if not is_symptom(obstacle.products)] or obstacles
    return [obstacle.finding() for obstacle in causes[:_MOST_FINDINGS]]


def _products_in(obstacles: list[_Obstacle]) -> set[str]:
    return {name for obstacle in obstacles for name in obstacle.products}


def _overloads(data: PlanData, workload: Workload, out_of_reach: set[str]) -> Iterator[_Obstacle]:
    overloaded: list[set[str]] = []
    for load in workload.loads():
        if load.needed <= load.available + _LEAST_LACK:
            continue
        machines = set(load.machines)
        has_overloaded_part = len(machines) > 1 and any(smaller < machines for smaller in overloaded)
        if not has_overloaded_part and (load.available or not out_of_reach.issuperset(load.by_product)):
            overloaded.append(machines)
            yield _Obstacle(load.by_product, partial(_lack_of_hours, data, load))


def _products_out_of_reach(data: PlanData, workload: Workload) -> Iterator[_Obstacle]:
    free_time = cache(partial(_FreeTime, data))
    for name, quantities in workload.to_make.items():
        data.checkpoint()
        if not quantities.any():
            continue
        recipes, first = data.recipes[name], int((quantities > 0).argmax())
        hour = float(workload.hours[first])
        if not recipes:
            yield _Obstacle([name], partial(_not_delivered_in_time, data, name, hour, quantities[first]))
        elif hour <= data.frozen_until:
            lacking = quantities[workload.hours <= data.frozen_until].max()
            yield _Obstacle([name], partial(_needed_too_soon, data, name, hour, lacking))
        elif not data.kept and all(map(data.blocked, recipes)):
            last = hour if data.moves_in_lots(name) else data.horizon
            fits = [(on, _shortest_run(data, name, on), free_time(on).longest(hour, last)) for on in recipes]
            if all(run > room + _LEAST_LACK and room < hour for _, run, room in fits):
                nearest = min(fits, key=lambda fit: fit[1] - fit[2])
                yield _Obstacle([name], partial(_lot_fits_nowhere, data, name, hour, *nearest))


class _FreeTime:
    """The stretches in which a machine can take new work."""

    def __init__(self, data: PlanData, machine: str) -> None:
        blocked = data.blocked(machine)
        self._starts, self._ends = [0.0, *(end for _, end in blocked)], [*(start for start, _ in blocked), data.horizon]
        lengths = (end - start for start, end in zip(self._starts, self._ends, strict=True))
        self._longest_before = list(accumulate(lengths, max, initial=0.0))

    def longest(self, begun_before: float, until: float) -> float:
        """Among those that begin before some hour above 0, and counted only up to a later hour."""
        last = bisect_left(self._starts, begun_before) - 1
        return max(self._longest_before[last], min(self._ends[last], until) - self._starts[last])


def _shortest_run(data: PlanData, name: str, machine: str) -> float:
    """The hours of a product's first run on a machine, setup included."""
    recipe = data.shop.recipes[name, machine]
    hours = max(recipe.hours(data.minimum_lot(name, machine)), recipe.batch_hours)
    return hours + data.first_setup_hours(name, machine)


def _shortage_in_words(data: PlanData, name: str, hour: float, lacking: float) -> str:
    when = data.plan.when(hour + data.items[name].transport_hours)
    return f"{name}{_used_in(data, [name])} is {figure(round(lacking, 2))} short by {when}"


def _not_delivered_in_time(data: PlanData, name: str, hour: float, lacking: float) -> Finding:
    item, when = data.items[name], data.plan.when
    coming = (due for due, _ in data.receipts.get(name, ()) if due > hour + item.transport_hours)
    receipt, buy_from = next(coming, math.inf), math.inf if item.buy_from is None else item.buy_from
    if buy_from < receipt:
        column, reason = "buy_hours", f"cannot be bought before {when(buy_from, 'start')}. Get it sooner"
    elif receipt < math.inf:
        column, reason = "opening_stock", f"its next receipt comes at {when(receipt, 'start')}. Get it sooner"
    else:
        column, reason = "opening_stock", "no machine makes it. Add a receipt or the hours that it takes to buy"
    message = f"{_shortage_in_words(data, name, hour, lacking)}, and {reason}, or move the orders that need it."
    return Finding("error", message, Place("products", item.row, column), hour)


def _needed_too_soon(data: PlanData, name: str, hour: float, lacking: float) -> Finding:
    item = data.items[name]
    remedy = "Raise its opening stock" if name == item.product else "Add its work in progress as a receipt"
    message = (
        f"{_shortage_in_words(data, name, hour, lacking)}, before any new lot can be made and arrive. "
        f"{remedy}, or move the orders that need it."
    )
    return Finding("error", message, Place("products", item.row, "opening_stock"), hour)


def _lot_fits_nowhere(data: PlanData, name: str, hour: float, machine: str, run: float, room: float) -> Finding:
    message = (
        f"The minimum lot of {name} takes {figure(run)} h with its setup, and {machine} is never free for more "
        f"than {figure(room)} h on end by {data.plan.when(hour)}. Allow a smaller lot, or move the downtime."
    )
    return Finding("error", message, Place("downtime"), hour)


def _lack_of_hours(data: PlanData, load: Load) -> Finding:
    one = len(load.machines) == 1
    stock = "open with more stock" if any(data.users[name] for name in load.by_product) else "allow a late cost"
    message = (
        f"{listed(load.machines)} {'lacks' if one else 'together lack'} at least "
        f"{figure(round(load.needed - load.available, 3))} h by {data.plan.when(load.hour)}: "
        f"{load_in_words(data, load)}. Move orders later, add hours or a machine, or {stock}."
    )
    return Finding("error", message, machine_place(data, load.machines[0]), load.hour)


def load_in_words(data: PlanData, load: Load) -> str:
    products = [f"{name} ({figure(round(hours, 3))} h)" for name, hours in load.by_product.items()]
    return (
        f"making {listed(products, most=4)}{_used_in(data, load.by_product)} takes "
        f"{figure(round(load.needed, 3))} h with the fewest setups, and {figure(load.available)} h are free"
    )


def machine_place(data: PlanData, machine: str) -> Place:
    return Place("machines", data.machine_row[machine], "name")


def _product_of(data: PlanData, name: str) -> str:
    return data.items[name].product


def _used_in(data: PlanData, names: Collection[str]) -> str:
    users = list(dict.fromkeys(_product_of(data, use.product) for name in names for use in data.users[name]))
    users = [user for user in users if all(user != _product_of(data, name) for name in names)]
    return f", needed for {listed(users, most=3)}," if users else ""

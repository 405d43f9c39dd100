"""A batch plan, indexed the way that the bounds need it."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from lotsched.plan import HOUR_TOLERANCE, BatchPlan, Run
from lotsched.plan.batch import Component
from lotsched.plan.intervals import merged
from lotsched.plan.shop import Recipe, shop_of
from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.machine_setups import MachineSetups
from lotsched.solvers.batch.bounds.parameters import DEFAULTS, BoundParams

StopCheck = Callable[[], bool]
Span = tuple[float, float]


class StoppedError(Exception):
    """The caller's `should_stop` has said so. It never leaves this package."""


class PlanData:
    """`names` are the items, users before their components. Kept runs are pinned or frozen, and name items too.

    In `recipes`, fixed batches are relaxed to the rate of full ones. The shop has the true recipes.
    Every loop over products, machines or iterations calls `checkpoint`, so that all work can be stopped promptly.
    """

    def __init__(self, plan: BatchPlan, should_stop: StopCheck | None = None, params: BoundParams = DEFAULTS) -> None:
        self.plan, self.params, self._should_stop = plan, params, should_stop
        self.shop = shop = shop_of(plan)
        self.items, self.names, self.frozen_until = shop.items, shop.users_first, shop.frozen_until
        self.horizon = plan.settings.horizon_hours
        self.machine_row = {machine: row for row, machine in enumerate(shop.machines)}
        self.recipes: dict[str, dict[str, Recipe]] = {name: {} for name in self.names}
        self.made_on: dict[str, list[str]] = {machine: [] for machine in shop.machines}
        for (name, machine), recipe in shop.recipes.items():
            self.recipes[name][machine] = _at_full_batches(recipe)
            self.made_on[machine].append(name)
        self.components: dict[str, list[Component]] = {name: [] for name in self.names}
        self.users: dict[str, list[Component]] = {name: [] for name in self.names}
        for use in shop.components:
            self.components[use.product].append(use)
            self.users[use.component].append(use)
        self.kept = [run for run in map(shop.as_item_run, shop.kept_runs) if (run.product, run.machine) in shop.recipes]
        self.kept_of: dict[str, list[Run]] = defaultdict(list)
        self.kept_on: dict[str, list[Run]] = defaultdict(list)
        for run in self.kept:
            self.kept_of[run.product].append(run)
            self.kept_on[run.machine].append(run)
        self.carried_over = {run.product for run in self.kept if run.is_carried_over}
        # A finished run may have made any quantity in its time, so no argument from rates and lot rules holds.
        self.has_finished_runs = any(run.finished for run in self.kept)
        self.receipts: dict[str, list[tuple[float, float]]] = {}
        for name, hour, quantity, _ in sorted(shop.arrivals):
            self.receipts.setdefault(name, []).append((min(hour, self.horizon), quantity))
        self._orders: dict[str, tuple[Floats, Floats]] = {}
        self._setups: dict[str, MachineSetups] = {}
        self._blocked: dict[str, list[Span]] = {}
        self._can_drop_runs: dict[str, bool] = {}

    def checkpoint(self) -> None:
        if self._should_stop is not None and self._should_stop():
            raise StoppedError

    @cached_property
    def has_costs(self) -> bool:
        return (
            any(item.holding_cost or item.late_cost for item in self.items.values())
            or any(recipe.setup.cost or recipe.running_cost for recipe in self.shop.recipes.values())
            or any(row.cost or (row.hours and self.shop.setup_cost_per_hour) for row in self.plan.changeovers)
        )

    def orders(self, name: str) -> tuple[Floats, Floats]:
        """The hours at which a product's orders are needed, in order, and the quantities. Overdue means hour 0."""
        if name not in self._orders:
            own = [self.shop.due_orders[row] for row in self.shop.order_rows.get(name, ())]
            dues = np.clip(np.array([order.due for order in own], dtype=float), 0, self.horizon)
            by_due = np.argsort(dues, kind="stable")
            self._orders[name] = dues[by_due], np.array([order.quantity for order in own], dtype=float)[by_due]
        return self._orders[name]

    def ordered_by(self, name: str, hours: ArrayLike) -> Floats:
        return total_by(*self.orders(name), np.add(hours, 1e-9))

    def supplied_by(self, name: str, hours: ArrayLike) -> Floats:
        """The opening stock and the receipts up to each hour. Infinite once any quantity can be bought."""
        item, hours = self.items[name], np.add(hours, HOUR_TOLERANCE)
        supply = np.full(np.shape(hours), item.opening_stock, dtype=float)
        if name in self.receipts:
            moments, quantities = np.array(self.receipts[name]).T
            supply += total_by(moments, quantities, hours)
        if item.buy_from is not None and item.buy_from <= self.horizon + HOUR_TOLERANCE:
            supply[hours >= item.buy_from] = np.inf
        return supply

    def has_deliveries(self, name: str) -> bool:
        """Whether receipts or purchases add to an item's stock."""
        return name in self.receipts or self.items[name].buy_from is not None

    def runs_at_its_rate(self, name: str) -> bool:
        """Whether every run lasts just its quantity over its rate: it has no pause, and no batch that is part full."""
        for machine in self.recipes[name]:
            recipe = self.shop.recipes[name, machine]
            is_full = not recipe.batch_size or _is_multiple(recipe.lot_multiple, recipe.batch_size)
            if not is_full or self.shop.pauses_of(machine):
                return False
        return True

    def moves_in_lots(self, name: str) -> bool:
        return self.items[name].phases[0].transport == "lot"

    def multiple(self, name: str) -> float:
        """What every lot of a product is a multiple of, or 0."""
        multiples = [recipe.lot_multiple for recipe in self.recipes[name].values()]
        least = 0.0 if name in self.carried_over else min(multiples, default=0.0)
        return least if least and all(_is_multiple(size, least) for size in multiples) else 0.0

    def minimum_lot(self, name: str, machine: str) -> float:
        """The least that one run makes. Runs that share a kept setup may each be under the routing's minimum lot."""
        if name in self.carried_over:
            return 0.0
        recipe = self.recipes[name][machine]
        return max(recipe.lot_multiple, 0.0 if machine in self.shop.keeps_setup else recipe.min_lot)

    def setups(self, machine: str) -> MachineSetups:
        if machine not in self._setups:
            self.checkpoint()
            names, tabulated = self.made_on[machine], machine in self._tabulated_machines
            self._setups[machine] = MachineSetups(
                self.plan, self.shop, machine, names, self.params.setups, tabulated=tabulated
            )
        return self._setups[machine]

    @cached_property
    def _tabulated_machines(self) -> set[str]:
        """The smallest tables first, for as long as they fit."""
        chosen, room = set(), self.params.setups.max_total_cells
        for machine, names in sorted(self.made_on.items(), key=lambda entry: len(entry[1])):
            cells = (len(names) + 1) * len(names)
            if cells <= min(room, self.params.setups.max_cells):
                chosen.add(machine)
                room -= cells
        return chosen

    def can_drop_runs(self, machine: str) -> bool:
        if machine not in self._can_drop_runs:
            blocked = bool(self.blocked(machine))
            self._can_drop_runs[machine] = self.setups(machine).allow_dropping_runs(has_blocked_hours=blocked)
        return self._can_drop_runs[machine]

    def first_setup_hours(self, name: str, machine: str) -> float:
        """The shortest setup that a product's first run on a machine can have."""
        setups = self.setups(machine)
        return float(setups.first[setups.column[name], 0])

    def least_setup_hours(self, name: str, quantities: Floats) -> Floats:
        """The setup hours that making each quantity takes at least: a first setup, and more for the largest lot."""
        recipes = self.recipes[name]
        hours = min(self.first_setup_hours(name, machine) for machine in recipes) * (quantities > 0)
        largest = max(recipe.max_lot for recipe in recipes.values())
        if math.isfinite(largest) and name not in self.carried_over:
            again = min(setups.least[setups.column[name], 0] for setups in map(self.setups, recipes))
            hours = hours + again * np.maximum(np.ceil(quantities / largest - 1e-6) - 1, 0)
        return np.asarray(hours)

    def charged_hours(self, hours: ArrayLike, *, just_after: bool = False) -> Floats:
        """The hours for which a unit is charged if it joins the stock at each of these moments, and stays."""
        left = self.horizon - np.asarray(hours, dtype=float)
        if not (every := self.shop.stock_count_hours):
            return np.asarray(np.clip(left, 0, self.horizon))
        counts = np.floor((left + (-1 if just_after else 1) * HOUR_TOLERANCE) / every) + 1
        return np.asarray(np.clip(counts * every, 0, self.horizon))

    def blocked(self, machine: str) -> list[Span]:
        """What no new run or setup may touch or span, in order and without overlaps. Pauses are not among it."""
        if machine not in self._blocked:
            kept = [(run.start, run.end) for run in self.kept_on[machine]]
            self._blocked[machine] = merged([(0.0, self.frozen_until), *self.shop.downtime_of(machine), *kept])
        return self._blocked[machine]

    def open_hours(self, machine: str, hours: Floats) -> Floats:
        """The hours that a machine has for new work, up to each moment."""
        return hours - hours_within([*self.blocked(machine), *self.shop.pauses_of(machine)], hours)


def _at_full_batches(recipe: Recipe) -> Recipe:
    if not recipe.batch_size:
        return recipe
    return replace(recipe, rate=recipe.batch_size / recipe.hours(recipe.batch_size), batch_size=0.0, batch_hours=0.0)


def _is_multiple(size: float, unit: float) -> bool:
    return size > unit / 2 and abs(math.remainder(size, unit)) < 1e-9 * unit


def total_by(moments: Floats, amounts: Floats, hours: ArrayLike) -> Floats:
    """The sum of the amounts up to and including each hour. `moments` are in order."""
    return np.append(0.0, np.cumsum(amounts))[np.searchsorted(moments, hours, side="right")]


def hours_within(spans: Iterable[Span], hours: Floats) -> Floats:
    """How much of the time before each moment the spans cover."""
    if not (joined := merged(spans)):
        return np.zeros(len(hours))
    starts, ends = np.array(joined).T
    lengths, last = ends - starts, np.maximum(np.searchsorted(starts, hours, side="right") - 1, 0)
    return np.asarray(np.append(0.0, np.cumsum(lengths))[last] + np.clip(hours - starts[last], 0, lengths[last]))

"""A batch plan, indexed the way that the bounds need it."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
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
    """`names` has users before their components. Kept runs are those that are pinned or frozen.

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
            self.recipes[name][machine] = recipe
            self.made_on[machine].append(name)
        self.components: dict[str, list[Component]] = {name: [] for name in self.names}
        self.users: dict[str, list[Component]] = {name: [] for name in self.names}
        for use in shop.components:
            self.components[use.product].append(use)
            self.users[use.component].append(use)
        self.kept = [run for run in shop.kept_runs if (run.product, run.machine) in shop.recipes]
        self.kept_of: dict[str, list[Run]] = defaultdict(list)
        self.kept_on: dict[str, list[Run]] = defaultdict(list)
        for run in self.kept:
            self.kept_of[run.product].append(run)
            self.kept_on[run.machine].append(run)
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
            or any(row.cost for row in self.plan.changeovers)
        )

    def orders(self, name: str) -> tuple[Floats, Floats]:
        """A product's due hours within the horizon, in order, and the quantities."""
        if name not in self._orders:
            own = [self.shop.due_orders[row] for row in self.shop.order_rows.get(name, ())]
            dues = np.minimum(np.array([order.due for order in own], dtype=float), self.horizon)
            by_due = np.argsort(dues, kind="stable")
            self._orders[name] = dues[by_due], np.array([order.quantity for order in own], dtype=float)[by_due]
        return self._orders[name]

    def ordered_by(self, name: str, hours: ArrayLike) -> Floats:
        return total_by(*self.orders(name), np.add(hours, 1e-9))

    def moves_in_lots(self, name: str) -> bool:
        return self.items[name].phases[0].transport == "lot"

    def multiple(self, name: str) -> float:
        """What every lot of a product is a multiple of, or 0."""
        multiples = [recipe.lot_multiple for recipe in self.recipes[name].values()]
        least = min(multiples, default=0.0)
        return least if least and all(abs(math.remainder(size, least)) < 1e-9 * least for size in multiples) else 0.0

    def minimum_lot(self, name: str, machine: str) -> float:
        """The least that one run makes. Runs that share a kept setup may each be under the routing's minimum lot."""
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
        if math.isfinite(largest := max(recipe.max_lot for recipe in recipes.values())):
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
        """When a machine can take no new work, in order and without overlaps."""
        if machine not in self._blocked:
            kept = [(run.start, run.end) for run in self.kept_on[machine]]
            self._blocked[machine] = merged([(0.0, self.frozen_until), *self.shop.downtime_of(machine), *kept])
        return self._blocked[machine]

    def open_hours(self, machine: str, hours: Floats) -> Floats:
        """The hours that a machine has for new work, up to each moment."""
        return hours - hours_within(self.blocked(machine), hours)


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

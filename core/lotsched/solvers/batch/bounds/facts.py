"""A batch plan, looked up the way that the bounds need it."""

import math
from collections import defaultdict
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from lotsched.plan import HOUR_TOLERANCE, BatchPlan, Run, Shop
from lotsched.plan.batch import Component
from lotsched.plan.intervals import merged
from lotsched.plan.shop import Recipe
from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.setup_table import setup_table

_MOST_TO_COMPARE = 80


class Facts:
    """`names` has users before their components. `kept` are the runs that are pinned or frozen."""

    def __init__(self, plan: BatchPlan) -> None:
        self.plan = plan
        self.shop = shop = Shop(plan)
        self.items = shop.items
        self.horizon = plan.settings.horizon_hours
        self.frozen_until = min(plan.settings.frozen_until or 0.0, self.horizon)
        self.names = shop.users_first
        self.recipes: dict[str, dict[str, Recipe]] = {name: {} for name in self.names}
        self.made_on: dict[str, list[str]] = {machine: [] for machine in shop.machines}
        for (name, machine), recipe in shop.recipes.items():
            self.recipes[name][machine] = recipe
            self.made_on[machine].append(name)
        self.parts: dict[str, list[Component]] = {name: [] for name in self.names}
        self.users: dict[str, list[Component]] = {name: [] for name in self.names}
        for use in shop.components:
            self.parts[use.product].append(use)
            self.users[use.component].append(use)
        self.kept = [run for run in shop.kept_runs if (run.product, run.machine) in shop.recipes]
        self.kept_of: dict[str, list[Run]] = defaultdict(list)
        for run in self.kept:
            self.kept_of[run.product].append(run)
        orders = defaultdict(list)
        for order in shop.orders:
            orders[order.product].append((min(order.due, self.horizon), order.quantity))
        self._orders = {name: np.array(sorted(orders[name]), dtype=float).reshape(-1, 2).T for name in self.names}
        self._setups: dict[str, Floats] = {}

    def orders(self, name: str) -> tuple[Floats, Floats]:
        """A product's due hours in order, and the quantities."""
        return self._orders[name][0], self._orders[name][1]

    def ordered_by(self, name: str, hours: ArrayLike) -> Floats:
        dues, quantities = self.orders(name)
        return np.append(0.0, np.cumsum(quantities))[np.searchsorted(dues, np.add(hours, 1e-9), side="right")]

    def moves_in_lots(self, name: str) -> bool:
        return self.items[name].phases[0].transport == "lot"

    def multiple(self, name: str) -> float:
        """What every lot of a product is a multiple of, or 0."""
        multiples = [recipe.lot_multiple for recipe in self.recipes[name].values()]
        least = min(multiples, default=0.0)
        return least if least and all(abs(math.remainder(size, least)) < 1e-9 * least for size in multiples) else 0.0

    def least_lot(self, name: str, machine: str) -> float:
        """The least that one run makes. Runs that share a setup may each be under the least lot."""
        recipe = self.recipes[name][machine]
        return max(recipe.lot_multiple, 0.0 if machine in self.shop.keeps_setup else recipe.min_lot)

    def setups(self, machine: str) -> Floats:
        """Hours and cost by [before, after], in the order of `made_on`. The last row is the machine at hour 0."""
        if machine not in self._setups:
            self._setups[machine] = setup_table(self.plan, self.shop, machine, self.made_on[machine])
        return self._setups[machine]

    def depends_on_order(self, machine: str) -> bool:
        setups = self.setups(machine)
        return bool((setups != setups[-1]).any())

    def can_drop_runs(self, machine: str) -> bool:
        """Whether it is known that taking a run out never makes the next setup too long, or dearer than both were."""
        setups = self.setups(machine)
        if len(setups) > _MOST_TO_COMPARE or (self.closed(machine) and (setups[..., 0] != setups[-1, :, 0]).any()):
            return not self.depends_on_order(machine)
        return bool((setups[:, :, None] + setups[None, :-1] >= setups[:, None] - 1e-12).all())

    def first_setup_hours(self, name: str, machine: str) -> float:
        """The shortest setup that a product's first run on a machine can have."""
        column = self.made_on[machine].index(name)
        return float(np.delete(self.setups(machine)[:, column, 0], column).min())

    def weight_from(self, hours: ArrayLike, *, just_after: bool = False) -> Floats:
        """The hours for which a unit is charged if it joins the stock at each of these moments, and stays."""
        left = self.horizon - np.asarray(hours, dtype=float)
        if not (every := self.shop.stock_count_hours):
            return np.asarray(np.clip(left, 0, self.horizon))
        counts = np.floor((left + (-1 if just_after else 1) * HOUR_TOLERANCE) / every) + 1
        return np.asarray(np.clip(counts * every, 0, self.horizon))

    def closed(self, machine: str) -> list[tuple[float, float]]:
        """When a machine can take no new work, in order and without overlaps."""
        kept = [(run.start, run.end) for run in self.kept if run.machine == machine]
        return merged([(0.0, self.frozen_until), *self.shop.downtime_of(machine), *kept])

    def open_hours(self, machine: str, hours: Floats) -> Floats:
        """The hours that a machine has for new work, up to each moment."""
        return hours - hours_within(self.closed(machine), hours)


def hours_within(spans: Iterable[tuple[float, float]], hours: Floats) -> Floats:
    """How much of the spans lies before each moment."""
    return sum((np.clip(hours - start, 0, max(end - start, 0)) for start, end in spans), np.zeros(len(hours)))

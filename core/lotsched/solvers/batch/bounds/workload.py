"""The hours that each set of machines must work by each moment, against the hours that it has.

The products that only a set of machines can make must fit into its open hours. Each is counted at its fastest rate and
with its fewest setups, so an excess proves that no schedule keeps the rules.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from lotsched.plan import HOUR_TOLERANCE
from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.plan_data import PlanData, hours_within
from lotsched.solvers.batch.bounds.requirements import SHORTAGE_TOLERANCE, requirements_by

MachineSet = frozenset[str]


class Load(NamedTuple):
    """By `hour`, the products that only these `machines` can make take the hours in `by_product`, most first."""

    machines: list[str]
    hour: float
    by_product: dict[str, float]
    available: float

    @property
    def needed(self) -> float:
        return sum(self.by_product.values())


class Workload:
    """`to_make` is what new runs must have made of each product by each of the `hours`."""

    def __init__(self, data: PlanData) -> None:
        self._data = data
        self.hours = _moments_to_test(data)
        self.to_make: dict[str, Floats] = {}
        self._work: dict[str, Floats] = {}
        for name, requirement in requirements_by(data, self.hours).items():
            data.checkpoint()
            left = np.maximum(requirement.finished * (1 - SHORTAGE_TOLERANCE) - self._kept_output(name), 0)
            self.to_make[name] = left
            if left.any() and data.recipes[name]:
                # A new run may follow a kept one, and then need no first setup.
                setups = 0.0 if data.kept_of[name] else data.least_setup_hours(name, left)
                self._work[name] = self._run_hours(name, left) + setups

    def _run_hours(self, name: str, quantities: Floats) -> Floats:
        data = self._data
        machine, *others = recipes = data.recipes[name]
        recipe = data.shop.recipes[name, machine]
        if recipe.batch_size and data.moves_in_lots(name) and not others:
            rounding = SHORTAGE_TOLERANCE * max(data.items[name].opening_stock + quantities[-1], 1.0)
            batches = np.ceil(np.maximum(quantities - rounding, 0) / recipe.batch_size)
            return np.asarray(batches * recipe.batch_hours + quantities / recipe.rate)
        return quantities / max(recipe.rate for recipe in recipes.values())

    def _kept_output(self, name: str) -> Floats | float:
        spans = defaultdict(list)
        for run in self._data.kept_of[name]:
            spans[run.machine].append((run.start, run.end))
        recipes = self._data.recipes[name]
        return sum(recipes[machine].rate * hours_within(own, self.hours) for machine, own in spans.items())

    def loads(self, *, by_share: bool = False) -> Iterator[Load]:
        """Each set at the moment when it lacks the most hours, or else when the share that it needs is highest."""
        data, products_of = self._data, defaultdict(list)
        for name in self._work:
            products_of[frozenset(data.recipes[name])].append(name)
        # Each set is filed under its rarest machine, so that few need a look when the subsets of another are wanted.
        counts, filed = Counter(machine for machines in products_of for machine in machines), defaultdict(list)
        for machines in products_of:
            filed[min(machines, key=lambda machine: (counts[machine], machine))].append(machines)
        open_hours = {}
        for machine in counts:
            data.checkpoint()
            open_hours[machine] = data.open_hours(machine, self.hours)
        for machines in _sets_to_test(products_of, data.params.workload.max_machine_sets):
            data.checkpoint()
            in_order = sorted(machines, key=data.machine_row.__getitem__)
            names = [name for on in in_order for own in filed[on] if own <= machines for name in products_of[own]]
            needed = np.sum([self._work[name] for name in names], axis=0)
            available = np.sum([open_hours[machine] for machine in in_order], axis=0)
            excess = needed / np.maximum(available, 1e-9) if by_share else np.round(needed - available, 4)
            worst = int(np.argmax(np.where(needed > 0, excess, -np.inf)))
            hours = [(name, float(self._work[name][worst])) for name in names if self._work[name][worst]]
            by_product = dict(sorted(hours, key=lambda entry: -entry[1]))
            yield Load(in_order, float(self.hours[worst]), by_product, float(available[worst]))


def _moments_to_test(data: PlanData) -> Floats:
    """When lots must leave their machines for the orders, just before deliveries, and some moments in between."""
    params, moments = data.params.workload, []
    for name in data.shop.order_rows:
        data.checkpoint()
        moments.append(data.orders(name)[0] - data.items[name].transport_hours)
    for name, item in data.items.items():
        if data.has_deliveries(name):
            arrivals = [item.buy_from or 0.0, *(hour for hour, _ in data.receipts.get(name, ()))]
            moments.append(np.array(arrivals) - item.transport_hours - 2 * HOUR_TOLERANCE)
    moments.append(np.linspace(0, data.horizon, params.even_moments + 1 if data.shop.components else 2))
    hours = np.unique(np.clip(np.concatenate(moments), 0, data.horizon))
    most = max(params.max_cells // max(len(data.names), len(data.made_on)), 2)
    return hours if len(hours) <= most else hours[np.linspace(0, len(hours) - 1, most).astype(int)]


def _sets_to_test(sets: Collection[MachineSet], most: int) -> list[MachineSet]:
    """Single machines, the smallest `most` sets of alternatives, and the connected sets. The smallest come first."""

    def size_then_names(machines: MachineSet) -> tuple[int, list[str]]:
        return len(machines), sorted(machines)

    single = [machines for machines in sets if len(machines) == 1]
    several = sorted((machines for machines in sets if len(machines) > 1), key=size_then_names)
    return sorted({*single, *several[:most], *_connected(several)}, key=size_then_names)


def _connected(sets: Collection[MachineSet]) -> set[MachineSet]:
    """The sets, joined wherever they share a machine."""
    joined_with: dict[str, MachineSet] = {}
    for machines in sets:
        touched = {joined_with.get(machine, machines) for machine in machines}
        if touched != {joined_with.get(next(iter(machines)))}:
            union = machines.union(*touched)
            joined_with.update(dict.fromkeys(union, union))
    return set(joined_with.values())

"""The hours that each group of machines must work by each moment, against the hours that it has."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.facts import Facts, hours_within
from lotsched.solvers.batch.bounds.needs import FORGIVEN, needs_by

_MOST_CELLS = 1_000_000
_EVEN_MOMENTS = 120


class Pressure(NamedTuple):
    """By `hour`, the products that only these `machines` can make take the hours in `shares`, most first."""

    machines: list[str]
    hour: float
    shares: dict[str, float]
    available: float

    @property
    def needed(self) -> float:
        return sum(self.shares.values())


class Workload:
    """`to_make` is what new runs must have made of each product by each of the `hours`."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self.hours = hours = _telling_moments(facts)
        self.to_make, self._work = {}, {}
        for name, need in needs_by(facts, hours).items():
            left = need.finished * (1 - FORGIVEN)
            for run in facts.kept_of[name]:
                left = left - facts.recipes[name][run.machine].rate * hours_within([(run.start, run.end)], hours)
            self.to_make[name] = left = np.maximum(left, 0)
            if left.any() and facts.recipes[name]:
                self._work[name] = self._least_hours(name, left)

    def _least_hours(self, name: str, quantities: Floats) -> Floats:
        facts, recipes = self._facts, self._facts.recipes[name]
        running = quantities / max(recipe.rate for recipe in recipes.values())
        if facts.kept_of[name]:
            return running
        first = min(facts.first_setup_hours(name, machine) for machine in recipes)
        largest = max(recipe.max_lot for recipe in recipes.values())
        if math.isfinite(largest):
            again = min(facts.setups(on)[:, facts.made_on[on].index(name), 0].min() for on in recipes)
            running = running + again * np.maximum(np.ceil(quantities / largest - 1e-6) - 1, 0)
        return running + first * (quantities > 0)

    def pressures(self, *, by_share: bool = False) -> Iterator[Pressure]:
        """Each group at the moment when it lacks the most hours, or else when the share that it needs is highest."""
        facts = self._facts
        members = defaultdict(list)
        for name in self._work:
            members[frozenset(facts.recipes[name])].append(name)
        open_hours = {machine: facts.open_hours(machine, self.hours) for machine in facts.made_on}
        for group in sorted({*members, *_linked(list(members))}, key=lambda group: (len(group), sorted(group))):
            names = [name for machines, own in members.items() if machines <= group for name in own]
            needed = np.sum([self._work[name] for name in names], axis=0)
            available = np.sum([open_hours[machine] for machine in group], axis=0)
            strain = needed / np.maximum(available, 1e-9) if by_share else np.round(needed - available, 4)
            worst = int(np.argmax(np.where(needed > 0, strain, -np.inf)))
            shares = {name: float(self._work[name][worst]) for name in names if self._work[name][worst]}
            yield Pressure(
                [machine for machine in facts.made_on if machine in group],
                float(self.hours[worst]),
                dict(sorted(shares.items(), key=lambda share: -share[1])),
                float(available[worst]),
            )


def _telling_moments(facts: Facts) -> Floats:
    """When lots must leave their machines for the orders, and for components some moments in between."""
    dues = np.concatenate([facts.orders(name)[0] - facts.items[name].transport_hours for name in facts.names])
    even = np.linspace(0, facts.horizon, _EVEN_MOMENTS + 1 if facts.shop.components else 2)
    hours = np.unique(np.clip(np.concatenate([dues, even]), 0, facts.horizon))
    most = max(_MOST_CELLS // len(facts.names), 2)
    return hours if len(hours) <= most else hours[np.linspace(0, len(hours) - 1, most).astype(int)]


def _linked(groups: list[frozenset[str]]) -> list[frozenset[str]]:
    """The groups, joined wherever they share a machine."""
    joined: list[frozenset[str]] = []
    for group in groups:
        touching = [other for other in joined if other & group]
        joined = [other for other in joined if not other & group] + [group.union(*touching)]
    return joined

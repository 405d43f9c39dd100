"""A plan of lots that may not be late, put on a grid of time slots and quantity steps that only ever relaxes it.

Rounding. Shift the grid by a random fraction of a slot, and round every moment of a schedule down. Order is kept and
linear costs are kept on average, but a duration may become either of the two whole numbers near it. So the model
allows both. Where lots have no common multiple, the quantity made so far is rounded in the same way.

Surplus. A component stops costing when it is drawn, so a needless run could seem to pay. The model therefore charges
the components of a unit at most half of what the unit itself costs to hold, and not at all in the last lead time.
Then cutting surplus off the front of a run never costs more, and no schedule need make more than is needed.

A component with no lead time or components of its own may be charged up to twice that, if its rent makes up for the
`extra`: at x hours from the horizon the rent still to come must be extra × (x + min(x, L)), where L is the longest run
that a user needs. Rent above the charge does not count. Surplus is then cut with that much rent already in the cost.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.facts import Facts
from lotsched.solvers.batch.bounds.needs import FORGIVEN, Need, needs_by
from lotsched.solvers.batch.bounds.program import Ints

_MOST_STEPS = 1200
_STEPS_WITH_NO_MULTIPLE = 200


class Charge(NamedTuple):
    """Stock costs `rate` an hour up to the hour `until`."""

    rate: float
    until: float


class Product(NamedTuple):
    """All is made in `len(deadlines)` steps. The run that follows the first q of them must end by slot `deadlines[q]`.

    A step costs `at_start` by the slot in which its run starts, and `at_end` by the slot in which it ends. By machine,
    `sizes[n]` has the fewest and most slots that n steps can take. A step is `exact` if it is the lot multiple.
    """

    step: float
    exact: bool
    deadlines: Ints
    at_start: Floats
    at_end: Floats
    sizes: dict[str, NDArray[np.int32]]
    least_steps: dict[str, int]


def covered(facts: Facts) -> list[str]:
    """The products that the model holds. The others are left out, with all that they cost."""
    on_time = [name for name in facts.names if facts.items[name].late_cost is None]
    return [name for name in on_time if facts.moves_in_lots(name) and facts.recipes[name]]


class LotModel:
    """`constant` is the cost of opening stock less that saved by orders. A component has `on_hand` at each slot."""

    def __init__(self, facts: Facts, slot_hours: float) -> None:
        self.facts, self.slots = facts, max(1, round(facts.horizon / slot_hours))
        self.slot_hours = facts.horizon / self.slots
        self.hours = np.linspace(0, facts.horizon, self.slots + 1)
        names = covered(facts)
        self.charges = _charges(facts, set(names))
        needs = needs_by(facts, self.hours, set(names))
        made = [name for name in names if needs[name].finished[-1]]
        components = [name for name in made if any(use.product in made for use in facts.users[name])]
        self.least_rents = {name: self._charge_extra(name, needs) for name in components}
        self.constant = sum(map(self._fixed_cost, names))
        self.products = {name: self._product(name, needs[name].finished) for name in made}
        self.on_hand = {
            name: facts.items[name].opening_stock - facts.ordered_by(name, self.hours) for name in components
        }

    def _charge_extra(self, name: str, needs: dict[str, Need]) -> Floats:
        """Raises a component's charge where it may, and returns the least rent to come at each slot."""
        facts, (rate, until), left = self.facts, self.charges[name], self.facts.horizon - self.hours
        if facts.parts[name] or until < facts.horizon or facts.shop.stock_count_hours:
            return np.zeros(len(left))
        extra = min(facts.items[name].holding_cost - rate, rate)
        self.charges[name] = Charge(rate + extra, until)
        users = [(use.product, recipe) for use in facts.users[name] for recipe in facts.recipes[use.product].values()]
        longest = max(min(needs[user].finished[-1], recipe.max_lot) / recipe.rate for user, recipe in users)
        return np.asarray(extra * (left + np.minimum(left, math.ceil(longest / self.slot_hours) * self.slot_hours)))

    def whole_slots(self, hours: Floats | float) -> NDArray[np.intp]:
        return np.asarray(np.floor(np.divide(hours, self.slot_hours) + 1e-9), dtype=np.intp)

    def _fixed_cost(self, name: str) -> float:
        (rate, until), (dues, quantities) = self.charges[name], self.facts.orders(name)
        after = self.facts.weight_from(until, just_after=True)
        saved = quantities @ np.maximum(self.facts.weight_from(dues) - after, 0)
        return rate * float(self.facts.items[name].opening_stock * (self.facts.horizon - after) - saved)

    def _product(self, name: str, finished: Floats) -> Product:
        facts, total, multiple = self.facts, finished[-1], self.facts.multiple(name)
        exact = bool(multiple) and total / multiple <= _MOST_STEPS
        step = multiple if exact else total / _STEPS_WITH_NO_MULTIPLE
        needed = np.floor(np.maximum.accumulate(finished) / step + FORGIVEN)
        deadlines = np.searchsorted(needed, np.arange(round(total / step)), side="right").astype(np.int32)
        rate, until = self.charges[name]
        own = step * rate * (until - self.hours) / 2
        drawn = np.zeros(self.slots + 1)
        for use in facts.parts[name]:
            rate, until = self.charges[use.component]
            reach = until + use.lead_hours + (facts.shop.stock_count_hours or 0.0)
            drawn += step * use.quantity * rate * np.maximum(reach - self.hours, 0)
        counts, play = np.arange(len(deadlines) + 1), 0 if exact else 1
        sizes, least_steps = {}, {}
        for machine, recipe in facts.recipes[name].items():
            least = self.whole_slots(np.maximum(counts - play, 0) * step / recipe.rate)
            most = -self.whole_slots(-(counts + play) * step / recipe.rate)
            least_steps[machine] = min(
                max(math.ceil(facts.least_lot(name, machine) / step - play - 1e-6), 1), len(counts)
            )
            fits = (counts - play - 1e-6) * step <= recipe.max_lot
            sizes[machine] = np.minimum(np.column_stack([least, most])[fits], self.slots + 1).astype(np.int32)
        return Product(step, exact, deadlines, own - drawn, own, sizes, least_steps)


def _charges(facts: Facts, names: set[str]) -> dict[str, Charge]:
    every = facts.shop.stock_count_hours or 0.0
    charges: dict[str, Charge] = {}
    for name in facts.names:
        rate, until = facts.items[name].holding_cost * (name in names), facts.horizon
        for use in facts.users[name]:
            parts = sum(part.quantity * facts.items[part.component].holding_cost for part in facts.parts[use.product])
            share = min(1.0, charges[use.product].rate / (2 * parts)) if parts else 1.0
            rate = min(rate, share * facts.items[name].holding_cost)
            until = min(until, charges[use.product].until - use.lead_hours - every)
        until = math.floor(until / every + 1e-9) * every if every else until
        charges[name] = Charge(rate, until) if until > 0 else Charge(0.0, 0.0)
    return charges

"""The products that move in lots and may not be late, on a grid of time slots and quantity steps.

Each product makes exactly its net requirement, by its deadlines. Two arguments make that a relaxation.

Rounding. Shift the grid by a random fraction of a slot, and round every moment of a schedule down. The order of events
is kept, and linear costs are kept on average, but a duration may become either of the two whole numbers near it. So
the model allows both. Where lots have no common multiple, the quantity made so far is rounded in the same way.

Surplus. A component stops costing when it is drawn, so a needless run could lower the cost. The model therefore
lowers the holding rate of a unit's components to at most half of the unit's own, and to 0 in the last lead time. Then
cutting surplus off the front of a run never costs more, and some optimum makes only the net requirement.

A component with no lead time or components of its own may keep an `extra` rate, up to as much again, if its inventory
multiplier ν makes up for it: at x hours from the horizon, the sum of ν still to come must be extra × (x + min(x, L)),
where L is the longest run that a user needs, and ν counts only up to the holding rate. The argument for cutting
surplus then holds for the cost with that much of ν in it.

Pauses and batches that are part full make a run last longer than its rate says. Such a run is shortened from the
front, which lowers its own holding cost but draws its components later, so those get a holding rate of 0. Resources,
stores and shelf life are left out.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.plan_data import PlanData
from lotsched.solvers.batch.bounds.requirements import SHORTAGE_TOLERANCE, Requirement, requirements_by
from lotsched.solvers.batch.bounds.slots import slot_count
from lotsched.solvers.lp.program import Ints


class Holding(NamedTuple):
    """Stock costs `rate` an hour up to the hour `until`."""

    rate: float
    until: float


class LotProduct(NamedTuple):
    """All is made in `len(deadlines)` steps. The run that follows the first q of them must end by slot `deadlines[q]`.

    A step costs `at_start` by the slot in which its run starts, and `at_end` by the slot in which it ends. By machine,
    `durations[n]` has the fewest and most slots that n steps can take. A step is `exact` if it is the lot multiple.
    """

    step: float
    exact: bool
    deadlines: Ints
    at_start: Floats
    at_end: Floats
    durations: dict[str, NDArray[np.int32]]
    min_steps: dict[str, int]


def covered_products(data: PlanData) -> list[str]:
    """The products that the model holds. The others are left out, with all that they cost."""
    # With receipts, the net requirement would depend on when the users run.
    on_time = [name for name in data.names if data.items[name].late_cost is None and not data.has_deliveries(name)]
    return [
        name for name in on_time if data.moves_in_lots(name) and data.recipes[name] and name not in data.carried_over
    ]


def slots_for(data: PlanData) -> int:
    """The plan's own grid if it has one that is not too fine, since that needs no rounding."""
    params = data.params.lots
    groups = sum(min(len(names) + 1, data.params.setups.max_groups) for names in data.made_on.values())
    most = max(2, min(params.max_slots, params.max_cells // max(len(data.names), groups)))
    return slot_count(data, most) or most // 2


class LotModel:
    """`constant` is the cost of opening stock less that saved by orders.

    By component and slot edge, `stock_with_no_runs` is the opening stock less the orders, and `unit_charge_floors` is
    the least sum of ν still to come.
    """

    def __init__(self, data: PlanData, slots: int) -> None:
        self.data, self.slots = data, slots
        self.slot_hours = data.horizon / self.slots
        self.hours = np.linspace(0, data.horizon, self.slots + 1)
        names = covered_products(data)
        self.holding = _holding_rates(data, set(names))
        requirements = requirements_by(data, self.hours, set(names))
        made = dict.fromkeys(name for name in names if requirements[name].finished[-1])
        components = [name for name in made if any(use.product in made for use in data.users[name])]
        self.unit_charge_floors = {name: self._add_extra_holding(name, requirements) for name in components}
        self.constant = sum(map(self._fixed_cost, names))
        self.products = {name: self._product(name, requirements[name].finished) for name in made}
        self.stock_with_no_runs = {
            name: data.items[name].opening_stock - data.ordered_by(name, self.hours) for name in components
        }

    def _add_extra_holding(self, name: str, requirements: dict[str, Requirement]) -> Floats:
        """Raises a component's holding rate where it may, and returns the floor on the sum of ν that this needs."""
        self.data.checkpoint()
        data, (rate, until), left = self.data, self.holding[name], self.data.horizon - self.hours
        if data.components[name] or until < data.horizon or data.shop.stock_count_hours:
            return np.zeros(len(left))
        extra = min(data.items[name].holding_cost - rate, rate)
        self.holding[name] = Holding(rate + extra, until)
        users = [(use.product, recipe) for use in data.users[name] for recipe in data.recipes[use.product].values()]
        longest = max(min(requirements[user].finished[-1], recipe.max_lot) / recipe.rate for user, recipe in users)
        return np.asarray(extra * (left + np.minimum(left, math.ceil(longest / self.slot_hours) * self.slot_hours)))

    def whole_slots(self, hours: Floats | float) -> NDArray[np.intp]:
        return np.asarray(np.floor(np.divide(hours, self.slot_hours) + 1e-9), dtype=np.intp)

    def _fixed_cost(self, name: str) -> float:
        self.data.checkpoint()
        (rate, until), (dues, quantities) = self.holding[name], self.data.orders(name)
        after = self.data.charged_hours(until, just_after=True)
        saved = (quantities * np.maximum(self.data.charged_hours(dues) - after, 0)).sum()
        return rate * float(self.data.items[name].opening_stock * (self.data.horizon - after) - saved)

    def _product(self, name: str, finished: Floats) -> LotProduct:
        data, total, multiple = self.data, finished[-1], self.data.multiple(name)
        data.checkpoint()
        params = data.params.lots
        by_machines = math.isqrt(params.max_run_cells // len(data.recipes[name]))
        max_steps = max(1, min(params.max_steps, params.max_total_steps // len(data.names), by_machines))
        exact = bool(multiple) and total / multiple <= max_steps
        step = multiple if exact else total / min(params.steps_with_no_multiple, max_steps)
        needed = np.floor(np.maximum.accumulate(finished) / step + SHORTAGE_TOLERANCE)
        deadlines = np.searchsorted(needed, np.arange(round(total / step)), side="right").astype(np.int32)
        rate, until = self.holding[name]
        own = step * rate * (until - self.hours) / 2
        drawn = np.zeros(self.slots + 1)
        for use in data.components[name]:
            rate, until = self.holding[use.component]
            reach = until + use.lead_hours + (data.shop.stock_count_hours or 0.0)
            drawn += step * use.quantity * rate * np.maximum(reach - self.hours, 0)
        counts, rounding = np.arange(len(deadlines) + 1), 0 if exact else 1
        durations, min_steps = {}, {}
        for machine, recipe in data.recipes[name].items():
            least = self.whole_slots(np.maximum(counts - rounding, 0) * step / recipe.rate)
            most = -self.whole_slots(-(counts + rounding) * step / recipe.rate)
            min_steps[machine] = min(
                max(math.ceil(data.minimum_lot(name, machine) / step - rounding - 1e-6), 1), len(counts)
            )
            fits = (counts - rounding - 1e-6) * step <= recipe.max_lot
            durations[machine] = np.minimum(np.column_stack([least, most])[fits], self.slots + 1).astype(np.int32)
        return LotProduct(step, exact, deadlines, own - drawn, own, durations, min_steps)


def _holding_rates(data: PlanData, names: set[str]) -> dict[str, Holding]:
    every = data.shop.stock_count_hours or 0.0
    holding: dict[str, Holding] = {}
    # By user, what the components in one unit cost to hold.
    contents: dict[str, float] = {}
    for name in data.names:
        data.checkpoint()
        contents[name] = sum(use.quantity * data.items[use.component].holding_cost for use in data.components[name])
        rate, until = data.items[name].holding_cost * (name in names), data.horizon
        for use in data.users[name]:
            parts = contents[use.product]
            share = min(1.0, holding[use.product].rate / (2 * parts)) if parts else 1.0
            rate = min(rate, share * data.items[name].holding_cost) if data.runs_at_its_rate(use.product) else 0.0
            until = min(until, holding[use.product].until - use.lead_hours - every)
        until = math.floor(until / every + 1e-9) * every if every else until
        holding[name] = Holding(rate, until) if until > 0 else Holding(0.0, 0.0)
    return holding

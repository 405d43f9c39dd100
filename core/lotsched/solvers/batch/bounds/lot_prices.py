"""The lot relaxation: each product plans its own lots, and pays for machines and components.

A machine that last ran a product of group g is worth φ_g(t) = Λ(t) + ρ_g(t) at time t, where Λ falls by the price of
each hour, and ρ prices a cheap changeover. A run buys the machine at its setup and sells it at its end. Along any real
sequence these payments add up to at most φ at hour 0, plus what an idle machine can gain. A component in stock has a
rent ν(t) ≥ 0, which its users pay and its own runs earn. So for any prices, the products' cheapest plans less those
totals are a lower bound (Lagrangian relaxation). What the plans use beyond what there is shows how to move the prices.
"""

from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.schedule.machine_rules import downtime_of
from lotsched.solvers.batch.bounds.changeovers import grouped
from lotsched.solvers.batch.bounds.lot_kernels import chain_runs, place_run, price_runs, price_setups
from lotsched.solvers.batch.bounds.lot_model import LotModel

# Key of a price: ("hour", machine) by slot, ("setup", machine) by group and slot edge, or ("rent", component) by slot.
Prices = dict[tuple[str, str], Floats]


class Line:
    """A machine on the grid. With ρ at most `caps`, a run that makes nothing cannot gain by its changeover."""

    def __init__(self, model: LotModel, machine: str) -> None:
        self.column = {name: column for column, name in enumerate(model.facts.made_on[machine])}
        self.group_of, hours, costs = grouped(model.facts.setups(machine))
        self.slots = np.minimum(model.whole_slots(hours), model.slots + 1).T.astype(np.int32, order="C")
        self.costs = costs.T.copy()
        others = np.where(np.arange(len(costs))[:, None] == self.group_of[:-1], np.inf, costs).min(axis=0)
        self.caps = np.full(len(costs), costs.max() if len(costs) > 1 else 0.0)
        np.minimum.at(self.caps, self.group_of[:-1], others)
        self.open = np.ones(model.slots)
        for start, end in downtime_of(model.facts.shop, machine):
            self.open[-model.whole_slots(-start) : model.whole_slots(end)] = 0


class _Route(NamedTuple):
    machine: str
    before: np.ndarray
    terms: tuple[Floats, Floats, Floats, Floats]


class Market:
    """`largest` is the largest lot of each product that has been cheapest so far, in steps."""

    def __init__(self, model: LotModel, largest: dict[str, float]) -> None:
        self.model, self.largest, facts = model, largest, model.facts
        self.lines = {
            machine: Line(model, machine) for machine, names in facts.made_on.items() if model.products.keys() & names
        }
        self._deadlines = {}
        for name, product in model.products.items():
            slots, index = np.unique(product.deadlines, return_inverse=True)
            self._deadlines[name] = slots.astype(np.int32), index.astype(np.int32)
        # Dearer than any plan, and so charged for each slot of downtime that a run would cover.
        self._barrier = 1e3 * sum(
            len(product.deadlines) * (np.abs(product.at_start).max() + np.abs(product.at_end).max())
            for product in model.products.values()
        ) + 1e5 * sum(line.costs.max() for line in self.lines.values())

    def open_up(self, prices: Prices) -> float:
        """Takes new prices, and returns the part of the bound that no product pays. Then `plan` each product."""
        model, total = self.model, self.model.constant
        self.excess: Prices = {}
        self._worth, self._unit_worth = {}, {}
        for machine, line in self.lines.items():
            hourly, setup = prices["hour", machine] * model.slot_hours * line.open, prices["setup", machine]
            worth = _still_to_come(hourly) + setup
            gains = np.diff(worth, axis=1)
            group, slot = gains.argmax(axis=0), np.arange(model.slots)
            idle = gains[group, slot] > 0
            total -= worth[line.group_of[-1], 0] + gains[group, slot][idle].sum()
            self._worth[machine] = worth + self._barrier * _still_to_come(1 - line.open)
            self.excess["hour", machine] = idle - 1.0
            self.excess["setup", machine] = held = np.zeros(setup.shape)
            held[line.group_of[-1], 0] -= 1
            held[group[idle], slot[idle]] += 1
            held[group[idle], slot[idle] + 1] -= 1
        for name, on_hand in model.on_hand.items():
            rent = prices["rent", name] * model.slot_hours
            self._unit_worth[name] = _still_to_come(rent)
            total -= (rent * on_hand[:-1]).sum()
            self.excess["rent", name] = -on_hand[:-1]
        return total

    def plan(self, name: str, *, every_size: bool) -> float:
        """The cost of a product's cheapest lots. Unless it tries `every_size`, that is a guess and no bound."""
        model, product = self.model, self.model.products[name]
        deadlines, deadline_of = self._deadlines[name]
        top, slots = len(deadline_of), model.slots
        most = top if every_size else min(top, int(1.2 * self.largest[name] / product.step) + 2)
        at_start, at_end = product.at_start, product.at_end
        uses = [use for use in model.facts.parts[name] if use.component in self._unit_worth]
        leads = [min(int(model.whole_slots(use.lead_hours)), slots) for use in uses]
        for use, lead in zip(uses, leads, strict=True):
            worth = self._unit_worth[use.component]
            at_start = at_start + product.step * use.quantity * _shifted(worth, -lead)
        travel = min(int(model.whole_slots(model.facts.items[name].transport_hours)), slots)
        if name in self._unit_worth:
            at_end = at_end - product.step * _shifted(self._unit_worth[name], travel)

        runs, routes = np.full((len(product.sizes), len(deadlines), most + 1), np.inf), []
        for table, (machine, sizes) in zip(runs, product.sizes.items(), strict=True):
            line, recipe = self.lines[machine], model.facts.recipes[name][machine]
            column, ready, before = line.column[name], np.empty(slots + 1), np.zeros(slots + 1, np.int32)
            price_setups(self._worth[machine], line.slots[column], line.costs[column], ready, before)
            running = product.step * recipe.running_cost / recipe.rate
            terms = ready, self._worth[machine][line.group_of[column]], at_start, at_end + running
            price_runs(*terms, sizes[: most + 1], deadlines, table)
            table[:, 0] = product.least_steps[machine]
            routes.append(_Route(machine, before, terms))
        came = np.zeros((top + 1, 2), np.int32)
        cost = chain_runs(runs, deadline_of, np.empty(top + 1), came)
        if cost > 1e200:
            return np.inf

        made, largest = top, 0
        while made:
            n, route = came[made].tolist()
            made, largest, (machine, before, terms) = made - n, max(largest, n), routes[route]
            line, column = self.lines[machine], self.lines[machine].column[name]
            start, end = place_run(*terms, n, *product.sizes[machine][n].tolist(), product.deadlines[made])
            begin = start - line.slots[column, before[start]]
            self.excess["hour", machine][begin:end] += 1
            self.excess["setup", machine][before[start], begin] += 1
            self.excess["setup", machine][line.group_of[column], end] -= 1
            for use, lead in zip(uses, leads, strict=True):
                self.excess["rent", use.component][max(start - lead, 0) :] += n * product.step * use.quantity
            if name in self._unit_worth:
                self.excess["rent", name][end + travel :] -= n * product.step
        self.largest[name] = max(0.98 * self.largest.get(name, 0.0), largest * product.step)
        return cost


def _still_to_come(amounts: Floats) -> Floats:
    """The sum of the slots from each edge on."""
    return np.append(np.cumsum(amounts[::-1])[::-1], 0.0)


def _shifted(values: Floats, slots: int) -> Floats:
    """The value so many slots later, or at the nearer end."""
    return values[np.clip(np.arange(len(values)) + slots, 0, len(values) - 1)] if slots else values

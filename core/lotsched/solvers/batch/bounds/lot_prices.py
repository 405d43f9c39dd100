"""The lot relaxation: each product plans its own lots, and pays for machines and components.

A machine that last ran a product of group g is worth φ_g(t) = Λ(t) + ρ_g(t) at time t, where Λ falls by the price of
each hour, and ρ prices a cheap changeover. A run buys the machine at its setup and sells it at its end. Along any real
sequence these payments add up to at most φ at hour 0, plus what an idle machine can gain. A component in stock has a
rent ν(t) ≥ 0, which its users pay and its own runs earn. So for any prices, the products' cheapest plans less those
totals are a lower bound (Lagrangian relaxation). What the plans use beyond what there is shows how to move the prices.
"""

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.lot_line import Line
from lotsched.solvers.batch.bounds.lot_model import LotModel

# Key of a price: ("hour", machine) by slot, ("setup", machine) by group and slot edge, or ("rent", component) by slot.
Prices = dict[tuple[str, str], Floats]


class Market:
    """`worth` is φ by machine, `barriers` adds to it across downtime, and `unit_worth` is the rent still to come.

    The products add what they use to `excess`, and what they draw and supply of components to `taken`.
    """

    def __init__(self, model: LotModel) -> None:
        self.model, facts = model, model.facts
        used = [machine for machine, names in facts.made_on.items() if model.products.keys() & names]
        self.lines = {machine: Line(model, machine) for machine in used}
        dearer_than_any_plan = 1e5 * sum(line.costs.max() for line in self.lines.values()) + 1e3 * sum(
            len(product.deadlines) * (np.abs(product.at_start).max() + np.abs(product.at_end).max())
            for product in model.products.values()
        )
        self.barriers = {on: dearer_than_any_plan * _still_to_come(1 - line.open) for on, line in self.lines.items()}
        self.worth: dict[str, Floats] = {}
        self.unit_worth: dict[str, Floats] = {}
        self.excess = Prices()
        self.taken: dict[str, Floats] = {}

    def open_up(self, prices: Prices) -> float:
        """Takes new prices, raises rents that are too low, and returns the part of the bound that no product pays."""
        model, total = self.model, self.model.constant
        for machine, line in self.lines.items():
            hourly, setup = prices["hour", machine] * model.slot_hours * line.open, prices["setup", machine]
            worth = _still_to_come(hourly) + setup
            gains = np.diff(worth, axis=1)
            group, slot = gains.argmax(axis=0), np.arange(model.slots)
            idle = gains[group, slot] > 0
            total -= worth[line.group_of[-1], 0] + gains[group, slot][idle].sum()
            self.worth[machine] = worth + self.barriers[machine]
            self.excess["hour", machine] = idle - 1.0
            self.excess["setup", machine] = held = np.zeros(setup.shape)
            held[line.group_of[-1], 0] -= 1
            held[group[idle], slot[idle]] += 1
            held[group[idle], slot[idle] + 1] -= 1
        for name, on_hand in model.on_hand.items():
            counted = _still_to_come(np.minimum(prices["rent", name], model.charges[name].rate) * model.slot_hours)
            lacking = np.maximum.accumulate((model.least_rents[name] - counted)[::-1])[::-1]
            prices["rent", name] -= np.diff(lacking) / model.slot_hours
            rent = prices["rent", name] * model.slot_hours
            self.unit_worth[name] = _still_to_come(rent)
            total -= (rent * on_hand[:-1]).sum()
            self.taken[name] = np.zeros(model.slots + 1)
        return total

    def close(self) -> Prices:
        """What the products have used beyond what there is."""
        rents = {("rent", name): (taken.cumsum() - self.model.on_hand[name])[:-1] for name, taken in self.taken.items()}
        return self.excess | rents


def _still_to_come(amounts: Floats) -> Floats:
    """The sum of the slots from each edge on."""
    return np.append(np.cumsum(amounts[::-1])[::-1], 0.0)

"""The Lagrangian dual of the lot-sizing model: the rules that tie products together move into the cost.

    λ(t) ≥ 0     capacity multiplier: a machine does one thing at a time
    ρ_g(t) ≥ 0   changeover multiplier: a setup from group g needs a run of g before it
    ν(t) ≥ 0     inventory multiplier: a component's stock is never negative

A machine that last ran group g has the potential φ_g(t) = ρ_g(t) + the sum of λ from t on. A run is charged φ of its
predecessor's group where its setup begins, and credited φ of its own group where it ends. Along any real sequence
these terms telescope, to at most φ at hour 0 plus what φ can rise while the machine is idle. A unit of a component is
charged the sum of ν from when it is drawn, and credited that from when it arrives; in a real schedule those add up to
at most ν times the stock that there would be with no runs.

So for any multipliers, the optima of the subproblems less those totals are a lower bound. What their solutions use
beyond what there is, is a subgradient.
"""

from enum import Enum, auto

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.lot_sizing.machine import LotMachine
from lotsched.solvers.batch.bounds.lot_sizing.model import LotModel

# The penalty for a slot of downtime, in largest setup costs and in largest holding costs. Any penalty is valid, since
# no real run pays it; these are so high that no subproblem chooses to.
_PENALTY_BY_SETUP, _PENALTY_BY_HOLDING = 1e5, 1e3


class Relaxed(Enum):
    """The kinds of relaxed rule. Their multipliers go by slot; for changeovers, by group and slot edge."""

    CAPACITY = auto()
    CHANGEOVER = auto()
    INVENTORY = auto()


# By kind, and by the name of the machine or component.
Multipliers = dict[tuple[Relaxed, str], Floats]


class LagrangianDual:
    """What the subproblems read, and where they record their solutions.

    By machine, `potential` is φ plus `downtime_penalty`, which falls steeply across downtime so that no run spans it.
    By component, `unit_charge` is the sum of ν from each slot edge on. The subproblems add their use of machines to
    `machine_excess`, and what they draw less what they supply of components to `net_draws`.
    """

    def __init__(self, model: LotModel) -> None:
        self.model, self.machines = model, dict[str, LotMachine]()
        for name, products in model.data.made_on.items():
            model.data.checkpoint()
            if any(product in model.products for product in products):
                self.machines[name] = LotMachine(model, name)
        penalty = _PENALTY_BY_SETUP * sum(machine.setup_costs.max() for machine in self.machines.values())
        penalty += _PENALTY_BY_HOLDING * sum(
            len(product.deadlines) * (np.abs(product.at_start).max() + np.abs(product.at_end).max())
            for product in model.products.values()
        )
        self.downtime_penalty = {name: penalty * _tail_sums(1 - on.open) for name, on in self.machines.items()}
        self.potential: dict[str, Floats] = {}
        self.unit_charge: dict[str, Floats] = {}
        self.machine_excess = Multipliers()
        self.net_draws: dict[str, Floats] = {}

    def set_multipliers(self, multipliers: Multipliers) -> float:
        """Returns the part of the bound that is in no subproblem. It raises any ν that is under the model's floor."""
        model, total = self.model, self.model.constant
        for name, machine in self.machines.items():
            model.data.checkpoint()
            changeover = multipliers[Relaxed.CHANGEOVER, name]
            potential = _tail_sums(multipliers[Relaxed.CAPACITY, name] * model.slot_hours * machine.open) + changeover
            rises = np.diff(potential, axis=1)
            group, slot = rises.argmax(axis=0), np.arange(model.slots)
            idle = rises[group, slot] > 0
            total -= potential[machine.group_of[-1], 0] + rises[group, slot][idle].sum()
            self.potential[name] = potential + self.downtime_penalty[name]
            self.machine_excess[Relaxed.CAPACITY, name] = idle - 1.0
            self.machine_excess[Relaxed.CHANGEOVER, name] = balance = np.zeros(changeover.shape)
            balance[machine.group_of[-1], 0] -= 1
            balance[group[idle], slot[idle]] += 1
            balance[group[idle], slot[idle] + 1] -= 1
        for name, stock in model.stock_with_no_runs.items():
            model.data.checkpoint()
            inventory = multipliers[Relaxed.INVENTORY, name]
            counted = _tail_sums(np.minimum(inventory, model.holding[name].rate) * model.slot_hours)
            lacking = np.maximum.accumulate((model.unit_charge_floors[name] - counted)[::-1])[::-1]
            inventory -= np.diff(lacking) / model.slot_hours
            by_slot = inventory * model.slot_hours
            self.unit_charge[name] = _tail_sums(by_slot)
            total -= (by_slot * stock[:-1]).sum()
            self.net_draws[name] = np.zeros(model.slots + 1)
        return float(total)

    def subgradient(self) -> Multipliers:
        """Once every subproblem is solved."""
        stocks = self.model.stock_with_no_runs
        shortages = {
            (Relaxed.INVENTORY, name): (draws.cumsum() - stocks[name])[:-1] for name, draws in self.net_draws.items()
        }
        return self.machine_excess | shortages


def _tail_sums(amounts: Floats) -> Floats:
    """The sum of the slots from each edge on."""
    return np.append(np.cumsum(amounts[::-1])[::-1], 0.0)

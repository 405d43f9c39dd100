"""A machine in the lot relaxation."""

import numpy as np

from lotsched.solvers.batch.bounds.changeovers import grouped
from lotsched.solvers.batch.bounds.lot_model import LotModel


class Line:
    """`slots` and `costs` go by [product after, group before]. `open` is 0 in the slots that are all downtime.

    Cutting and rounding leave runs that make nothing. Unless those can be dropped, `caps` on ρ keep them from gaining.
    """

    def __init__(self, model: LotModel, machine: str) -> None:
        self.column = {name: column for column, name in enumerate(model.facts.made_on[machine])}
        self.can_drop_runs = model.facts.can_drop_runs(machine)
        self.group_of, hours, costs = grouped(model.facts.setups(machine), apart=model.facts.depends_on_order(machine))
        self.slots = np.minimum(model.whole_slots(hours), model.slots + 1).T.astype(np.int32, order="C")
        self.costs = costs.T.copy()
        others = np.where(np.arange(len(costs))[:, None] == self.group_of[:-1], np.inf, costs).min(axis=0)
        self.caps = np.full(len(costs), costs.max() if len(costs) > 1 else 0.0)
        if not self.can_drop_runs:
            np.minimum.at(self.caps, self.group_of[:-1], others)
        self.open = np.ones(model.slots)
        for start, end in model.facts.shop.downtime_of(machine):
            self.open[-model.whole_slots(-start) : model.whole_slots(end)] = 0

    def is_alone(self, name: str) -> bool:
        """Whether a product is a group of its own."""
        return bool(np.count_nonzero(self.group_of == self.group_of[self.column[name]]) == 1)

"""A machine on the grid of the lot-sizing model."""

import numpy as np

from lotsched.solvers.batch.bounds.lot_sizing.model import LotModel


class LotMachine:
    """`setup_slots` and `setup_costs` go by [product after, group before]. `open` is 0 in slots that are all downtime.

    `caps` limits each group's changeover multiplier. Removing surplus and rounding can leave runs that make nothing,
    which the subproblems do not list. Unless such runs can be dropped, the cap is the least cost of a changeover into
    the group, so that an empty run could gain nothing.
    """

    def __init__(self, model: LotModel, machine: str) -> None:
        data, setups = model.data, model.data.setups(machine)
        self.column, self.can_drop_runs = setups.column, data.can_drop_runs(machine)
        self.group_of, hours, costs = setups.groups_for_runs()
        self.setup_slots = np.minimum(model.whole_slots(hours), model.slots + 1).T.astype(np.int32, order="C")
        self.setup_costs = costs.T.copy()
        self._group_sizes = np.bincount(self.group_of)
        self.caps = np.full(len(costs), costs.max() if len(costs) > 1 else 0.0)
        if not self.can_drop_runs:
            from_others = np.where(np.arange(len(costs))[:, None] == self.group_of[:-1], np.inf, costs).min(axis=0)
            np.minimum.at(self.caps, self.group_of[:-1], from_others)
        self.open = np.ones(model.slots)
        starts, ends = np.array(data.shop.downtime_of(machine)).reshape(-1, 2).T
        for first, stop in zip((-model.whole_slots(-starts)).tolist(), model.whole_slots(ends).tolist(), strict=True):
            self.open[first:stop] = 0

    def is_own_group(self, name: str) -> bool:
        return bool(self._group_sizes[self.group_of[self.column[name]]] == 1)

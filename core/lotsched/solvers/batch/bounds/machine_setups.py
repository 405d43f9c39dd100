"""A machine's setups as the bounds use them. Making a setup shorter or cheaper only relaxes a plan."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotsched.plan import BatchPlan, Shop
from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.parameters import SetupParams
from lotsched.solvers.batch.setup_table import setup_floors, setup_table


class SetupGroups(NamedTuple):
    """Predecessors after which all setups are equal form a group.

    `hours` and `costs` go by [group before, product after]. `group_of` goes by the rows of the table that was grouped.
    """

    group_of: NDArray[np.intp]
    hours: Floats
    costs: Floats


class MachineSetups:
    """`table` has hours and cost by [before, after]; its last row is the machine at hour 0.

    A machine with too many products has no table, only a floor for each product. `first` has, by product, the least
    hours and cost of its first setup on the machine, and `least` those of any setup, repeats included.
    """

    def __init__(
        self, plan: BatchPlan, shop: Shop, machine: str, names: list[str], params: SetupParams, *, tabulated: bool
    ) -> None:
        self.column = {name: column for column, name in enumerate(names)}
        self.keeps_setup, self._params = machine in shop.keeps_setup, params
        self.table = table = setup_table(plan, shop, machine, names) if tabulated else None
        if table is None:
            self.first = setup_floors(plan, shop, machine, names)
            carries_on = self.keeps_setup or machine in shop.setup_left
            if carries_on and (current := shop.set_up_for[machine]) in self.column:
                self.first[self.column[current]] = 0.0
            self.least = np.zeros_like(self.first) if self.keeps_setup else self.first
        else:
            self.first, self.least = _without_repeats(table).min(axis=0), table.min(axis=0)

    @cached_property
    def depend_on_order(self) -> bool:
        return self.table is None or bool((self.table != self.table[-1]).any())

    def distinct_hours(self) -> list[float]:
        return list(np.unique((self.first if self.table is None else self.table)[..., 0]).tolist())

    def allow_dropping_runs(self, *, has_blocked_hours: bool) -> bool:
        """Whether it is known that removing a run never makes the next setup longer or dearer than both were.

        That is the triangle inequality. Beside downtime even a setup that obeys it may not fit, so there the hours
        must not depend on the order at all.
        """
        table = self.table
        if table is None or len(table) > self._params.max_rows_for_triangle_test:
            return not self.depend_on_order
        if has_blocked_hours and (table[..., 0] != table[-1, :, 0]).any():
            return False
        return bool((table[:, :, None] + table[None, :-1] >= table[:, None] - 1e-12).all())

    def groups_for_runs(self) -> SetupGroups:
        """For a model in which each run has a setup. Where the order matters, each of a few products is a group."""
        if self.table is None:
            return _one_group(self.least, len(self.column) + 1)
        if self.depend_on_order and len(self.table) <= self._params.max_groups:
            return SetupGroups(np.arange(len(self.table)), self.table[..., 0], self.table[..., 1])
        return grouped(self.table, self._params.max_groups)

    def groups_for_changes(self) -> SetupGroups:
        """For a model that carries a kept setup along. It needs no free repeat, which would prevent any grouping."""
        if (table := self.table) is None:
            return _one_group(self.first, len(self.column) + 1)
        if self.keeps_setup:
            table, own = _without_repeats(table), np.arange(len(self.column))
            table[own, own] = table[:-1].min(axis=0) if len(own) > 1 else table[-1]
        return grouped(table, self._params.max_groups)


def grouped(table: Floats, max_groups: int) -> SetupGroups:
    """Too many groups become one, with the least hours and cost of any."""
    groups: dict[bytes, int] = {}
    group_of = np.array([groups.setdefault(row.tobytes(), len(groups)) for row in table])
    if len(groups) > max_groups:
        return _one_group(table.min(axis=0), len(table))
    distinct = table[np.unique(group_of, return_index=True)[1]]
    return SetupGroups(group_of, distinct[..., 0].copy(), distinct[..., 1].copy())


def _one_group(setups: Floats, predecessors: int) -> SetupGroups:
    return SetupGroups(np.zeros(predecessors, np.intp), setups[None, :, 0].copy(), setups[None, :, 1].copy())


def _without_repeats(table: Floats) -> Floats:
    table, own = table.copy(), np.arange(table.shape[1])
    table[own, own] = np.inf
    return table

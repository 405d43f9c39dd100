"""Every changeover of a machine as one table. `Shop.setup` gives the same, a pair at a time."""

from collections import defaultdict
from itertools import product

import numpy as np
from numpy.typing import NDArray

from lotsched.plan import BatchPlan, Shop


def setup_table(plan: BatchPlan, shop: Shop, machine: str, names: list[str]) -> NDArray[np.float64]:
    """Hours and cost by [before, after]. The last row is the machine as the plan finds it."""
    sources = [*names, shop.set_up_for[machine]]
    table = np.empty((len(sources), len(names), 2))
    table[:] = np.array([shop.recipes[name, machine].setup for name in names]).reshape(-1, 2)
    by_name: dict[str | None, list[int]] = defaultdict(list)
    by_family: dict[str | None, list[int]] = defaultdict(list)
    for index, name in enumerate(sources):
        if name is not None:
            by_name[name].append(index)
            by_family[shop.items[name].family].append(index)
    # From the least specific rows to the most, so that the last one written wins.
    for on in (None, machine):
        rows = [row for row in plan.changeovers if row.machine == on]
        for befores, afters, row in product((by_family, by_name), (by_family, by_name), rows):
            if row.before in befores and row.after in afters:
                columns = [index for index in afters[row.after] if index < len(names)]
                for before in befores[row.before]:
                    table[before, columns] = row.hours, row.cost
    if machine in shop.keeps_setup:
        for index, name in enumerate(names):
            table[by_name[name], index] = 0.0
    return table

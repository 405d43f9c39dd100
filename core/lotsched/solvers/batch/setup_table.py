"""Every changeover of a machine as one table. `Shop.setup` gives the same, a pair at a time."""

from collections import defaultdict
from itertools import product

import numpy as np
from numpy.typing import NDArray

from lotsched.plan import BatchPlan, Shop


def setup_table(plan: BatchPlan, shop: Shop, machine: str, names: list[str]) -> NDArray[np.float64]:
    """Hours and cost by [before, after]. The last row is the machine as the plan finds it."""
    table, rows = short_setup_table(plan, shop, machine, names)
    table = table[[*rows, -1]]
    if machine in shop.keeps_setup:
        table[np.arange(len(names)), np.arange(len(names))] = 0.0
    return table


def short_setup_table(
    plan: BatchPlan, shop: Shop, machine: str, names: list[str]
) -> tuple[NDArray[np.float64], list[int]]:
    """A table in which products that no changeover tells apart share a row, and the row of each product.

    So it does not show that a machine that keeps its setup needs none for the same product again, except in its last
    row, which is the machine as the plan finds it.
    """
    changeovers = [row for row in plan.changeovers if row.machine in (None, machine)]
    named = {row.before for row in changeovers}
    first = shop.set_up_for[machine]
    kinds: dict[tuple[str | None, ...], int] = {}
    keys = [tuple(key if key in named else None for key in (name, shop.items[name].family)) for name in names]
    rows = [kinds.setdefault(key, len(kinds)) for key in keys]
    sources = _positions([*kinds, (first, shop.items[first].family if first else None)])
    targets = _positions([(name, shop.items[name].family) for name in names])
    table = np.empty((len(kinds) + 1, len(names), 2))
    table[:] = np.array([shop.recipes[name, machine].setup for name in names]).reshape(-1, 2)
    # From the least specific rows to the most, so that the last one written wins.
    for on, befores, afters in product((None, machine), sources, targets):
        for row in changeovers:
            if row.machine == on and row.before in befores and row.after in afters:
                for before in befores[row.before]:
                    table[before, afters[row.after]] = row.hours, row.cost
    if machine in shop.keeps_setup and first in names:
        table[-1, names.index(first)] = 0.0
    return table, rows


def _positions(keys: list[tuple[str | None, ...]]) -> list[dict[str | None, list[int]]]:
    """Where each family stands in a list of (name, family), and where each name does."""
    by_family, by_name = defaultdict(list), defaultdict(list)
    for index, (name, family) in enumerate(keys):
        by_name[name].append(index)
        by_family[family].append(index)
    return [by_family, by_name]

"""Runs as arrays, so that a hundred thousand of them are audited in a blink."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotsched.plan import Run, Shop
from lotsched.schedule.curve import Floats

Indices = NDArray[np.intp]


class RunColumns(NamedTuple):
    """`row` is a run's position in its schedule. `machine` and `product` index the shop's machines and items.

    They are -1 if unknown.
    """

    row: Indices
    machine: Indices
    product: Indices
    setup_start: Floats
    start: Floats
    end: Floats
    quantity: Floats
    load: Floats

    @staticmethod
    def of(runs: Sequence[Run], shop: Shop) -> "RunColumns":
        """The runs in the order of their starts."""
        if any(run.step is not None for run in runs):
            runs = [shop.as_item_run(run) for run in runs]
        machines, products, *numbers = list(zip(*runs, strict=True))[:7] or [()] * 7
        machine_rows = {name: row for row, name in enumerate(shop.machines)}
        product_rows = {name: item.index for name, item in shop.items.items()}
        columns = RunColumns(
            np.arange(len(runs)),
            np.array([machine_rows.get(name, -1) for name in machines], dtype=np.intp),
            np.array([product_rows.get(name, -1) for name in products], dtype=np.intp),
            *(np.array(column, dtype=np.float64) for column in numbers),
        )
        return columns.take(np.argsort(columns.start, kind="stable"))

    def take(self, which: Indices | NDArray[np.bool_]) -> "RunColumns":
        return RunColumns._make(column[which] for column in self)

    def split_by(self, keys: Indices, groups: int) -> list["RunColumns"]:
        """The runs of each key from 0 up to `groups`, still in order."""
        order = np.argsort(keys, kind="stable")
        edges, grouped = np.searchsorted(keys[order], np.arange(groups + 1)).tolist(), self.take(order)
        return [RunColumns._make([column[low:high] for column in grouped]) for low, high in pairwise(edges)]

"""Every changeover of a machine as one table. `Shop.setup` gives the same, a pair at a time."""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from lotsched.plan import BatchPlan, Shop
from lotsched.plan.setups import PRECEDENCE, ProductKeys
from lotsched.schedule.curve import Floats

_Indices = NDArray[np.intp]
# The number of a missing machine or family, and of a name that no changeover row has.
_NONE, _UNLISTED = 0, 1


def setup_table(plan: BatchPlan, shop: Shop, machine: str, names: list[str]) -> Floats:
    """Hours and cost by [before, after]. The last row is the machine as the plan finds it."""
    table, rows = short_setup_table(plan, shop, machine, names)
    table = table[[*rows, -1]]
    if machine in shop.keeps_setup:
        table[np.arange(len(names)), np.arange(len(names))] = 0.0
    return table


def short_setup_table(plan: BatchPlan, shop: Shop, machine: str, names: list[str]) -> tuple[Floats, list[int]]:
    """A table in which products that no changeover tells apart share a row, and the row of each product.

    So it does not show that a machine that keeps its setup needs none for the same product again, except in its last
    row, which is the machine as the plan finds it.
    """
    index, first = _index_of(plan, shop), shop.set_up_for[machine]
    targets = [shop.keys_of(name) for name in names]
    kinds: dict[ProductKeys, int] = {}
    rows = [kinds.setdefault(index.as_predecessor(machine, keys), len(kinds)) for keys in targets]
    table = np.empty((len(kinds) + 1, len(names), 2))
    table[:] = _routing_setups(shop, machine, names)
    index.overwrite(table, machine, [*kinds, shop.keys_of(first) if first else (None, None)], targets)
    _charge_hours(table, shop)
    if machine in shop.keeps_setup and first in names:
        table[-1, names.index(first)] = 0.0
    if machine in shop.setup_left:
        table[-1] = np.reshape([shop.setup_after(machine, None, name) for name in names], (-1, 2))
    return table, rows


def setup_floors(plan: BatchPlan, shop: Shop, machine: str, names: list[str]) -> Floats:
    """By product, hours and a cost that no changeover to it is under. A kept setup is no changeover.

    It takes every row that leads to the product, whether or not it wins, and so needs no table.
    """
    floors = _index_of(plan, shop).least_into(machine, [shop.keys_of(name) for name in names])
    floors = np.minimum(floors, _routing_setups(shop, machine, names))
    _charge_hours(floors, shop)
    return floors


def _charge_hours(setups: Floats, shop: Shop) -> None:
    if shop.setup_cost_per_hour:
        setups[..., 1] += shop.setup_cost_per_hour * setups[..., 0]


def _routing_setups(shop: Shop, machine: str, names: list[str]) -> Floats:
    return np.array([shop.recipes[name, machine].stated_setup for name in names], dtype=float).reshape(-1, 2)


class _ChangeoverIndex:
    """The changeover rows as arrays, sorted by (machine, from), so that a machine reads only those that concern it."""

    def __init__(self, plan: BatchPlan) -> None:
        rows = plan.changeovers
        columns = [row.machine for row in rows], [row.before for row in rows], [row.after for row in rows]
        listed = {name for column in columns for name in column if name is not None}
        self._numbers: dict[str | None, int] = {name: number for number, name in enumerate(listed, _UNLISTED + 1)}
        self._numbers[None] = _NONE
        self._size = len(listed) + 2
        machine, before, after = (np.array([self._numbers[name] for name in column], np.intp) for column in columns)
        order = np.argsort(origins := machine * self._size + before, kind="stable")
        self._origins, self._after = origins[order], after[order]
        # An empty cell becomes NaN.
        self._setups = np.array([[row.hours for row in rows], [row.cost for row in rows]], dtype=float).T[order]
        self._has_empty_cells = bool(np.isnan(self._setups).any())
        self._known_origins = set(origins.tolist())
        self._least_on_any_machine = self._least_by_target(_NONE)

    def _number(self, name: str | None) -> int:
        return self._numbers.get(name, _UNLISTED)

    def _numbered(self, products: Sequence[ProductKeys]) -> _Indices:
        return np.array([self._number(key) for keys in products for key in keys], np.intp).reshape(-1, 2)

    def as_predecessor(self, machine: str, keys: ProductKeys) -> ProductKeys:
        """The keys, less those that no row for this machine starts from."""
        own, known = self._number(machine) * self._size, self._known_origins
        name, family = (key if (n := self._number(key)) in known or own + n in known else None for key in keys)
        return name, family

    def overwrite(self, table: Floats, machine: str, sources: list[ProductKeys], targets: list[ProductKeys]) -> None:
        """Writes the winning row into each cell of `table[source, target]` that has one.

        The table comes with the targets' own setups, which stand where the winning row has an empty cell.
        """
        if not len(self._origins) or not targets:
            return
        own = table[0].copy()
        befores, before_of = _distinct(self._numbered(sources))
        afters, after_of = _distinct(self._numbered(targets))
        rows_at = {on: self._rows_at(self._number(machine) if on else _NONE, befores, afters) for on in (True, False)}
        for match in reversed(PRECEDENCE):
            if (row_at := rows_at[match.names_machine]) is not None:
                rows = row_at[np.ix_(before_of[:, match.before], after_of[:, match.after])]
                found = rows >= 0
                table[found] = self._setups[rows[found]]
        if self._has_empty_cells:
            np.copyto(table, own, where=np.isnan(table))

    def _rows_at(self, machine: int, befores: _Indices, afters: _Indices) -> NDArray[np.int32] | None:
        """The row for each pair of keys, or -1. None if no pair has one."""
        origins = machine * self._size + befores
        firsts = np.searchsorted(self._origins, origins)
        counts = np.searchsorted(self._origins, origins, side="right") - firsts
        rows = np.arange(counts.sum()) + np.repeat(firsts - np.cumsum(counts) + counts, counts)
        column_of = np.full(self._size, -1, np.int32)
        column_of[afters] = np.arange(len(afters))
        columns = column_of[self._after[rows]]
        if not (wanted := columns >= 0).any():
            return None
        row_at = np.full((len(befores), len(afters)), -1, np.int32)
        row_at[np.repeat(np.arange(len(befores)), counts)[wanted], columns[wanted]] = rows[wanted]
        return row_at

    def least_into(self, machine: str, targets: list[ProductKeys]) -> Floats:
        """The least hours and the least cost of the rows that lead to each target. Infinite where none does."""
        keys = self._numbered(targets)
        least = np.minimum(self._least_on_any_machine[keys], self._least_by_target(self._number(machine))[keys])
        return np.asarray(least.min(axis=1))

    def _least_by_target(self, machine: int) -> Floats:
        rows = slice(*np.searchsorted(self._origins, [machine * self._size, (machine + 1) * self._size]))
        least = np.full((self._size, 2), np.inf)
        np.fmin.at(least, self._after[rows], self._setups[rows])
        return least


def _distinct(keys: _Indices) -> tuple[_Indices, _Indices]:
    """The distinct keys, and where each key stands among them."""
    distinct = np.unique(keys)
    return distinct, np.searchsorted(distinct, keys)


_indexes: WeakKeyDictionary[Shop, _ChangeoverIndex] = WeakKeyDictionary()


def _index_of(plan: BatchPlan, shop: Shop) -> _ChangeoverIndex:
    if (index := _indexes.get(shop)) is None:
        index = _indexes[shop] = _ChangeoverIndex(plan)
    return index

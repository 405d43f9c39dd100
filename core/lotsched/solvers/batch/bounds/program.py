"""A linear program, built in blocks of numpy arrays, in which some columns are the arcs of paths."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lotsched.schedule.curve import Floats

Ints = NDArray[np.int32]
_Blocks = list[tuple[NDArray[Any], ...]]
SINK = -1


class Sparse(NamedTuple):
    """Line i of a matrix has `values` at `indices`, both from `starts[i]` to `starts[i + 1]`."""

    starts: Ints
    indices: Ints
    values: Floats

    @classmethod
    def of(cls, lines: Ints, indices: Ints, values: Floats, count: int) -> "Sparse":
        order = np.argsort(lines, kind="stable")
        starts = np.append(0, np.cumsum(np.bincount(lines, minlength=count)))
        return cls(starts.astype(np.int32), indices[order], values[order])


class Program(NamedTuple):
    """Least `constant` + `costs`·x, with 0 ≤ x ≤ `uppers`, and each row at least its side, or `equal` to it.

    The matrix is `values` at (`rows`, `columns`). Column `arcs[a]` leads from row `tails[a]` to row `heads[a]`, or to
    the SINK. It comes after every arc that leads to it, and beside those with the same tail. A row `is_node` if it only
    balances arcs. One path leaves each of the `sources`.
    """

    constant: float
    costs: Floats
    uppers: Floats
    sides: Floats
    equal: NDArray[np.bool_]
    rows: Ints
    columns: Ints
    values: Floats
    arcs: Ints
    tails: Ints
    heads: Ints
    is_node: NDArray[np.bool_]
    sources: Ints


class Builder:
    """Each method takes arrays that broadcast together, and returns the new rows or columns in that shape."""

    def __init__(self) -> None:
        self.constant = 0.0
        self.column_count = self._row_count = 0
        self._columns: _Blocks = [(np.zeros(0),) * 2]
        self._rows: _Blocks = [(np.zeros(0),) * 3]
        self._entries: _Blocks = [(np.zeros(0, np.int32),) * 3]
        self._arcs: _Blocks = [(np.zeros(0, np.int32),) * 3]

    def columns(self, costs: ArrayLike, uppers: ArrayLike = 1.0) -> Ints:
        shape = _add(self._columns, costs, uppers)
        first, self.column_count = self.column_count, self.column_count + len(self._columns[-1][0])
        return np.arange(first, self.column_count, dtype=np.int32).reshape(shape)

    def rows(self, sides: ArrayLike, *, equal: bool = False, ranks: ArrayLike = -1) -> Ints:
        shape = _add(self._rows, sides, equal, ranks)
        first, self._row_count = self._row_count, self._row_count + len(self._rows[-1][0])
        return np.arange(first, self._row_count, dtype=np.int32).reshape(shape)

    def nodes(self, ranks: ArrayLike, sources: ArrayLike = False) -> Ints:
        """Arcs must lead to higher ranks."""
        return self.rows(sources, equal=True, ranks=ranks)

    def arcs(self, tails: ArrayLike, heads: ArrayLike, costs: ArrayLike) -> Ints:
        tails, heads, costs = np.broadcast_arrays(tails, heads, costs)
        arcs = self.columns(costs)
        _add(self._arcs, arcs, tails, heads)
        self.put(tails, arcs, 1.0)
        self.put(heads[heads != SINK], arcs[heads != SINK], -1.0)
        return arcs

    def put(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike) -> None:
        _add(self._entries, rows, columns, values)

    def program(self) -> Program:
        costs, uppers = (part.astype(float) for part in _joined(self._columns))
        sides, equal, ranks = _joined(self._rows)
        rows, columns, values = _joined(self._entries)
        arcs, tails, heads = (part.astype(np.int32) for part in _joined(self._arcs))
        order, real = np.lexsort((tails, ranks[tails])), values != 0
        rows, columns, values = rows[real].astype(np.int32), columns[real].astype(np.int32), values[real].astype(float)
        sources = np.flatnonzero((ranks >= 0) & (sides > 0)).astype(np.int32)
        paths = arcs[order], tails[order], heads[order], ranks >= 0, sources
        is_equal: NDArray[np.bool_] = equal > 0
        return Program(self.constant, costs, uppers, sides.astype(float), is_equal, rows, columns, values, *paths)


def _add(blocks: _Blocks, *parts: ArrayLike) -> tuple[int, ...]:
    arrays = np.broadcast_arrays(*parts)
    blocks.append(tuple(array.ravel() for array in arrays))
    return tuple(arrays[0].shape)


def _joined(blocks: _Blocks) -> list[NDArray[Any]]:
    return [np.concatenate(parts) for parts in zip(*blocks, strict=True)]

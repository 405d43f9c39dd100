"""A linear program as arrays, and a builder that adds to one in blocks."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lotsched.schedule.curve import Floats

Ints = NDArray[np.int32]
Mask = NDArray[np.bool_]


class SparseMatrix(NamedTuple):
    """Compressed by rows or by columns: line i has `values` at `indices`, both from `starts[i]` to `starts[i + 1]`."""

    starts: Ints
    indices: Ints
    values: Floats

    @classmethod
    def of(cls, lines: Ints, indices: Ints, values: Floats, count: int) -> "SparseMatrix":
        order = np.argsort(lines, kind="stable")
        starts = np.append(0, np.cumsum(np.bincount(lines, minlength=count)))
        return cls(starts.astype(np.int32), indices[order], values[order])


@dataclass(frozen=True)
class LinearProgram:
    """Minimise `constant` + `costs`·x, with `lowers` ≤ x ≤ `uppers`, and each row at least its side, or `equal` to it.

    The matrix has `values` at (`rows`, `columns`).
    """

    constant: float
    costs: Floats
    lowers: Floats
    uppers: Floats
    sides: Floats
    equal: Mask
    rows: Ints
    columns: Ints
    values: Floats

    def restricted(self, rows: Mask, columns: Mask) -> "LinearProgram":
        """Only these rows and columns, numbered anew."""
        kept = rows[self.rows] & columns[self.columns]
        new_row, new_column = (np.cumsum(chosen, dtype=np.int32) - 1 for chosen in (rows, columns))
        return LinearProgram(
            self.constant,
            self.costs[columns],
            self.lowers[columns],
            self.uppers[columns],
            self.sides[rows],
            self.equal[rows],
            new_row[self.rows[kept]],
            new_column[self.columns[kept]],
            self.values[kept],
        )


class Blocks:
    """Parallel arrays that grow by whole blocks."""

    def __init__(self, *types: type[Any]) -> None:
        self._types, self.size = types, 0
        self._blocks: list[list[NDArray[Any]]] = [[np.zeros(0, kind) for kind in types]]

    def add(self, *parts: ArrayLike) -> tuple[int, ...]:
        """Appends arrays that broadcast together, and returns their shape."""
        shape, block = np.broadcast(*parts).shape, []
        for part, kind in zip(parts, self._types, strict=True):
            array = np.empty(shape, kind)
            array[...] = part
            block.append(array.ravel())
        self._blocks.append(block)
        self.size += len(block[0])
        return shape

    def add_numbered(self, *parts: ArrayLike) -> Ints:
        """As `add`, but returns the positions of the new elements in that shape."""
        first, shape = self.size, self.add(*parts)
        return np.arange(first, self.size, dtype=np.int32).reshape(shape)

    def joined(self) -> list[NDArray[Any]]:
        self._blocks = [[np.concatenate(parts) for parts in zip(*self._blocks, strict=True)]]
        return self._blocks[0]


class ProgramBuilder:
    """Each method takes arrays that broadcast together, and returns the new rows or columns in that shape."""

    def __init__(self) -> None:
        self.constant = 0.0
        self._columns, self._rows = Blocks(float, float), Blocks(float, bool)
        self._entries = Blocks(np.int32, np.int32, float)

    def columns(self, costs: ArrayLike, uppers: ArrayLike = 1.0) -> Ints:
        """Their lower limit is 0."""
        return self._columns.add_numbered(costs, uppers)

    def rows(self, sides: ArrayLike, *, equal: bool = False) -> Ints:
        return self._rows.add_numbered(sides, equal)

    def put(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike) -> None:
        self._entries.add(rows, columns, values)

    def program(self) -> LinearProgram:
        (costs, uppers), (sides, equal), entries = self._columns.joined(), self._rows.joined(), self._entries.joined()
        if not (nonzero := entries[-1] != 0).all():
            entries = [part[nonzero] for part in entries]
        return LinearProgram(self.constant, costs, np.zeros(len(costs)), uppers, sides, equal, *entries)

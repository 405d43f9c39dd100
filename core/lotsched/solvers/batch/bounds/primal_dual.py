"""Prices for a linear program by a first-order method, and the bound that any prices prove.

The method is the primal-dual hybrid gradient with reflection, Halpern's anchor and restarts. With K the scaled matrix,

    x⁺ = clip(x − τ (c − Kᵀy)),   y⁺ = clip(y + σ (b − K (2x⁺ − x))),   z ← w (2z⁺ − z) + (1 − w) z₀,

where z = (x, y), z₀ is the last restart, and w = (k + 1) / (k + 2) at step k since then. It needs no factors of the
matrix, so it can stop at any moment. The bound does not trust it: all rows but the nodes are moved into the cost at
their prices, and what is left, shortest paths and columns between limits, is solved exactly.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.jit import compiled
from lotsched.solvers.batch.bounds.program import Ints, Program, Sparse

_ENTRIES_A_ROUND = 20_000_000
_MOST_STEPS = 60_000
_CLOSE = 1e-4


class Priced(NamedTuple):
    """No solution costs less than `bound`, and none that uses a whole unit of a column less than its `detours` more."""

    bound: float
    detours: Floats


def rising_bounds(program: Program) -> Iterator[Priced]:
    """The best prices so far, every few hundredths of a second, until they are near the best there are."""
    rows, columns, values = program.rows, program.columns, program.values.copy()
    row_scale, column_scale = np.ones(len(program.sides)), np.ones(len(program.costs))
    best = _priced(program, np.zeros(len(program.sides)))
    for gather in (np.maximum, np.maximum, np.maximum, np.add):
        yield best
        by_row, by_column = np.zeros(len(row_scale)), np.zeros(len(column_scale))
        gather.at(by_row, rows, np.abs(values))
        gather.at(by_column, columns, np.abs(values))
        by_row, by_column = (np.where(sizes > 0, sizes, 1.0) ** -0.5 for sizes in (by_row, by_column))
        values *= by_row[rows] * by_column[columns]
        row_scale, column_scale = row_scale * by_row, column_scale * by_column
    by_columns = Sparse.of(columns, rows, values, len(column_scale))
    yield best
    by_rows = Sparse.of(rows, columns, values, len(row_scale))
    costs, sides = program.costs * column_scale, program.sides * row_scale
    x_limits = np.array([np.zeros(len(costs)), program.uppers / column_scale])
    y_limits = np.array([np.where(program.equal, -np.inf, 0.0), np.full(len(sides), np.inf)])
    # The rows of x and y: the point, its anchor, its next point, and its reflection through that.
    x, y = np.zeros((4, len(costs))), np.zeros((4, len(sides)))
    balance = float(np.linalg.norm(costs) + 1e-9) / float(np.linalg.norm(sides) + 1e-9)
    steps = min(max(_ENTRIES_A_ROUND // max(len(values), 1) // 2, 2), 100)
    since, first_move, last_move = 0, math.inf, math.inf
    for done in range(steps, _MOST_STEPS, steps):
        if not since:
            first_move = _advance(*by_columns, *by_rows, costs, sides, x_limits, y_limits, x, y, balance, 0, 1)
        move = _advance(*by_columns, *by_rows, costs, sides, x_limits, y_limits, x, y, balance, since + 1, steps)
        since += steps
        best = max(best, _priced(program, y[2] * row_scale), key=lambda priced: priced.bound)
        yield best
        if best.bound == math.inf:
            return
        if move <= 0.2 * first_move or last_move < move <= 0.8 * first_move or since >= 0.36 * done:
            went_x, went_y = (float(np.linalg.norm(z[2] - z[1])) for z in (x, y))
            if min(went_x, went_y) > 1e-10:
                balance = math.sqrt(balance * went_y / went_x)
            x[0] = x[1] = x[2]
            y[0] = y[1] = y[2]
            since, move = 0, math.inf
        last_move = move
        if _is_solved(program, x[2] * column_scale, y[2] * row_scale, best.bound):
            return


def _is_solved(program: Program, x: Floats, prices: Floats, bound: float) -> bool:
    cost = program.constant + float((program.costs * x).sum())
    if abs(cost - bound) > _CLOSE * abs(bound) + 1e-9:
        return False
    short = program.sides - np.bincount(program.rows, program.values * x[program.columns], len(program.sides))
    short = np.where(program.equal, np.abs(short), np.maximum(short, 0))
    return bool(short.max(initial=0) < 1e-2 and (short * np.abs(prices)).sum() <= 10 * _CLOSE * abs(bound) + 1e-9)


def _priced(program: Program, prices: Floats) -> Priced:
    """The bound is infinite where the prices prove that there is no solution at all."""
    prices = np.where(program.is_node, 0.0, prices)
    detours = program.costs.copy()
    _subtract_prices(program.rows, program.columns, program.values, prices, detours)
    gains = np.minimum(detours, 0) * program.uppers
    gains[program.arcs] = 0
    ahead, behind = np.full((2, len(prices) + 1), np.inf)
    paths = _shortest_paths(program.arcs, program.tails, program.heads, program.sources, ahead, behind, detours)
    bound = float((prices * program.sides).sum() + gains.sum()) + paths
    dearest = float((np.maximum(program.costs, 0) * program.uppers).sum())
    return Priced(program.constant + bound if bound <= 2 * dearest + 1 else math.inf, detours)


@compiled("f8(Ints, Ints, Floats, Floats, f8, f8, Table, Table, Floats)")
def _half_step(
    starts: Ints,
    indices: Ints,
    values: Floats,
    targets: Floats,
    length: float,
    share: float,
    limits: Floats,
    z: Floats,
    other: Floats,
) -> float:
    """Moves x or y, and returns the square of the distance."""
    moved = 0.0
    for line in range(len(targets)):
        slope = targets[line]
        for entry in range(np.uint32(starts[line]), np.uint32(starts[line + 1])):
            slope -= values[np.uint32(entry)] * other[np.uint32(indices[np.uint32(entry)])]
        old = z[0, line]
        z[2, line] = new = min(max(old + length * slope, limits[0, line]), limits[1, line])
        z[3, line] = 2 * new - old
        z[0, line] = share * z[3, line] + (1 - share) * z[1, line]
        moved += (new - old) ** 2
    return moved


@compiled("f8(Ints, Ints, Floats, Ints, Ints, Floats, Floats, Floats, Table, Table, Table, Table, f8, i8, i8)")
def _advance(
    column_starts: Ints,
    rows: Ints,
    by_column: Floats,
    row_starts: Ints,
    columns: Ints,
    by_row: Floats,
    costs: Floats,
    sides: Floats,
    x_limits: Floats,
    y_limits: Floats,
    x: Floats,
    y: Floats,
    balance: float,
    first: int,
    steps: int,
) -> float:
    """Takes some steps, and returns the length of the last."""
    moved = 0.0
    for step in range(first, first + steps):
        share = (step + 1) / (step + 2)
        moved = balance * _half_step(column_starts, rows, by_column, costs, -0.99 / balance, share, x_limits, x, y[0])
        moved += _half_step(row_starts, columns, by_row, sides, 0.99 * balance, share, y_limits, y, x[3]) / balance
    return math.sqrt(moved)


@compiled("void(Ints, Ints, Floats, Floats, Floats)")
def _subtract_prices(rows: Ints, columns: Ints, values: Floats, prices: Floats, costs: Floats) -> None:
    for entry in range(len(values)):
        costs[columns[entry]] -= values[entry] * prices[rows[entry]]


@compiled("f8(Ints, Ints, Ints, Ints, Floats, Floats, Floats)")
def _shortest_paths(
    arcs: Ints, tails: Ints, heads: Ints, sources: Ints, ahead: Floats, behind: Floats, costs: Floats
) -> float:
    """The length of all shortest paths. Each arc's cost becomes the detour that a path through it makes."""
    ahead[-1] = total = 0.0
    for arc in range(len(arcs) - 1, -1, -1):
        ahead[tails[arc]] = min(ahead[tails[arc]], costs[arcs[arc]] + ahead[heads[arc]])
    for source in sources:
        total += ahead[source]
        behind[source] = -ahead[source]
    for arc in range(len(arcs)):
        reached = behind[tails[arc]] + costs[arcs[arc]]
        behind[heads[arc]] = min(behind[heads[arc]], reached)
        costs[arcs[arc]] = reached + ahead[heads[arc]]
    return total

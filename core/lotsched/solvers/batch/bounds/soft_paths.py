"""The compiled steps of `smoothing`."""

import math

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.program import Ints
from lotsched.solvers.batch.compiled.arrays import compiled

_NEGLIGIBLE = 18.0
_SUMS = {"nsz", "reassoc", "contract"}


@compiled("void(Ints, Ints, Floats, Floats, Floats, f8, Floats)")
def reduce_costs(starts: Ints, rows: Ints, values: Floats, costs: Floats, y: Floats, heat: float, x: Floats) -> None:
    """x becomes each column's cost at prices y, in units of the heat."""
    for column in range(len(costs)):
        cost = costs[column]
        for entry in range(np.uint32(starts[column]), np.uint32(starts[column + 1])):
            cost -= values[entry] * y[np.uint32(rows[entry])]
        x[column] = cost / heat


@compiled("f8(Ints, Ints, Ints, Ints, Floats, Floats)")
def spread_paths(arcs: Ints, tails: Ints, heads: Ints, sources: Ints, nodes: Floats, x: Floats) -> float:
    """Turns the arcs' costs in x into the share of paths that take them, and returns the soft least length."""
    for node in range(len(nodes)):
        nodes[node] = 1e30
    nodes[-1], stop = 0.0, len(arcs)
    while stop:
        first, least, total = stop, 1e30, 0.0
        while first and tails[first - 1] == tails[stop - 1]:
            first -= 1
            x[arcs[first]] += nodes[heads[first]]
            least = min(least, x[arcs[first]])
        for arc in range(first, stop):
            more = x[arcs[arc]] - least
            x[arcs[arc]] = weight = 0.0 if more > _NEGLIGIBLE else math.exp(-more) if more > 0 else 1.0
            total += weight
        if total > 1:
            for arc in range(first, stop):
                x[arcs[arc]] /= total
            least -= math.log(total)
        nodes[tails[first]], stop = least, first
    length = 0.0
    for source in sources:
        length += nodes[source]
    for node in range(len(nodes)):
        nodes[node] = 0.0
    for source in sources:
        nodes[source] = 1.0
    for arc in range(len(arcs)):
        x[arcs[arc]] *= nodes[tails[arc]]
        nodes[heads[arc]] += x[arcs[arc]]
    return length


@compiled("f8(Ints, Floats, Floats)")
def spread_others(columns: Ints, uppers: Floats, x: Floats) -> float:
    """The same for columns that only lie between 0 and their upper limit."""
    total = 0.0
    for column in columns:
        cost = x[column]
        odds = math.exp(-abs(cost)) if abs(cost) < _NEGLIGIBLE else 0.0
        total += uppers[column] * (min(cost, 0.0) - (math.log(1 + odds) if odds else 0.0))
        x[column] = uppers[column] * (odds if cost > 0 else 1.0) / (1 + odds)
    return total


@compiled("void(Ints, Ints, Floats, Floats, Floats, Table)")
def measure_rows(starts: Ints, rows: Ints, values: Floats, uppers: Floats, x: Floats, measures: Floats) -> None:
    """Takes x off each row's slope, and adds to the row's curvature and to that which it shares with the next."""
    for column in range(len(x)):
        if x[column] > 1e-9:
            first, stop = starts[column], starts[column + 1]
            spread = x[column] * max(1 - x[column] / uppers[column], 0.0)
            for entry in range(first, stop):
                measures[0, rows[entry]] -= values[entry] * x[column]
                measures[1, rows[entry]] += values[entry] ** 2 * spread
            if stop == first + 2 and rows[first + 1] == rows[first] + 1:
                measures[2, rows[first]] += values[first] * values[first + 1] * spread


@compiled("f8(Floats, Floats)", fastmath=_SUMS)
def dot(left: Floats, right: Floats) -> float:
    """numpy's would wake a pool of threads, and take the search's cores."""
    total = 0.0
    for i in range(len(left)):
        total += left[i] * right[i]
    return total


@compiled("void(Floats, Floats, Floats, Floats)")
def solve_tridiagonal(middle: Floats, beside: Floats, z: Floats, pivots: Floats) -> None:
    pivots[0] = 1 / middle[0]
    for i in range(1, len(z)):
        share = beside[i - 1] * pivots[i - 1]
        pivots[i] = 1 / (middle[i] - share * beside[i - 1])
        z[i] -= share * z[i - 1]
    z[-1] *= pivots[-1]
    for i in range(len(z) - 2, -1, -1):
        z[i] = (z[i] - beside[i] * z[i + 1]) * pivots[i]


@compiled("void(Table, Table, Floats, Floats, Ints, Floats, Floats, Floats, Table)", fastmath=_SUMS)
def newton_step(
    moves: Floats,
    turns: Floats,
    bends: Floats,
    shares: Floats,
    recent: Ints,
    middle: Floats,
    beside: Floats,
    z: Floats,
    spare: Floats,
) -> None:
    """Turns the slope z into a step, by the two loops of limited-memory BFGS over the `recent` moves, newest last."""
    scale = 0.2
    for k in recent[::-1]:
        shares[k] = share = dot(moves[k], z) / bends[k]
        for i in range(len(z)):
            z[i] -= share * turns[k, i]
    if len(recent):
        for i in range(len(z)):
            spare[1, i] = turns[recent[-1], i]
        solve_tridiagonal(middle, beside, spare[1], spare[0])
        scale = bends[recent[-1]] / dot(spare[1], turns[recent[-1]])
    solve_tridiagonal(middle, beside, z, spare[0])
    for i in range(len(z)):
        z[i] *= scale
    for k in recent:
        share = shares[k] - dot(turns[k], z) / bends[k]
        for i in range(len(z)):
            z[i] += share * moves[k, i]

"""The compiled steps of the smoothed dual. Costs are in units of the temperature."""

import math

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.compiled.arrays import compiled
from lotsched.solvers.lp.program import Ints

# The rows of a table of derivatives. Of the Hessian it has the diagonal, and the entry shared with the next row.
GRADIENT, CURVATURE, SHARED_CURVATURE = range(3)
# A weight of exp(−18) or less counts as 0.
_NEGLIGIBLE = 18.0
_REORDERED_SUMS = {"nsz", "reassoc", "contract"}


@compiled("void(Ints, Ints, Floats, Floats, Floats, f8, Floats)")
def scale_reduced_costs(
    starts: Ints, rows: Ints, values: Floats, costs: Floats, y: Floats, temperature: float, x: Floats
) -> None:
    """x becomes each column's reduced cost at the multipliers y."""
    for column in range(len(costs)):
        cost = costs[column]
        for entry in range(np.uint32(starts[column]), np.uint32(starts[column + 1])):
            cost -= values[entry] * y[np.uint32(rows[entry])]
        x[column] = cost / temperature


@compiled("f8(Ints, Ints, Ints, Ints, Floats, Floats)")
def soft_shortest_paths(arcs: Ints, tails: Ints, heads: Ints, sources: Ints, nodes: Floats, x: Floats) -> float:
    """Turns the arcs' costs in x into the share of paths that take them, and returns the soft minimum length."""
    for node in range(len(nodes)):
        nodes[node] = 1e30
    nodes[-1], stop = 0.0, len(arcs)
    # Backwards, a node's arcs at a time. Each pass takes at least one arc, so both loops end.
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
def soft_limits(columns: Ints, uppers: Floats, x: Floats) -> float:
    """The same for columns that only lie between 0 and their upper limit."""
    total = 0.0
    for column in columns:
        cost = x[column]
        odds = math.exp(-abs(cost)) if abs(cost) < _NEGLIGIBLE else 0.0
        total += uppers[column] * (min(cost, 0.0) - (math.log(1 + odds) if odds else 0.0))
        x[column] = uppers[column] * (odds if cost > 0 else 1.0) / (1 + odds)
    return total


@compiled("void(Ints, Ints, Floats, Floats, Floats, Table)")
def add_derivatives(starts: Ints, rows: Ints, values: Floats, uppers: Floats, x: Floats, derivatives: Floats) -> None:
    """Subtracts A x from the gradient, and adds each column's variance to the tridiagonal part of the Hessian."""
    for column in range(len(x)):
        if x[column] > 1e-9:
            first, stop = starts[column], starts[column + 1]
            variance = x[column] * max(1 - x[column] / uppers[column], 0.0)
            for entry in range(first, stop):
                derivatives[GRADIENT, rows[entry]] -= values[entry] * x[column]
                derivatives[CURVATURE, rows[entry]] += values[entry] ** 2 * variance
            if stop == first + 2 and rows[first + 1] == rows[first] + 1:
                derivatives[SHARED_CURVATURE, rows[first]] += values[first] * values[first + 1] * variance


@compiled("f8(Floats, Floats)", fastmath=_REORDERED_SUMS)
def dot(left: Floats, right: Floats) -> float:
    """numpy's dot product would wake a pool of threads, and take the search's cores."""
    total = 0.0
    for i in range(len(left)):
        total += left[i] * right[i]
    return total


@compiled("void(Floats, Floats, Floats, Floats)")
def solve_tridiagonal(diagonal: Floats, off_diagonal: Floats, z: Floats, pivots: Floats) -> None:
    pivots[0] = 1 / diagonal[0]
    for i in range(1, len(z)):
        share = off_diagonal[i - 1] * pivots[i - 1]
        pivots[i] = 1 / (diagonal[i] - share * off_diagonal[i - 1])
        z[i] -= share * z[i - 1]
    z[-1] *= pivots[-1]
    for i in range(len(z) - 2, -1, -1):
        z[i] = (z[i] - off_diagonal[i] * z[i + 1]) * pivots[i]


@compiled("void(Table, Table, Floats, Floats, Ints, Floats, Floats, f8, Floats, Table)", fastmath=_REORDERED_SUMS)
def lbfgs_direction(
    steps: Floats,
    changes: Floats,
    products: Floats,
    alphas: Floats,
    recent: Ints,
    diagonal: Floats,
    off_diagonal: Floats,
    scale: float,
    z: Floats,
    scratch: Floats,
) -> None:
    """Turns the gradient z into a step, by the two-loop recursion of L-BFGS with a tridiagonal first Hessian.

    `recent` lists, newest last, the remembered `steps`, their `changes` of gradient and the `products` of the two.
    `scale` is used only while there are none.
    """
    for k in recent[::-1]:
        alphas[k] = share = dot(steps[k], z) / products[k]
        for i in range(len(z)):
            z[i] -= share * changes[k, i]
    if len(recent):
        for i in range(len(z)):
            scratch[1, i] = changes[recent[-1], i]
        solve_tridiagonal(diagonal, off_diagonal, scratch[1], scratch[0])
        scale = products[recent[-1]] / dot(scratch[1], changes[recent[-1]])
    solve_tridiagonal(diagonal, off_diagonal, z, scratch[0])
    for i in range(len(z)):
        z[i] *= scale
    for k in recent:
        share = alphas[k] - dot(changes[k], z) / products[k]
        for i in range(len(z)):
            z[i] += share * steps[k, i]

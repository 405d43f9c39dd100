"""The cheapest lots of one product when machine time and components have prices."""

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.jit import compiled
from lotsched.solvers.batch.bounds.program import Ints


@compiled("void(Table, Ints, Floats, Floats, Ints)")
def price_setups(worth: Floats, slots: Ints, costs: Floats, ready: Floats, before: Ints) -> None:
    """The least cost of being `ready` at each slot, and the group `before` that gives it.

    A machine that last ran group g has `worth[g]`, and a changeover from there takes `slots[g]` and `costs[g]`.
    """
    for t in range(len(ready)):
        ready[t] = np.inf
    for group in range(len(costs)):
        taken = slots[group]
        for t in range(len(ready) - taken):
            cost = costs[group] + worth[group, t]
            if cost < ready[t + taken]:
                ready[t + taken], before[t + taken] = cost, group


@compiled("f8(Floats, Floats, Floats, Floats, f8)", fastmath={"nnan", "nsz", "reassoc", "contract"})
def _least(ready: Floats, freed: Floats, at_start: Floats, at_end: Floats, steps: float) -> float:
    least = 1e300
    for t in range(len(ready)):
        cost = ready[t] - freed[t] + steps * (at_start[t] + at_end[t])
        least = cost if cost < least else least
    return least


@compiled("void(Floats, Floats, Floats, Floats, IntTable, Ints, Table)")
def price_runs(
    ready: Floats, freed: Floats, at_start: Floats, at_end: Floats, sizes: Ints, deadlines: Ints, runs: Floats
) -> None:
    """`runs[k, n]` becomes the least cost of a run of n steps that ends by slot `deadlines[k]`."""
    for n in range(1, len(sizes)):
        least, first = np.inf, 0
        for k in range(len(deadlines)):
            stop = deadlines[k] + 1
            for taken in range(sizes[n, 0], min(sizes[n, 1] + 1, stop)):
                end = max(first, taken)
                starts = slice(end - taken, stop - taken)
                least = min(least, _least(ready[starts], freed[end:stop], at_start[starts], at_end[end:stop], n))
            runs[k, n], first = least, stop


@compiled("f8(Cube, Ints, Floats, IntTable)")
def chain_runs(runs: Floats, deadline_of: Ints, least: Floats, came: Ints) -> float:
    """least[q + n] = min over q and routings r of least[q] + runs[r, deadline of q, n]. `came` gets n and r."""
    top = len(deadline_of)
    for q in range(top + 1):
        least[q] = np.inf if q else 0.0
    for q in range(top):
        for route in range(len(runs)):
            costs, so_far = runs[route, deadline_of[q]], least[q]
            for n in range(1, min(len(costs) - 1, top - q) + 1):
                # Column 0 holds the least lot. Only the last run can have been cut down to less.
                if so_far + costs[n] < least[q + n] and (n >= costs[0] or q + n == top):
                    least[q + n], came[q + n, 0], came[q + n, 1] = so_far + costs[n], n, route
    return float(least[top])


@compiled("UniTuple(i8, 2)(Floats, Floats, Floats, Floats, i8, i8, i8, i8)")
def place_run(
    ready: Floats, freed: Floats, at_start: Floats, at_end: Floats, n: int, fewest: int, most: int, deadline: int
) -> tuple[int, int]:
    """The start and end of the cheapest run of n steps."""
    least, place = np.inf, (0, 0)
    for taken in range(fewest, most + 1):
        for end in range(taken, deadline + 1):
            cost = ready[end - taken] - freed[end] + n * (at_start[end - taken] + at_end[end])
            if cost < least:
                least, place = cost, (end - taken, end)
    return place

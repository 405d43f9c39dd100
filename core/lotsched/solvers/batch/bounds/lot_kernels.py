"""The cheapest lots of one product when machine time and components have prices.

A run of n steps from slot s to slot e costs  ready[s] − freed[e] + n (at_start[s] + at_end[e]).  Time is cut into
windows, which end at the deadlines. A chain of runs is written as rows of (steps, way, window), last run first.
"""

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.jit import compiled
from lotsched.solvers.batch.bounds.program import Ints

# No sum of a few of these overflows, so the loops need not allow for infinity, and take several numbers at a time.
NEVER = 1e200
_FAST = {"nnan", "ninf", "nsz", "reassoc", "contract"}
# The ways to get the machine: from another product, or kept since the product's own last run, lately or long ago.
TAKEN, KEPT, HELD = 0, 1, 2


@compiled("void(Table, Ints, Floats, Floats)", fastmath=_FAST)
def price_setups(worth: Floats, slots: Ints, costs: Floats, ready: Floats) -> None:
    """A machine that last ran group g has `worth[g]`, and a changeover from there takes `slots[g]` and `costs[g]`."""
    for t in range(len(ready)):
        ready[t] = NEVER
    for group in range(len(costs)):
        later, earlier, cost = ready[slots[group] :], worth[group], costs[group]
        for t in range(len(later)):
            later[t] = min(later[t], cost + earlier[t])


@compiled("void(Table, Floats, Floats, Floats, IntTable, Ints, Cube)", fastmath=_FAST)
def price_runs(
    ready: Floats, freed: Floats, at_start: Floats, at_end: Floats, sizes: Ints, windows: Ints, runs: Floats
) -> None:
    """Lowers `runs[way, k, n]` to the least cost of a run of n steps that ends in window k."""
    for way in range(len(ready)):
        for n in range(1, len(sizes)):
            for taken in range(sizes[n, 0], sizes[n, 1] + 1):
                first, back = taken, np.uint64(taken)
                for k in range(len(windows)):
                    least = runs[way, k, n]
                    for end in range(np.uint64(first), np.uint64(windows[k] + 1)):
                        start = end - back
                        cost = ready[way, start] - freed[end] + n * (at_start[start] + at_end[end])
                        least = cost if cost < least else least
                    runs[way, k, n], first = least, max(first, windows[k] + 1)


@compiled("UniTuple(i8, 2)(Floats, Floats, Floats, Floats, i8, i8, i8, i8, i8)")
def place_run(
    ready: Floats, freed: Floats, at_start: Floats, at_end: Floats, n: int, fewest: int, most: int, first: int, last: int
) -> tuple[int, int]:
    """The start and end of the cheapest run of n steps that ends from slot `first` to `last`."""
    least, place = np.inf, (0, 0)
    for taken in range(fewest, most + 1):
        for end in range(max(taken, first), last + 1):
            cost = ready[end - taken] - freed[end] + n * (at_start[end - taken] + at_end[end])
            if cost < least:
                least, place = cost, (end - taken, end)
    return place


@compiled("void(Floats, f8, Floats, i8)", fastmath=_FAST)
def _extend(totals: Floats, so_far: float, runs: Floats, least_steps: int) -> None:
    """Tries each size of run. Only the one that completes the total can have been cut down under the least lot."""
    for n in range(np.uint64(least_steps), np.uint64(min(len(runs), len(totals)))):
        totals[n] = min(totals[n], so_far + runs[n])
    if len(totals) <= len(runs):
        totals[-1] = min(totals[-1], so_far + runs[len(totals) - 1])


@compiled("f8(Cube, Ints, Ints, Floats, IntTable)")
def chain_freely(runs: Floats, least_steps: Ints, deadline_of: Ints, totals: Floats, chain: Ints) -> float:
    """totals[q + n] = least totals[q] + runs[way, k, n], over the windows k up to that of q. A way is a machine."""
    top = len(deadline_of)
    for way in range(len(runs)):
        for k in range(1, runs.shape[1]):
            for n in range(runs.shape[2]):
                runs[way, k, n] = min(runs[way, k, n], runs[way, k - 1, n])
    for q in range(top):
        for way in range(len(runs)):
            _extend(totals[q:], totals[q], runs[way, deadline_of[q]], least_steps[way])
    made, link = top, 0
    while made and totals[top] < NEVER / 2:
        least = np.inf
        for way in range(len(runs)):
            for n in range(1 if made == top else least_steps[way], min(runs.shape[2], made + 1)):
                cost = totals[made - n] + runs[way, deadline_of[made - n], n]
                if cost < least:
                    least, chain[link, 0], chain[link, 1] = cost, n, way
        n, way = chain[link, 0], chain[link, 1]
        k = deadline_of[made - n]
        while k and runs[way, k - 1, n] == runs[way, k, n]:
            k -= 1
        chain[link, 2], made, link = k, made - n, link + 1
    return float(totals[top])


@compiled("f8(Cube, i8, Ints, Floats, Table, Cube, IntTable)")
def chain_in_time(
    runs: Floats, least_steps: int, deadline_of: Ints, rebuy: Floats, totals: Floats, before: Floats, chain: Ints
) -> float:
    """As `chain_freely` on one machine, with `totals` also by the window in which the last run ended.

    A run may keep the setup of the last one if that ended in this window or the one before. To hold it from an earlier
    window j, it buys the machine back at `rebuy[j]`. `before[way, k, q]` is the least cost up to such a run.
    """
    top = len(deadline_of)
    for q in range(top):
        taken, held = NEVER if q else 0.0, NEVER
        for k in range(deadline_of[q] + 1):
            taken = min(taken, totals[k, q])
            held = min(held, totals[k - 2, q] + rebuy[k - 2]) if k > 1 else held
            before[TAKEN, k, q], before[HELD, k, q] = taken, held
            before[KEPT, k, q] = min(totals[k, q], totals[max(k - 1, 0), q])
            for way in range(3):
                if before[way, k, q] < NEVER / 2:
                    _extend(totals[k, q:], before[way, k, q], runs[way, k], least_steps)
    made, link, way, k, total = top, 0, TAKEN, len(totals) - 1, NEVER
    while made:
        least, later = np.inf, k
        for j in range(max(later - 1, 0) if way == KEPT else 0, later - 1 if way == HELD else later + 1):
            cost = totals[j, made] + (rebuy[j] if way == HELD else 0.0)
            if cost < least:
                least, k = cost, j
        total = total if link else least
        if total > NEVER / 2:
            break
        least = np.inf
        for n in range(1 if made == top else least_steps, min(runs.shape[2], made + 1)):
            for tried in range(3 if k <= deadline_of[made - n] else 0):
                cost = before[tried, k, made - n] + runs[tried, k, n]
                if cost < least:
                    least, way, chain[link, 0] = cost, tried, n
        chain[link, 1], chain[link, 2], made, link = way, k, made - chain[link, 0], link + 1
    return float(total)

"""The cheapest lots of one product when machine time and components have prices.

A run of n steps from slot s to slot e costs  ready[s] − freed[e] + n (at_start[s] + at_end[e]).  Time is cut into
windows, which end at the deadlines. A chain of runs has rows of (steps, way, window, start, end), last run first.
"""

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.program import Ints
from lotsched.solvers.batch.compiled.arrays import compiled

# No sum of a few of these overflows, so the loops need not allow for infinity, and take several numbers at a time.
NEVER = 1e200
FAST = {"nnan", "ninf", "nsz", "reassoc", "contract"}
# The ways to get the machine: from another product, or since the product's own last run, which ended in the same
# window, in one that ends before this run can begin, or in between.
TAKEN, KEPT, HELD, NEAR = 0, 1, 2, 3


@compiled("void(Table, Ints, Floats, Floats)", fastmath=FAST)
def price_setups(worth: Floats, slots: Ints, costs: Floats, ready: Floats) -> None:
    """A machine that last ran group g has `worth[g]`, and a changeover from there takes `slots[g]` and `costs[g]`."""
    for t in range(len(ready)):
        ready[t] = NEVER
    for group in range(len(costs)):
        later, earlier, cost = ready[slots[group] :], worth[group], costs[group]
        for t in range(len(later)):
            later[t] = min(later[t], cost + earlier[t])


@compiled("void(Table, Floats, Floats, Floats, IntTable, Ints, Floats, Cube)", fastmath=FAST)
def price_runs(
    ready: Floats,
    freed: Floats,
    at_start: Floats,
    at_end: Floats,
    sizes: Ints,
    windows: Ints,
    rebuy: Floats,
    runs: Floats,
) -> None:
    """Lowers `runs[way, k, n]` to the least cost of a run of n steps that ends in window k.

    To hold the machine since window k, a product buys it back at `rebuy[k]`. With one row in `ready`, it never does.
    """
    for n in range(1, len(sizes)):
        for slots in range(sizes[n, 0], sizes[n, 1] + 1):
            first, back = slots, np.uint64(slots)
            for k in range(len(windows)):
                taken = kept = held = near = NEVER
                if len(ready) == 1:
                    for end in range(np.uint64(first), np.uint64(windows[k] + 1)):
                        start = end - back
                        taken = min(taken, ready[TAKEN, start] - freed[end] + n * (at_start[start] + at_end[end]))
                else:
                    lately = rebuy[max(k - 1, 0)]
                    for end in range(np.uint64(first), np.uint64(windows[k] + 1)):
                        start = end - back
                        cost = n * (at_start[start] + at_end[end]) - freed[end]
                        taken, kept = min(taken, ready[TAKEN, start] + cost), min(kept, ready[KEPT, start] + cost)
                        held = min(held, ready[HELD, start] + cost)
                        near = min(near, max(ready[KEPT, start], ready[HELD, start] + lately) + cost)
                    runs[KEPT, k, n], runs[HELD, k, n] = min(runs[KEPT, k, n], kept), min(runs[HELD, k, n], held)
                    runs[NEAR, k, n] = min(runs[NEAR, k, n], near)
                runs[TAKEN, k, n], first = min(runs[TAKEN, k, n], taken), max(first, windows[k] + 1)


@compiled("void(Table, Floats, Floats, Floats, IntTable, Ints, Floats, IntTable)")
def place_runs(
    ready: Floats,
    freed: Floats,
    at_start: Floats,
    at_end: Floats,
    sizes: Ints,
    windows: Ints,
    rebuy: Floats,
    chain: Ints,
) -> None:
    """Adds each run's start and end to its row. A NEAR run becomes KEPT unless it has paid for a wait."""
    for link in range(len(chain)):
        n, way, k, least = chain[link, 0], chain[link, 1], chain[link, 2], np.inf
        for slots in range(sizes[n, 0], sizes[n, 1] + 1):
            for end in range(max(slots, windows[k - 1] + 1 if k else 0), windows[k] + 1):
                start, paid = end - slots, way
                if way == NEAR:
                    paid = HELD if ready[HELD, start] + rebuy[k - 1] > ready[KEPT, start] else KEPT
                cost = ready[paid, start] - freed[end] + n * (at_start[start] + at_end[end])
                cost += rebuy[k - 1] if way == NEAR and paid == HELD else 0.0
                if cost < least:
                    least, chain[link, 3], chain[link, 4] = cost, start, end
                    chain[link, 1] = KEPT if paid == KEPT else way


@compiled("void(IntTable, Ints, Table, Ints, Floats, i8, Floats, Table)")
def use_machine(
    chain: Ints, windows: Ints, worth: Floats, slots: Ints, costs: Floats, own: int, hours: Floats, setups: Floats
) -> None:
    """Counts the `hours` that placed runs take, and in `setups` where they buy the machine and sell it."""
    for link in range(len(chain)):
        way, start, end, group, least = chain[link, 1], chain[link, 3], chain[link, 4], own, np.inf
        for tried in range(len(costs) if way == TAKEN else 0):
            if start >= slots[tried] and costs[tried] + worth[tried, start - slots[tried]] < least:
                least, group = costs[tried] + worth[tried, start - slots[tried]], tried
        begin = start - slots[group]
        if way in (HELD, NEAR):
            begin = windows[chain[link + 1, 2] if way == HELD else chain[link, 2] - 1]
        for slot in range(min(begin, end), end):
            hours[slot] += 1
        setups[group, begin] += 1
        setups[own, end] -= 1

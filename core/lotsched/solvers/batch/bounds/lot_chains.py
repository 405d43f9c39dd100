"""The cheapest chain of runs that makes all of one product, from the tables of `lot_kernels`."""

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.jit import compiled
from lotsched.solvers.batch.bounds.lot_kernels import FAST, HELD, KEPT, NEAR, NEVER, TAKEN
from lotsched.solvers.batch.bounds.program import Ints


@compiled("void(Floats, f8, Floats, i8)", fastmath=FAST, forceinline=True)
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


@compiled("f8(Cube, i8, Ints, i8, Floats, Table, Cube, IntTable)")
def chain_in_time(
    runs: Floats,
    least_steps: int,
    deadline_of: Ints,
    reach: int,
    rebuy: Floats,
    totals: Floats,
    before: Floats,
    chain: Ints,
) -> float:
    """As `chain_freely` on one machine, with `totals` also by the window in which the last run ended.

    `before[way, k, q]` is the least cost up to a run in window k. A run is at most `reach` windows early.
    """
    top = len(deadline_of)
    for q in range(top):
        taken, held = NEVER if q else 0.0, NEVER
        for k in range(deadline_of[q] + 1):
            taken = min(taken, totals[k, q])
            held = min(held, totals[k - 2, q] + rebuy[k - 2]) if k > 1 else held
            if k >= deadline_of[q] - reach:
                before[TAKEN, k, q], before[KEPT, k, q], before[HELD, k, q] = taken, totals[k, q], held
                before[NEAR, k, q] = totals[k - 1, q] if k else NEVER
                for way in range(4):
                    if before[way, k, q] < NEVER / 2:
                        _extend(totals[k, q:], before[way, k, q], runs[way, k], least_steps)
    made, link, way, k, total = top, 0, TAKEN, len(totals) - 1, NEVER
    while made:
        least, last = np.inf, k - (2 if way == HELD else 1 if way == NEAR else 0)
        for j in range(last if way in (KEPT, NEAR) else 0, last + 1):
            cost = totals[j, made] + (rebuy[j] if way == HELD else 0.0)
            if cost < least:
                least, k = cost, j
        total = total if link else least
        if total > NEVER / 2:
            break
        least = np.inf
        for n in range(1 if made == top else least_steps, min(runs.shape[2], made + 1)):
            for tried in range(4 if 0 <= deadline_of[made - n] - k <= reach else 0):
                cost = before[tried, k, made - n] + runs[tried, k, n]
                if cost < least:
                    least, way, chain[link, 0] = cost, tried, n
        chain[link, 1], chain[link, 2], made, link = way, k, made - chain[link, 0], link + 1
    return float(total)

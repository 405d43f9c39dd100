"""The cheapest chain of runs that makes all of one product, from the tables of `lot_kernels`."""

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.lot_kernels import FAST, HELD, KEPT, NEAR, NEVER, TAKEN
from lotsched.solvers.batch.bounds.program import Ints
from lotsched.solvers.batch.compiled.arrays import compiled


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


@compiled("Tuple((f8, i8))(Floats, Floats, i8, i8, i8)")
def _last_run(totals: Floats, rebuy: Floats, way: int, k: int, clear: int) -> tuple[float, int]:
    """The least cost up to a run in window k that gets the machine in some way, and the window of the run before."""
    first = k if way == KEPT else clear if way == NEAR else 0
    least, window = NEVER, 0
    for j in range(first, clear if way == HELD else k if way == NEAR else k + 1):
        cost = totals[j] + (rebuy[j] if way == HELD else 0.0)
        if cost < least:
            least, window = cost, j
    return least, window


@compiled("f8(Cube, i8, Ints, i8, Floats, IntTable, Table, Table, IntTable)", fastmath=FAST)
def chain_in_time(
    runs: Floats,
    least_steps: int,
    deadline_of: Ints,
    reach: int,
    rebuy: Floats,
    clear: Ints,
    totals: Floats,
    spare: Floats,
    chain: Ints,
) -> float:
    """As `chain_freely` on one machine, with `totals` also by the window in which the last run ended.

    A run is at most `reach` windows early. One of n steps in window k begins after the first `clear[k, n]` windows.
    """
    top, most = len(deadline_of), runs.shape[2] - 1
    column, held, near = spare[0], spare[1], spare[2]
    for q in range(top):
        taken, held[0], largest = NEVER if q else 0.0, NEVER, min(most, top - q)
        for k in range(deadline_of[q] + 1):
            kept = totals[k, q]
            taken, held[k + 1] = min(taken, kept), min(held[k], kept + rebuy[k])
            if k < deadline_of[q] - reach or taken > NEVER / 2:
                continue
            near[k] = NEVER
            for j in range(k - 1, clear[k, largest] - 1, -1):
                near[j] = min(near[j + 1], totals[j, q])
            first = top - q if largest == top - q < least_steps else least_steps
            while first <= largest:
                since, stop = clear[k, first], first + 1
                while stop <= largest and clear[k, stop] == since:
                    stop += 1
                long_ago, lately, after = held[since], near[since], totals[k, q:]
                for n in range(np.uint64(first), np.uint64(stop)):
                    anew = min(taken + runs[TAKEN, k, n], kept + runs[KEPT, k, n])
                    after[n] = min(after[n], anew, long_ago + runs[HELD, k, n], lately + runs[NEAR, k, n])
                first = stop
    for j in range(len(totals)):
        column[j] = totals[j, top]
    total, k = _last_run(column, rebuy, TAKEN, len(totals) - 1, 0)
    made, link = top if total < NEVER / 2 else 0, 0
    while made:
        least, earlier = NEVER, 0
        for n in range(1 if made == top else least_steps, min(most, made) + 1):
            if 0 <= deadline_of[made - n] - k <= reach:
                for j in range(k + 1):
                    column[j] = totals[j, made - n]
                for way in range(4):
                    cost, j = _last_run(column, rebuy, way, k, clear[k, n])
                    cost = runs[way, k, n] + (0.0 if n == made and way == TAKEN else cost)
                    if cost < least:
                        least, earlier, chain[link, 0], chain[link, 1] = cost, j, n, way
        chain[link, 2], made, link, k = k, made - chain[link, 0], link + 1, earlier
    return float(total)

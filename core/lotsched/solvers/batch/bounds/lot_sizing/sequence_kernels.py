"""The dynamic programs that find a product's cheapest lots, from the run costs of `run_kernels`.

The state is the number q of steps made so far, as in Wagner and Whitin's recursion. The run that follows q steps must
end by window `deadline_of[q]`. A product's runs may overlap, which only relaxes the problem.
"""

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.lot_sizing.run_kernels import (
    CHANGEOVER,
    ENTRY,
    FAST_MATH,
    NEVER,
    REPEAT_FAR,
    REPEAT_NEAR,
    REPEAT_SAME,
    STEPS,
    WINDOW,
)
from lotsched.solvers.batch.compiled.arrays import compiled
from lotsched.solvers.lp.program import Ints


@compiled("void(Floats, f8, Floats, i8)", fastmath=FAST_MATH, forceinline=True)
def _extend(totals: Floats, so_far: float, runs: Floats, min_steps: int) -> None:
    """Tries each size of run. Only the one that completes the total can have been cut down under the minimum lot."""
    for n in range(np.uint64(min_steps), np.uint64(min(len(runs), len(totals)))):
        totals[n] = min(totals[n], so_far + runs[n])
    if len(totals) <= len(runs):
        totals[-1] = min(totals[-1], so_far + runs[len(totals) - 1])


@compiled("f8(Cube, Ints, Ints, Floats, IntTable)")
def cheapest_lots(runs: Floats, min_steps: Ints, deadline_of: Ints, totals: Floats, lots: Ints) -> float:
    """totals[q + n] = least totals[q] + runs[route, k, n], over the windows k up to that of q.

    It fills `lots`, with the route (the machine) in the column ENTRY.
    """
    top = len(deadline_of)
    for route in range(len(runs)):
        for k in range(1, runs.shape[1]):
            for n in range(runs.shape[2]):
                runs[route, k, n] = min(runs[route, k, n], runs[route, k - 1, n])
    for q in range(top):
        for route in range(len(runs)):
            _extend(totals[q:], totals[q], runs[route, deadline_of[q]], min_steps[route])
    made = top if totals[top] < NEVER / 2 else 0
    for row in range(top):
        if not made:
            break
        least = np.inf
        for route in range(len(runs)):
            for n in range(1 if made == top else min_steps[route], min(runs.shape[2], made + 1)):
                cost = totals[made - n] + runs[route, deadline_of[made - n], n]
                if cost < least:
                    least, lots[row, STEPS], lots[row, ENTRY] = cost, n, route
        n, route = lots[row, STEPS], lots[row, ENTRY]
        if not n:
            break
        k = deadline_of[made - n]
        while k and runs[route, k - 1, n] == runs[route, k, n]:
            k -= 1
        lots[row, WINDOW], made = k, made - n
    return float(totals[top])


@compiled("Tuple((f8, i8))(Floats, Floats, i8, i8, i8)")
def _last_run(totals: Floats, hold: Floats, kind: int, k: int, far_windows: int) -> tuple[float, int]:
    """The least cost up to a run in window k with this kind of entry, and the window of the run before."""
    first = k if kind == REPEAT_SAME else far_windows if kind == REPEAT_NEAR else 0
    least, window = NEVER, 0
    for j in range(first, far_windows if kind == REPEAT_FAR else k if kind == REPEAT_NEAR else k + 1):
        cost = totals[j] + (hold[j] if kind == REPEAT_FAR else 0.0)
        if cost < least:
            least, window = cost, j
    return least, window


@compiled("f8(Cube, i8, Ints, i8, Floats, IntTable, Table, Table, IntTable)", fastmath=FAST_MATH)
def cheapest_tracked_lots(
    runs: Floats,
    min_steps: int,
    deadline_of: Ints,
    reach: int,
    hold: Floats,
    far_windows: Ints,
    totals: Floats,
    scratch: Floats,
    lots: Ints,
) -> float:
    """As `cheapest_lots` on one machine, with `totals` also by the window in which the last run ended.

    A run is at most `reach` windows early. For one of n steps in window k, the first `far_windows[k, n]` are far.
    """
    top, most = len(deadline_of), runs.shape[2] - 1
    column, far, near = scratch[0], scratch[1], scratch[2]
    for q in range(top):
        changeover, far[0], largest = NEVER if q else 0.0, NEVER, min(most, top - q)
        for k in range(deadline_of[q] + 1):
            same = totals[k, q]
            changeover, far[k + 1] = min(changeover, same), min(far[k], same + hold[k])
            if k < deadline_of[q] - reach or changeover > NEVER / 2:
                continue
            near[k] = NEVER
            for j in range(k - 1, far_windows[k, largest] - 1, -1):
                near[j] = min(near[j + 1], totals[j, q])
            first = top - q if largest == top - q < min_steps else min_steps
            # Sizes with the same far windows are taken together. Each pass takes at least one, so both loops end.
            while first <= largest:
                since, stop = far_windows[k, first], first + 1
                while stop <= largest and far_windows[k, stop] == since:
                    stop += 1
                after_far, after_near, after = far[since], near[since], totals[k, q:]
                for n in range(np.uint64(first), np.uint64(stop)):
                    no_hold = min(changeover + runs[CHANGEOVER, k, n], same + runs[REPEAT_SAME, k, n])
                    after[n] = min(
                        after[n], no_hold, after_far + runs[REPEAT_FAR, k, n], after_near + runs[REPEAT_NEAR, k, n]
                    )
                first = stop
    for j in range(len(totals)):
        column[j] = totals[j, top]
    total, k = _last_run(column, hold, CHANGEOVER, len(totals) - 1, 0)
    made = top if total < NEVER / 2 else 0
    for row in range(top):
        if not made:
            break
        least, earlier = NEVER, 0
        for n in range(1 if made == top else min_steps, min(most, made) + 1):
            if 0 <= deadline_of[made - n] - k <= reach:
                for j in range(k + 1):
                    column[j] = totals[j, made - n]
                for kind in range(REPEAT_NEAR + 1):
                    cost, j = _last_run(column, hold, kind, k, far_windows[k, n])
                    cost = runs[kind, k, n] + (0.0 if n == made and kind == CHANGEOVER else cost)
                    if cost < least:
                        least, earlier, lots[row, STEPS], lots[row, ENTRY] = cost, j, n, kind
        lots[row, WINDOW], made, k = k, made - lots[row, STEPS], earlier
    return float(total)

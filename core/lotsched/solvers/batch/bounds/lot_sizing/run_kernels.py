"""The cost of single runs in a product's subproblem.

A run of n steps from slot s to slot e costs

    entry[kind, s] − credit[e] + n (at_start[s] + at_end[e]),

where `entry` is its setup cost plus the potential of the machine that it takes, and `credit` is the potential that it
leaves. Time is cut into windows, which end at the deadlines and at some even moments.

A run that repeats the product, with no other in between, has kept the machine since the run before. So it can be
charged the potential at any moment between the two, and `hold[k]` is that at the end of window k.
"""

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.compiled.arrays import compiled
from lotsched.solvers.lp.program import Ints

# Stands for infinity. No sum of a few overflows, so the loops may assume finite numbers and be vectorised.
NEVER = 1e200
FAST_MATH = {"nnan", "ninf", "nsz", "reassoc", "contract"}
# The kinds of entry. A run follows another product, or repeats its own. The run before then ended in the same window,
# in a far one that ends before this run can begin, or in a near one between those.
CHANGEOVER, REPEAT_SAME, REPEAT_FAR, REPEAT_NEAR = range(4)
# The columns of a table of lots, which has the last run first.
STEPS, ENTRY, WINDOW, START, END = range(5)


@compiled("void(Table, Ints, Floats, Floats)", fastmath=FAST_MATH)
def cost_setups(potential: Floats, slots: Ints, costs: Floats, entry: Floats) -> None:
    """The cheapest entry by start slot, where a changeover from group g takes `slots[g]` and `costs[g]`."""
    for t in range(len(entry)):
        entry[t] = NEVER
    for group in range(len(costs)):
        later, earlier, cost = entry[slots[group] :], potential[group], costs[group]
        for t in range(len(later)):
            later[t] = min(later[t], cost + earlier[t])


@compiled("void(Table, Floats, Floats, Floats, IntTable, Ints, Floats, Cube)", fastmath=FAST_MATH)
def cost_runs(
    entry: Floats,
    credit: Floats,
    at_start: Floats,
    at_end: Floats,
    durations: Ints,
    windows: Ints,
    hold: Floats,
    runs: Floats,
) -> None:
    """Lowers `runs[kind, k, n]` to the least cost of a run of n steps that ends in window k.

    With one row in `entry`, there are only changeovers. A far repeat's `hold` is added later, when its window is known.
    """
    for n in range(1, len(durations)):
        for slots in range(durations[n, 0], durations[n, 1] + 1):
            first, back = slots, np.uint64(slots)
            for k in range(len(windows)):
                changeover = same = far = near = NEVER
                if len(entry) == 1:
                    for end in range(np.uint64(first), np.uint64(windows[k] + 1)):
                        start = end - back
                        cost = entry[CHANGEOVER, start] - credit[end] + n * (at_start[start] + at_end[end])
                        changeover = min(changeover, cost)
                else:
                    hold_before = hold[max(k - 1, 0)]
                    for end in range(np.uint64(first), np.uint64(windows[k] + 1)):
                        start = end - back
                        cost = n * (at_start[start] + at_end[end]) - credit[end]
                        changeover = min(changeover, entry[CHANGEOVER, start] + cost)
                        same = min(same, entry[REPEAT_SAME, start] + cost)
                        far = min(far, entry[REPEAT_FAR, start] + cost)
                        near = min(near, max(entry[REPEAT_SAME, start], entry[REPEAT_FAR, start] + hold_before) + cost)
                    runs[REPEAT_SAME, k, n] = min(runs[REPEAT_SAME, k, n], same)
                    runs[REPEAT_FAR, k, n] = min(runs[REPEAT_FAR, k, n], far)
                    runs[REPEAT_NEAR, k, n] = min(runs[REPEAT_NEAR, k, n], near)
                runs[CHANGEOVER, k, n], first = min(runs[CHANGEOVER, k, n], changeover), max(first, windows[k] + 1)


@compiled("void(Table, Floats, Floats, Floats, IntTable, Ints, Floats, IntTable)")
def place_runs(
    entry: Floats,
    credit: Floats,
    at_start: Floats,
    at_end: Floats,
    durations: Ints,
    windows: Ints,
    hold: Floats,
    lots: Ints,
) -> None:
    """Adds each run's start and end to its row. A near repeat that was charged no `hold` becomes REPEAT_SAME."""
    for row in range(len(lots)):
        n, kind, k, least = lots[row, STEPS], lots[row, ENTRY], lots[row, WINDOW], np.inf
        for slots in range(durations[n, 0], durations[n, 1] + 1):
            for end in range(max(slots, windows[k - 1] + 1 if k else 0), windows[k] + 1):
                start, charged = end - slots, kind
                if kind == REPEAT_NEAR:
                    holds = entry[REPEAT_FAR, start] + hold[k - 1] > entry[REPEAT_SAME, start]
                    charged = REPEAT_FAR if holds else REPEAT_SAME
                cost = entry[charged, start] - credit[end] + n * (at_start[start] + at_end[end])
                cost += hold[k - 1] if kind == REPEAT_NEAR and charged == REPEAT_FAR else 0.0
                if cost < least:
                    least, lots[row, START], lots[row, END] = cost, start, end
                    lots[row, ENTRY] = REPEAT_SAME if charged == REPEAT_SAME else kind


@compiled("void(IntTable, Ints, Table, Ints, Floats, i8, Floats, Table)")
def add_machine_use(
    lots: Ints, windows: Ints, potential: Floats, slots: Ints, costs: Floats, own: int, hours: Floats, setups: Floats
) -> None:
    """Adds placed runs to the subgradient: the `hours` that they take, and in `setups` each charge and credit."""
    for row in range(len(lots)):
        kind, start, end, group, least = lots[row, ENTRY], lots[row, START], lots[row, END], own, np.inf
        for tried in range(len(costs) if kind == CHANGEOVER else 0):
            if start >= slots[tried] and costs[tried] + potential[tried, start - slots[tried]] < least:
                least, group = costs[tried] + potential[tried, start - slots[tried]], tried
        begin = start - slots[group]
        if kind in (REPEAT_FAR, REPEAT_NEAR):
            begin = windows[lots[row + 1, WINDOW] if kind == REPEAT_FAR else lots[row, WINDOW] - 1]
        for slot in range(min(begin, end), end):
            hours[slot] += 1
        setups[group, begin] += 1
        setups[own, end] -= 1

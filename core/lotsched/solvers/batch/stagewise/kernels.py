"""The compiled inner loop: the two objectives, and the exchanges at one temperature.

`deadlines` holds those of all units, item after item, and item i has the units from `first_unit[i]` up to
`first_unit[i + 1]`. `work` is scratch space, with two rows and a column for each item.
"""

import math

import numpy as np
from numpy.typing import NDArray

from lotsched.solvers.batch.compiled.arrays import compiled
from lotsched.solvers.batch.stagewise.stage import IDLE

Ints = NDArray[np.int32]
Floats = NDArray[np.float64]
# The columns of `costs`.
SETUP, HOLDING = 0, 1


@compiled("f8(Ints, i8, Ints, Ints, Ints, IntTable)")
def shortage(schedule: Ints, periods: int, setups: Ints, first_unit: Ints, deadlines: Ints, work: Ints) -> float:
    """The extra opening stock that the schedule would take, or infinity if it overruns the horizon."""
    made, short = work[0], work[1]
    for item in range(len(setups)):
        made[item] = short[item] = 0
    now, before, batch_unit = 0, IDLE, 0
    for item in schedule:
        now += 1
        if item != IDLE:
            if item != before:
                now += setups[item]
                batch_unit = first_unit[item] + made[item]
            if now > periods:
                return math.inf
            made[item] += 1
            # No unit of a batch is there before the whole batch is.
            for unit in range(batch_unit + short[item], first_unit[item + 1]):
                if deadlines[unit] >= now:
                    break
                short[item] += 1
        before = item
    total = 0.0
    for units in short:
        total += units
    return total


@compiled("f8(Ints, i8, Ints, Ints, Ints, IntTable, Table)", forceinline=True)
def cost(
    schedule: Ints, periods: int, setups: Ints, first_unit: Ints, deadlines: Ints, work: Ints, costs: Floats
) -> float:
    """Setups and holding, but for a constant; or infinity if anything is late."""
    for item in range(len(setups)):
        work[0, item] = first_unit[item]
    now, before, deadline, total = 0, IDLE, 0, 0.0
    for item in schedule:
        now += 1
        if item != IDLE:
            if item != before:
                now += setups[item]
                deadline = deadlines[work[0, item]]
                total += costs[item, SETUP]
            if now > deadline:
                return math.inf
            work[0, item] += 1
            total += costs[item, HOLDING] * (periods - now)
        before = item
    return total


@compiled("void(Ints, i8, Ints, Ints, Ints, IntTable, Ints)")
def find_slack(
    schedule: Ints, periods: int, setups: Ints, first_unit: Ints, deadlines: Ints, work: Ints, slack: Ints
) -> None:
    """Sets `slack[p]` to the longest delay that leaves on time all the batches that begin at position p or later."""
    for item in range(len(setups)):
        work[0, item] = first_unit[item]
    for position in range(len(slack)):
        slack[position] = periods
    now, before, begin, deadline = 0, IDLE, 0, 0
    for position, item in enumerate(schedule):
        now += 1
        if item != IDLE:
            if item != before:
                now += setups[item]
                begin, deadline = position, deadlines[work[0, item]]
            work[0, item] += 1
            slack[begin] = deadline - now
        before = item
    for position in range(len(slack) - 1, 0, -1):
        slack[position - 1] = min(slack[position - 1], slack[position])


@compiled("i8(Ints, Ints, i8, i8)", forceinline=True)
def setups_around(schedule: Ints, setups: Ints, i: int, j: int) -> int:
    """The periods of those setups that an exchange of positions i < j can change."""
    total, last = 0, -1
    for position in (i, i + 1, j, j + 1):
        if last < position < len(schedule):
            item = schedule[position]
            if item != IDLE and (position == 0 or item != schedule[position - 1]):
                total += setups[item]
            last = position
    return total


@compiled("UniTuple(i8, 3)(Ints, Ints, i8, Ints, Ints, Ints, IntTable, Table, b1, i8, f8, UniTuple(i8, 3), i8)")
def exchange(
    schedule: Ints,
    best: Ints,
    periods: int,
    setups: Ints,
    first_unit: Ints,
    deadlines: Ints,
    work: Ints,
    costs: Floats,
    for_cost: bool,
    reach: int,
    temperature: float,
    limits: tuple[int, int, int],
    seed: int,
) -> tuple[int, int, int]:
    """Exchanges pairs of the first `reach` periods by the Metropolis rule, and keeps `best` up to date.

    It ends at any of its `limits` on draws, repetitions and acceptances, and returns those three counts. A repetition
    is a draw that gives another schedule, and a feasible one. Phase 1 also ends when nothing is short.
    """

    def objective(tried: Ints) -> float:
        if for_cost:
            return cost(tried, periods, setups, first_unit, deadlines, work, costs)
        return shortage(tried, periods, setups, first_unit, deadlines, work)

    np.random.seed(seed)
    slack = np.empty(len(schedule) + 2, np.int32)
    find_slack(schedule, periods, setups, first_unit, deadlines, work, slack)
    value, least = objective(schedule), objective(best)
    repetitions = acceptances = 0
    for draws in range(limits[0]):
        if repetitions >= limits[1] or acceptances >= limits[2] or not (for_cost or value):
            return draws, repetitions, acceptances
        i, j = int(np.random.random() * reach), int(np.random.random() * reach)
        if schedule[i] == schedule[j]:
            continue
        i, j = min(i, j), max(i, j)
        delay = -setups_around(schedule, setups, i, j)
        schedule[i], schedule[j] = schedule[j], schedule[i]
        delay += setups_around(schedule, setups, i, j)
        # Most exchanges add setups for which the later batches have no slack. That is quicker to see than the cost.
        tried = math.inf if for_cost and delay > slack[j + 2] else objective(schedule)
        repetitions += tried < math.inf
        if tried <= value or (tried < math.inf and np.random.random() < math.exp((value - tried) / temperature)):
            value, acceptances = tried, acceptances + 1
            find_slack(schedule, periods, setups, first_unit, deadlines, work, slack)
            if value < least:
                least = value
                for period in range(len(schedule)):
                    best[period] = schedule[period]
        else:
            schedule[i], schedule[j] = schedule[j], schedule[i]
    return limits[0], repetitions, acceptances

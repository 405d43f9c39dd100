"""Simulated annealing on one stage, with the cooling schedules of the paper's Table 2."""

import math
from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from lotsched.solvers.batch.stagewise.stage import IDLE, Stage
from lotsched.solvers.job import Job

# The paper draws again when a neighbour is infeasible, and sets no limit to that.
_DRAWS_A_REPETITION = 5
# Its first temperature of 100 goes with setups that cost 120.
_HEAT_PER_SETUP_COST = 100 / 120


class Cooling(NamedTuple):
    temperature: float
    reduction: float
    acceptances: float
    repetitions: int
    reductions: int


def thorough_cooling(stage: Stage) -> Cooling:
    size = len(stage.items) * stage.periods
    return Cooling(10, 0.94, 0.24 * size + 30, 19 * size + 3000, 80)


def coarse_cooling(stage: Stage) -> Cooling:
    """The table gives no repetitions for up to three items, so they get those of four."""
    count = max(len(stage.items), 4)
    typical = sum(item.setup_cost or item.holding_cost for item in stage.items) / max(len(stage.items), 1)
    return Cooling(_HEAT_PER_SETUP_COST * typical or 1.0, 0.9, 15 * count - 20, 375 * count - 1125, 50)


class Annealer:
    def __init__(self, job: Job) -> None:
        self._job, self._dice, self._moves = job, Random(job.seed), 0

    @property
    def spent(self) -> float:
        """The share of the job's moves or time that is gone."""
        job = self._job
        return 1.0 if job.stopped else max(self._moves / (job.max_moves or math.inf), job.seconds / job.time_limit)

    def feasible(self, stage: Stage) -> list[int]:
        """Phase 1: the schedule with the least shortage. It exchanges only periods in which something is made."""
        schedule = stage.first_schedule()
        # A lone item has nothing to exchange with, and only an idle period can cut its batch in two.
        active = len(schedule) - schedule.count(IDLE) * (len({*schedule, IDLE}) > 2)
        states = self._anneal(schedule, active, stage.shortage, thorough_cooling(stage), enough=0)
        return min(states, key=lambda state: state[0])[1]

    def cheaper(self, stage: Stage, schedule: list[int], cooling: Cooling, setup_share: float = 1.0) -> list[list[int]]:
        """Phase 2: schedules from all temperatures, cheapest first, one for each cost."""
        states = dict(self._anneal(schedule, len(schedule), lambda tried: stage.cost(tried, setup_share), cooling))
        return sorted(states.values(), key=stage.cost)

    def _anneal(
        self, start: list[int], reach: int, measure: Callable[[list[int]], float], cooling: Cooling, enough: float = -1
    ) -> Iterator[tuple[float, list[int]]]:
        """The start, then the best and the last of each temperature. A move exchanges two of the first periods.

        It takes at most half of what is left of the job, so that the phases after it get their turn.
        """
        schedule, value, dice = start.copy(), measure(start), self._dice
        yield value, start
        if len(set(schedule[:reach])) < 2 or not enough < value < math.inf:
            return
        limit = (1 + min(self.spent, 1)) / 2
        for level in range(cooling.reductions):
            temperature = cooling.temperature * cooling.reduction**level
            best, accepted, repeated = (math.inf, start), 0, 0
            for draw in range(_DRAWS_A_REPETITION * cooling.repetitions):
                if accepted >= cooling.acceptances or repeated >= cooling.repetitions or value <= enough:
                    break
                if not draw % 64 and self.spent >= limit:
                    break
                i, j = int(dice.random() * reach), int(dice.random() * reach)
                if schedule[i] == schedule[j]:
                    continue
                schedule[i], schedule[j] = schedule[j], schedule[i]
                tried = measure(schedule)
                self._moves, repeated = self._moves + 1, repeated + (tried < math.inf)
                if tried <= value or dice.random() < math.exp((value - tried) / temperature):
                    value, accepted = tried, accepted + 1
                    best = (value, schedule.copy()) if value < best[0] else best
                else:
                    schedule[i], schedule[j] = schedule[j], schedule[i]
            if not accepted:
                return
            yield best
            yield value, schedule.copy()

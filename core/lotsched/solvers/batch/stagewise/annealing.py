"""Simulated annealing on one stage: phase 1 for a schedule that is on time, and phase 2 for a cheap one."""

import math
from random import Random

import numpy as np

from lotsched.solvers.batch.stagewise import kernels
from lotsched.solvers.batch.stagewise.parameters import PARAMETERS, Cooling, phase_1_cooling
from lotsched.solvers.batch.stagewise.stage import IDLE, Stage
from lotsched.solvers.job import Job


class Objectives:
    """A stage as the arrays that the kernels take. Its setups cost `setup_share` of what they really do."""

    def __init__(self, stage: Stage, setup_share: float = 1.0) -> None:
        items = stage.items
        self.arrays = (
            stage.periods,
            np.array([item.setup_periods for item in items], np.int32),
            np.cumsum([0, *(len(item.deadlines) for item in items)], dtype=np.int32),
            np.array([deadline for item in items for deadline in item.deadlines], np.int32),
            np.zeros((2, len(items)), np.int32),
        )
        costs = [(setup_share * item.setup_cost, item.holding_cost) for item in items]
        self.costs = np.array(costs, np.float64).reshape(-1, 2)

    def shortage(self, schedule: list[int]) -> float:
        return kernels.shortage(np.array(schedule, np.int32), *self.arrays)

    def cost(self, schedule: list[int]) -> float:
        return kernels.cost(np.array(schedule, np.int32), *self.arrays, self.costs)


class Annealer:
    """Holds the random numbers and the count of moves for all phases of a job. Each draw of two periods is a move."""

    def __init__(self, job: Job) -> None:
        self._job, self._random, self.moves = job, Random(job.seed), 0

    @property
    def spent(self) -> float:
        """The share of the job's moves or time that is gone."""
        job = self._job
        return 1.0 if job.stopped else max(self.moves / (job.max_moves or math.inf), job.seconds / job.time_limit)

    def phase_1(self, stage: Stage) -> list[int]:
        """The schedule with the least shortage. It exchanges only periods in which something is made."""
        start, objectives = stage.first_schedule(), Objectives(stage)
        if objectives.shortage(start) in (0, math.inf):
            return start
        # A lone item has nothing to exchange with, and only an idle period can cut its batch in two.
        is_alone = len(set(start) - {IDLE}) == 1
        reach = len(start) if is_alone else len(start) - start.count(IDLE)
        return self._anneal(objectives, start, reach, phase_1_cooling(stage), for_cost=False)[0]

    def phase_2(
        self, stage: Stage, start: list[int], cooling: Cooling, tries: int, setup_share: float = 1.0
    ) -> list[list[int]]:
        """Schedules from the best of the tries, one for each cost, cheapest first. `start` must be on time."""
        objectives, real, cooling = Objectives(stage, setup_share), Objectives(stage), cooling.in_money(stage)
        tried = (self._anneal(objectives, start, len(start), cooling, for_cost=True) for _ in range(tries))
        found = min(tried, key=lambda schedules: objectives.cost(schedules[0]))
        by_cost = {real.cost(schedule): schedule for schedule in (start, *found)}
        return [by_cost[cost] for cost in sorted(by_cost)]

    def _anneal(
        self, objectives: Objectives, start: list[int], reach: int, cooling: Cooling, *, for_cost: bool
    ) -> list[list[int]]:
        """The best schedule, then the last of each temperature. A temperature with no acceptance is the last."""
        if len(set(start[:reach])) < 2:
            return [start]
        schedule, best, lasts = np.array(start, np.int32), np.array(start, np.int32), []
        problem = (*objectives.arrays, objectives.costs, for_cost, reach)
        draws_per_call = math.ceil(PARAMETERS.periods_per_call / (len(start) + len(objectives.costs)))
        spent = self.spent
        until = min(spent + PARAMETERS.phase_share * (1 - spent), 1.0)
        for level in range(cooling.reductions):
            temperature = cooling.temperature * cooling.reduction**level
            draws = PARAMETERS.draws_per_repetition * cooling.repetitions
            repetitions, acceptances = cooling.repetitions, cooling.acceptances
            while min(draws, repetitions, acceptances) > 0 and self.spent < until:
                limits = (self._within_moves(min(draws, draws_per_call), until), repetitions, acceptances)
                seed = self._random.getrandbits(32)
                drawn, repeated, accepted = kernels.exchange(schedule, best, *problem, temperature, limits, seed)
                if not drawn:
                    break
                self.moves += drawn
                draws, repetitions, acceptances = draws - drawn, repetitions - repeated, acceptances - accepted
            if acceptances == cooling.acceptances:
                break
            lasts.append(schedule.tolist())
        return [best.tolist(), *lasts]

    def _within_moves(self, draws: int, until: float) -> int:
        most = self._job.max_moves
        return min(draws, math.ceil(until * most) - self.moves) if most else draws

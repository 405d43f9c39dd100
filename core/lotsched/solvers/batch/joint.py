"""The search of all stages together: a team of threads for each independent part of the plant."""

import math
from collections.abc import Iterator
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from threading import Event
from typing import NamedTuple

from lotsched.plan import BatchPlan, Schedule
from lotsched.solvers.batch.budget import Budget
from lotsched.solvers.batch.convert import kept_runs
from lotsched.solvers.batch.model import Model
from lotsched.solvers.batch.parts import parts_of
from lotsched.solvers.batch.ranking import Judge
from lotsched.solvers.batch.strategy import Strategy
from lotsched.solvers.batch.team import Team
from lotsched.solvers.job import Job


class Found(NamedTuple):
    """`cost` is None unless the schedule keeps the rules."""

    schedule: Schedule
    cost: float | None
    keeps_safety_stock: bool


class JointSearch:
    def __init__(self, plan: BatchPlan, job: Job) -> None:
        self._job, self._halt, kept = job, Event(), kept_runs(plan)
        self._pool = ThreadPoolExecutor(job.threads, "lotsched-search")
        self._teams, self._tasks = list[Team](), list[Future[None]]()
        # Kept runs that belong to no part come back too, and the audit says what is wrong with them.
        self._strays = kept
        moves = math.ceil(job.max_moves / job.threads) if job.max_moves else math.inf
        # The last polish and audit come out of the time limit too.
        until = math.inf if job.max_moves else job.time_limit - min(0.02 * job.time_limit, 0.5)
        for number, (part, threads) in enumerate(parts_of(plan, kept, job.threads)):
            machines = {machine.name for machine in part.machines}
            judge = Judge(Model(part), tuple(run for run in kept if run.machine in machines))
            self._strays = tuple(run for run in self._strays if run.machine not in machines)
            team = Team(judge, threads, Budget(job, self._halt, moves, until), job.seed + (number << 32), self._pool)
            if job.start:
                team.start_from(job.start)
            self._teams.append(team)

    @contextmanager
    def running(self) -> Iterator[None]:
        """No thread outlives this block, and an error in any of them is raised from it."""
        with self._pool:
            try:
                self._tasks = [self._pool.submit(Strategy(team).search) for team in self._teams]
                yield
            finally:
                self._halt.set()
                wait(self._tasks)
        for task in self._tasks:
            task.result()

    def goes_on(self, seconds: float) -> bool:
        """Waits a moment, and says whether any team is still searching."""
        done, searching = wait(self._tasks, seconds, FIRST_EXCEPTION)
        return bool(searching) and not any(task.exception() for task in done)

    def consider(self, schedule: Schedule) -> None:
        for team in self._teams:
            team.consider(schedule)

    def give_up_on_rules(self) -> None:
        """It is proved that no schedule keeps the rules. With several parts, it is not known which is to blame."""
        if len(self._teams) == 1:
            self._teams[0].is_impossible = True

    @property
    def is_running(self) -> bool:
        return not self._halt.is_set()

    @property
    def has_looked(self) -> bool:
        """Whether every part has had its first quick look."""
        return all(team.moves for team in self._teams)

    def found(self, *, settled: bool = False) -> Found:
        """The best schedule so far. A `settled` one leaves out what depends on timing."""
        parts = [team.best if settled else team.shown for team in self._teams]
        schedules = [team.unaudited or part.schedule for team, part in zip(self._teams, parts, strict=True)]
        runs = (*self._strays, *(run for schedule in schedules for run in schedule.runs))
        keeps_rules = not self._strays and all(
            team.unaudited or part.account.keeps_rules for team, part in zip(self._teams, parts, strict=True)
        )
        cost = sum(part.account.cost for part in parts) if keeps_rules else None
        return Found(Schedule(runs), cost, not any(part.dips for part in parts))

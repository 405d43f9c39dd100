"""The search of all stages together: a team of threads for each independent part of the plant."""

import math
from collections.abc import Iterator
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from threading import Event

from lotsched.plan import BatchPlan, Schedule
from lotsched.solvers.batch.budget import Budget
from lotsched.solvers.batch.convert import kept_runs
from lotsched.solvers.batch.parts import parts_of
from lotsched.solvers.batch.team import Team
from lotsched.solvers.job import Job


class JointSearch:
    def __init__(self, plan: BatchPlan, job: Job) -> None:
        self._job, self._halt, kept = job, Event(), kept_runs(plan)
        self._teams, self._tasks = list[Team](), list[Future[None]]()
        moves = math.inf if job.max_moves is None else math.ceil(job.max_moves / job.threads)
        # The last polish and audit come out of the time limit too.
        until = math.inf if job.max_moves else job.time_limit - min(0.02 * job.time_limit, 0.5)
        self._strays = set(kept)
        for number, (part, threads) in enumerate(parts_of(plan, kept, job.threads)):
            machines = {machine.name for machine in part.machines}
            own = tuple(run for run in kept if run.machine in machines)
            self._strays -= set(own)
            team = Team(part, own, threads, Budget(job, self._halt, moves, until), job.seed + (number << 32))
            if job.start:
                team.start_from(job.start.runs)
            self._teams.append(team)

    @contextmanager
    def running(self) -> Iterator[None]:
        """No thread outlives this block, and an error in any of them is raised from it."""
        with ThreadPoolExecutor(self._job.threads, "lotsched-search") as pool:
            self._tasks = [pool.submit(team.search, pool) for team in self._teams]
            try:
                yield
            finally:
                self._halt.set()
        for task in self._tasks:
            task.result()

    def goes_on(self, seconds: float) -> bool:
        """Waits a moment, and says whether any team is still searching."""
        done, searching = wait(self._tasks, seconds, FIRST_EXCEPTION)
        return bool(searching) and not any(task.exception() for task in done)

    def ask_for_glimpse(self) -> None:
        for team in self._teams:
            team.wants_glimpse = True

    def give_up_on_time(self) -> None:
        """It is proved that no schedule keeps the rules. With several parts, it is not known which one is to blame."""
        if len(self._teams) == 1:
            self._teams[0].is_impossible = True

    def found(self, *, settled: bool) -> tuple[Schedule, float | None]:
        """The best schedule, and its cost if it keeps the rules. A `settled` one does not depend on glimpses."""
        parts = [team.best if settled else team.shown for team in self._teams]
        runs = (*sorted(self._strays), *(run for part in parts for run in part.schedule.runs))
        keeps_rules = not self._strays and all(part.account.keeps_rules for part in parts)
        return Schedule(runs), sum(part.account.cost for part in parts) if keeps_rules else None

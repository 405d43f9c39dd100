"""The search of all stages together: threads for each independent part of the plant."""

import math
from collections.abc import Iterator
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from threading import Event
from typing import NamedTuple

from lotsched.plan import BatchPlan, Schedule
from lotsched.plan.shop import shop_of
from lotsched.schedule import Account
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.search.budget import Budget
from lotsched.solvers.batch.search.parameters import STRATEGY
from lotsched.solvers.batch.search.parts import parts_of
from lotsched.solvers.batch.search.repair import Repair
from lotsched.solvers.batch.search.rounds import Rounds
from lotsched.solvers.batch.search.strategy import Strategy
from lotsched.solvers.job import Job


class Found(NamedTuple):
    """`cost` is None unless the schedule keeps the rules. `account` is None where the plant is searched in parts."""

    schedule: Schedule
    cost: float | None
    setup_hours: float
    is_final: bool  # no more is wanted of it than a lower cost or fewer setup hours
    account: Account | None


class JointSearch:
    def __init__(self, plan: BatchPlan, job: Job) -> None:
        self._job, self._halt, self._pool = job, Event(), ThreadPoolExecutor(job.threads, "lotsched-search")
        self._parts, self._strategies, self._tasks = list[Rounds](), list[Strategy | Repair](), list[Future[None]]()
        moves = math.ceil(job.max_moves / job.threads) if job.max_moves else math.inf
        finishing = min(STRATEGY.finishing_share * job.time_limit, STRATEGY.max_finishing_seconds)
        until = math.inf if job.max_moves else job.time_limit - finishing
        for number, (part, threads) in enumerate(parts_of(plan, job.threads)):
            budget = Budget(job, self._halt, moves, until)
            self._parts.append(Rounds(Model(part), threads, budget, job.seed + (number << 32), self._pool))
            rounds = self._parts[-1]
            self._strategies.append(
                Repair(rounds, job.start) if job.is_repair and job.start else Strategy(rounds, job.start)
            )
        # Kept runs that belong to no part come back too, and the audit says what is wrong with them.
        placed = {run for rounds in self._parts for run in rounds.model.shop.kept_runs}
        self._strays = tuple(run for run in shop_of(plan).kept_runs if run not in placed)

    @contextmanager
    def running(self) -> Iterator[None]:
        """An error in any thread is raised from this block.

        After Stop, a thread that is in the middle of a long audit is left to end on its own.
        """
        try:
            self._tasks = [self._pool.submit(strategy.search) for strategy in self._strategies]
            yield
        finally:
            self._halt.set()
            while wait(self._tasks, STRATEGY.max_wait_after_stop).not_done:
                if self._job.stopped and all(rounds.shown for rounds in self._parts):
                    break
            self._pool.shutdown(wait=all(task.done() for task in self._tasks))
        for task in self._tasks:
            if task.done():
                task.result()

    def goes_on(self, seconds: float) -> bool:
        """Waits a moment, and says whether any part is still being searched."""
        done, searching = wait(self._tasks, seconds, FIRST_EXCEPTION)
        return bool(searching) and not any(task.exception() for task in done)

    def consider(self, schedule: Schedule) -> None:
        for rounds in self._parts:
            rounds.show(schedule)

    def give_up_on_rules(self) -> None:
        """It is proved that no schedule keeps the rules. With several parts, it is not known which is to blame."""
        if len(self._strategies) == 1:
            self._strategies[0].is_impossible = True

    @property
    def is_running(self) -> bool:
        return not self._halt.is_set()

    @property
    def has_searched(self) -> bool:
        """Whether every part has had its first round."""
        return all(rounds.moves for rounds in self._parts)

    def found(self, *, repeatable: bool = False) -> Found | None:
        """The best schedule so far. A `repeatable` one leaves out what depends on timing."""
        candidates = [rounds.incumbent if repeatable else rounds.shown for rounds in self._parts]
        parts = [part for part in candidates if part is not None]
        if len(parts) < len(candidates):
            return None
        is_whole = len(parts) == 1 and not self._strays
        runs = (*self._strays, *(run for part in parts for run in part.schedule.runs))
        keeps_rules = not self._strays and all(part.account.keeps_rules for part in parts)
        has_buffers = all(strategy.plans_buffers for strategy in self._strategies)
        return Found(
            parts[0].schedule if is_whole else Schedule(runs),
            sum(part.account.cost for part in parts) if keeps_rules else None,
            sum(part.rank.setup_hours for part in parts),
            has_buffers and not any(part.dips or part.account.surplus for part in parts),
            parts[0].account if is_whole else None,
        )

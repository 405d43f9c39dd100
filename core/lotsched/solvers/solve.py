"""The one way to solve a plan of any kind."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from lotsched.plan import BatchPlan, ParallelPlan, Plan, Schedule, WheelPlan
from lotsched.plan.shop import shop_of
from lotsched.schedule import Proposal, Result, judge
from lotsched.solvers.job import DEFAULT_TIME_LIMIT, Job, Progress, Stop, available_cores


def solve(
    plan: Plan,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_moves: int | None = None,
    start: Schedule | None = None,
    stop: Stop | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    repair: bool = False,
) -> Result:
    """Finds the best schedule that it can, and audits it.

    A search ends after `time_limit` seconds (30, or no limit if `max_moves` is given), after `max_moves` moves, or
    when `stop` is set, and keeps its best schedule. With `max_moves`, the same `seed` and `threads` give the same
    schedule. A batch search can `start` from a schedule. To `repair` is to mend that one, or else the plan's own, and
    change as little of it as can be. Raises `PlanError` where the plan lacks a number that has no default, or its
    schedule would be beyond the limits.
    """
    for name, value in (("time_limit", time_limit), ("threads", threads), ("max_moves", max_moves)):
        if value is not None and not value > 0:
            raise ValueError(f"{name} is {value}, and must be above 0")
    if time_limit is None:
        time_limit = DEFAULT_TIME_LIMIT if max_moves is None else math.inf
    _shop = shop_of(plan)  # held, so that the solver and every audit share one
    if repair and start is None and plan.schedule and plan.schedule.runs:
        start = plan.schedule
    threads, is_repair = threads or available_cores(), repair and start is not None
    job = Job(plan, time_limit, seed % 2**32, threads, max_moves, start, stop, on_progress, is_repair)
    result = judge(plan, SOLVERS[plan.kind].propose(plan, job), start=start)
    return replace(result, seconds=job.seconds)


# Each solver is imported on demand, since the batch solver's compiler is slow to load.
def _wheel(plan: WheelPlan, job: Job) -> Proposal:
    from lotsched.solvers.wheel.solve import solve_wheel

    return solve_wheel(plan, job)


def _parallel(plan: ParallelPlan, job: Job) -> Proposal:
    from lotsched.solvers.parallel.solve import solve_parallel

    return solve_parallel(plan, job)


def _batch(plan: BatchPlan, job: Job) -> Proposal:
    from lotsched.solvers.batch.solve import solve_batch

    return solve_batch(plan, job)


class Solver(NamedTuple):
    """One that `is_search` needs its compiled kernels, can start from a schedule, and may use all its time."""

    propose: Callable[[Any, Job], Proposal]
    is_search: bool = False


SOLVERS = {"wheel": Solver(_wheel), "parallel": Solver(_parallel), "batch": Solver(_batch, is_search=True)}

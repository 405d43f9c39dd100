"""A quick search for any schedule that meets every due date, whatever it costs."""

import math
from dataclasses import dataclass, replace
from random import Random
from threading import Event

from lotsched.plan import BatchPlan, Schedule
from lotsched.solvers.batch.conversion import given_rows, runs_of, written_out
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.model.records import GRACE
from lotsched.solvers.batch.search.annealer import Annealer
from lotsched.solvers.batch.search.approach import Approach, Goal, timing_for_lateness
from lotsched.solvers.batch.search.budget import Budget
from lotsched.solvers.batch.search.parameters import COOLING
from lotsched.solvers.batch.search.rounds import LOT_FOR_LOT
from lotsched.solvers.job import Job


@dataclass(frozen=True)
class DeadlineParameters:
    coolings: int = 8
    first_moves: int = 50  # for each run
    growth: float = 1.6  # each cooling is so much longer than the last
    least_runs: int = 10  # a smaller schedule gets as many moves as one of this size


PARAMETERS = DeadlineParameters()


def meet_deadlines(plan: BatchPlan, job: Job) -> Schedule | None:
    """Searches on from `job.start`, on this thread, and ends as soon as nothing is late. None if that does not happen.

    Runs are timed as early as they can be, unless stores or shelf life hold them back. The result is not audited.
    """
    model, random = Model(plan), Random(job.seed)
    approach = Approach(Goal.ON_TIME, timing_for_lateness(model))
    job = replace(job)  # starts its clock again, since a large plan's model can take all of a short limit
    budget = Budget(job, Event(), job.max_moves or math.inf, job.time_limit)
    start, least = given_rows(model, job.start.runs if job.start else ()), math.inf
    rows = start
    for cooling in range(PARAMETERS.coolings):
        annealer = Annealer(model, approach, rows, random.getrandbits(63), LOT_FOR_LOT)
        if not annealer.is_loaded:
            return None
        annealer.hot = model.scale * COOLING.on_time_hot
        runs = max(PARAMETERS.least_runs, len(annealer.best_rows()))
        annealer.anneal(budget.part(1.0, runs * PARAMETERS.first_moves * PARAMETERS.growth**cooling))
        missing = annealer.violation + annealer.rank.lateness + annealer.rank.closing_shortfall
        if missing <= GRACE:
            return written_out(model, runs_of(model, annealer.best_rows()))
        if budget.spent:
            break
        # After a cooling that gains nothing, the next one starts over.
        rows, least = (annealer.best_rows(), missing) if missing < least else (start, math.inf)
    return None

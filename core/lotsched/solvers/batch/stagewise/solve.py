"""Repeats the procedure with new random numbers, and keeps the best schedule.

The costs of single passes vary by a few percent, as they do in the paper, which makes ten of them for each problem.
"""

from itertools import cycle

from lotsched.plan import BatchPlan, Finding, Place
from lotsched.schedule import Account, Proposal, account_for
from lotsched.solvers.batch.stagewise.parameters import PARAMETERS
from lotsched.solvers.batch.stagewise.stages import Stages
from lotsched.solvers.job import Job

_NOTE = "Planning stage by stage"


def compile_kernels() -> None:
    """Compiles the annealing loop into the cache, or loads it from there."""
    import lotsched.solvers.batch.stagewise.kernels  # noqa: F401


def solve_stagewise(plan: BatchPlan, job: Job) -> Proposal:
    """Raises `PlanError` for a plan outside the procedure's assumptions."""
    stages = Stages(plan)
    # These imports compile the kernels, unless `compile_kernels` has.
    from lotsched.solvers.batch.stagewise.annealing import Annealer
    from lotsched.solvers.batch.stagewise.procedure import one_pass

    annealer, passes_without_gain = Annealer(job), 0
    best = offered = Proposal(None)
    best_account: Account | None = None
    for tries in cycle(range(1, PARAMETERS.most_tries + 1)):
        passes_without_gain += 1
        if (schedule := one_pass(stages, annealer, tries)) is not None:
            account = account_for(plan, schedule)
            if best_account is None or account.rank.beats(best_account.rank):
                best, best_account, passes_without_gain = Proposal(schedule), account, 0
        cost = best_account.cost if best_account and best_account.keeps_rules else None
        if annealer.spent >= 1 or passes_without_gain >= PARAMETERS.passes_without_gain:
            break
        if best is not offered and job.wants_schedule:
            offered = best
            job.offer(best, _NOTE)
        job.report(_NOTE, cost)
    if cost is not None:
        return best
    message = 'Stage by stage found no schedule that is on time. Set the method to "All stages together".'
    return Proposal(best.schedule, findings=(Finding("warning", message, Place("settings", None, "method")),))

"""Plans batches."""

from lotsched.plan import BatchPlan
from lotsched.schedule import Proposal
from lotsched.solvers.batch.warm_up import load_kernels
from lotsched.solvers.job import Job


def solve_batch(plan: BatchPlan, job: Job) -> Proposal:
    if not load_kernels(job):
        return Proposal(None)
    from lotsched.solvers.batch.joint import JointSearch

    search = JointSearch(plan, job)
    last = search.found(settled=False)
    with search.running():
        while search.goes_on(0.02):
            if job.wants_schedule:
                search.ask_for_glimpse()
                if (now := search.found(settled=False)) != last:
                    last = now
                    job.offer(Proposal(now[0]), "Searching")
            job.report("Searching", last[1])
    return Proposal(search.found(settled=job.max_moves is not None)[0])

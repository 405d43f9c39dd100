"""Plans batches."""

import math
from concurrent.futures import ThreadPoolExecutor, wait

from lotsched.plan import BatchPlan
from lotsched.schedule import Proposal
from lotsched.solvers.batch.convert import given_runs, kept_runs, schedule_of
from lotsched.solvers.batch.model import Model
from lotsched.solvers.batch.warm_up import load_kernels
from lotsched.solvers.job import Job


def solve_batch(plan: BatchPlan, job: Job) -> Proposal:
    if not load_kernels(job):
        return Proposal(None)
    from lotsched.solvers.batch.kernels.entry import advance

    kept = kept_runs(plan)
    start = job.start.runs if job.start else ()
    model = Model(plan, len(kept) + len(start))
    searches = [model.new_search(job.seed + (k << 32), given_runs(model, kept, start)) for k in range(job.threads)]
    moves = min(job.max_moves or math.inf, 30_000 * model.size)

    def anneal(k: int) -> None:
        addresses, done, progress = searches[k].addresses(), 0, 0.0
        while progress < 1 and not (done and job.stopped):
            advance(addresses.ctypes.data, 2000, 0.5 * model.scale * 0.02**progress, 1e-3 * model.scale)
            done += 2000
            progress = max(done / moves, job.seconds / job.time_limit)

    def best() -> Proposal:
        leader = min(searches, key=lambda s: s.tally[["best_fault", "best_cost"]][0].item())
        return Proposal(schedule_of(model, leader.best[: leader.tally[0]["best_top"]].copy(), kept))

    with ThreadPoolExecutor(job.threads) as pool:
        tasks = [pool.submit(anneal, k) for k in range(job.threads)]
        while wait(tasks, 0.05).not_done:
            if job.wants_schedule:
                job.offer(best(), "Searching")
    return best()

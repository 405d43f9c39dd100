"""Plans batches: the search in front, and beside it the work on a bound."""

import time
from typing import TYPE_CHECKING

from lotsched.plan import BatchPlan, Finding, Schedule
from lotsched.schedule import Proposal
from lotsched.solvers.batch.bounds import Prover, find_obstacles, likely_causes
from lotsched.solvers.batch.warm_up import load_kernels
from lotsched.solvers.job import Job

if TYPE_CHECKING:
    from lotsched.solvers.batch.joint import JointSearch

_SECONDS_A_LOOK = 0.02
_PROOF_TOLERANCE = 1e-7
_HEAD_START_SECONDS = 1.5
_FEW_RUNS = 10
_RUNS_FOR_FULL_PATIENCE = 16


def solve_batch(plan: BatchPlan, job: Job) -> Proposal:
    if plan.settings.method == "stagewise":
        from lotsched.solvers.batch.stagewise import solve_stagewise

        return solve_stagewise(plan, job)
    if not load_kernels(job):
        return Proposal(None, findings=(Finding("info", "Stopped before the search had begun. Solve again."),))
    from lotsched.solvers.batch.joint import JointSearch

    return _Solve(plan, job, JointSearch(plan, job)).run()


class _Solve:
    """Passes news between the search, the prover and the planner, and says when to end.

    The prover gets a thread of its own once the search has had a head start, since the plan matters more. If the job
    counts moves, nothing that the prover finds may change the schedule, since its timing varies.
    """

    def __init__(self, plan: BatchPlan, job: Job, search: "JointSearch") -> None:
        self._plan, self._job, self._search, self._prover = plan, job, search, Prover(plan, job)
        self._obstacles = tuple(find_obstacles(plan))
        self._is_proving, self._heeds_prover = False, job.max_moves is None
        self._found = self._offered = search.found()
        self._proposed: Schedule | None = None
        self._bound: float | None = None
        self._bound_rose_at = 0.0

    def run(self) -> Proposal:
        if self._obstacles:
            self._search.give_up_on_rules()
        try:
            with self._search.running():
                while self._search.goes_on(_SECONDS_A_LOOK) and not self._is_proved():
                    self._exchange("Searching")
            self._exchange("Searching")
            while self._prover_has_hope():
                time.sleep(_SECONDS_A_LOOK)
                self._exchange("Checking how good the plan is")
        finally:
            self._prover.stop()
        self._listen()
        found = self._search.found(settled=not self._heeds_prover)
        if found.cost is not None:
            return Proposal(found.schedule, self._bound)
        causes = self._obstacles or (() if self._job.stopped else tuple(likely_causes(self._plan, found.schedule)))
        impossible = bool(self._obstacles) or self._prover.proved_infeasible
        return Proposal(found.schedule, findings=causes, proved_impossible=impossible)

    def _exchange(self, note: str) -> None:
        self._listen()
        job, found = self._job, self._search.found()
        if job.should_stop():
            return
        self._found = found
        if found.cost is not None:
            self._prover.offer(found.cost, found.schedule)
        head_start = min(_HEAD_START_SECONDS, 0.75 * job.time_limit) if self._search.is_running else 0.0
        may_prove = self._search.has_looked and (job.seconds >= head_start or len(found.schedule.runs) <= _FEW_RUNS)
        if may_prove and not (self._is_proving or self._obstacles):
            self._is_proving, self._bound_rose_at = True, job.seconds
            self._prover.start()
        if job.wants_schedule and found != self._offered:
            self._offered = found
            job.offer(Proposal(found.schedule, self._bound, self._obstacles, False, bool(self._obstacles)), note)
        job.report(note, found.cost, self._bound)

    def _listen(self) -> None:
        bound, schedule = self._prover.lower_bound, self._prover.schedule
        if bound is not None and bound > (self._bound or 0.0) * (1 + 1e-4):
            self._bound_rose_at = self._job.seconds
        self._bound = bound
        if self._heeds_prover and schedule and schedule is not self._proposed:
            self._proposed = schedule
            self._search.consider(schedule)
        if self._heeds_prover and self._prover.proved_infeasible:
            self._search.give_up_on_rules()

    def _is_proved(self) -> bool:
        """A schedule that dips into safety stock may be the cheapest, and still not the best."""
        found = self._found
        if found.cost is None or not (self._heeds_prover and found.keeps_safety_stock):
            return False
        return found.cost <= (self._bound or 0.0) * (1 + _PROOF_TOLERANCE) and self._search.has_looked

    def _prover_has_hope(self) -> bool:
        """Once the search has given up, the prover may go on while its bound has risen lately.

        The fewer the runs, the sooner a proof comes if it comes at all.
        """
        job, size = self._job, min(1.0, len(self._found.schedule.runs) / _RUNS_FOR_FULL_PATIENCE)
        is_fresh = job.seconds - self._bound_rose_at < max(1.0, job.time_limit / 3 * size**2)
        return self._heeds_prover and self._prover.busy and is_fresh and not (job.should_stop() or self._is_proved())

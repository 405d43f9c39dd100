"""Plans batches: the search in front, and beside it the work on a bound."""

import math
import time
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lotsched.plan import BatchPlan, Finding, SavedSchedule, Schedule
from lotsched.plan.shop import shop_of
from lotsched.schedule import Proposal, account_for
from lotsched.schedule.proof import checked_bound, has_free_setups
from lotsched.schedule.stamp import standing_of
from lotsched.solvers.batch.bounds import Prover, find_obstacles, likely_causes, setup_hours_bound
from lotsched.solvers.batch.stagewise import solve_stagewise
from lotsched.solvers.batch.warm_up import load_kernels
from lotsched.solvers.job import Job

if TYPE_CHECKING:
    from lotsched.solvers.batch.search.joint import Found, JointSearch


@dataclass(frozen=True)
class SolveParameters:
    poll_seconds: float = 0.02
    obstacles_share: float = 0.25  # of the time limit, for the quick proofs that a plan is impossible
    min_explaining_seconds: float = 1.0  # those proofs, and the causes of lateness, get so long in any case
    head_start_seconds: float = 1.5  # of the search over the prover
    max_head_start_share: float = 0.75  # of the time limit
    few_runs: int = 10  # a plan with no more needs no head start
    real_rise: float = 1e-4  # of the bound
    prover_patience_share: float = 1 / 3  # of the time limit: how long the prover may go on alone without a rise
    min_prover_patience_seconds: float = 1.0
    runs_for_full_patience: int = 16


PARAMETERS = SolveParameters()


def solve_batch(plan: BatchPlan, job: Job) -> Proposal:
    if job.is_repair and (saved := plan.schedule) and job.start is saved and _is_unchanged(plan, saved):
        return _as_saved(plan, saved, job)
    if not load_kernels(job):
        return Proposal(None, findings=(Finding("info", "Stopped before the search had begun. Solve again."),))
    if plan.settings.method == "stagewise" and not job.is_repair:
        return solve_stagewise(plan, job)
    from lotsched.solvers.batch.search.joint import JointSearch

    return _Solve(plan, job, JointSearch(plan, job)).run()


def _is_unchanged(plan: BatchPlan, saved: SavedSchedule) -> bool:
    """A format 1 file does not say which plan its schedule was for, only what it cost. Buffers are not in that."""
    has_buffers = plan.settings.due_buffer_hours or any(product.safety_stock for product in plan.products)
    if saved.solved_for or saved.solver_cost is None or saved.out_of_date or saved.edited or has_buffers:
        return all(standing_of(plan, saved))
    account = account_for(plan, saved)
    return account.keeps_rules and math.isclose(account.cost, saved.solver_cost)


def _as_saved(plan: BatchPlan, saved: SavedSchedule, job: Job) -> Proposal:
    """Nothing has changed since this schedule was found, so there is nothing to repair, even if it is late."""
    account = account_for(plan, saved)
    if account.keeps_rules and not saved.solved_for:
        return Proposal(saved)
    if account.keeps_rules:
        return Proposal(saved, saved.lower_bound, setup_hours_bound=account.rank.setup_hours if saved.proved else None)
    obstacles = _obstacles_of(plan, job)
    return Proposal(saved, findings=obstacles, proved_impossible=bool(obstacles))


def _obstacles_of(plan: BatchPlan, job: Job) -> tuple[Finding, ...]:
    allowed = max(PARAMETERS.obstacles_share * job.time_limit, PARAMETERS.min_explaining_seconds)
    return tuple(find_obstacles(plan, lambda: job.stopped or job.seconds > allowed))


class _Solve:
    """Passes news between the search, the prover and the planner, and says when to end.

    The prover gets a thread of its own once the search has had a head start, since the plan matters more. If the job
    counts moves, nothing that the prover finds may change the schedule, since its timing varies. A repair does
    not aim for the least cost, and gets no bound.
    """

    def __init__(self, plan: BatchPlan, job: Job, search: "JointSearch") -> None:
        self._plan, self._job, self._search, self._prover = plan, job, search, Prover(plan, job)
        self._obstacles = _obstacles_of(plan, job)
        self._setup_hours_bounds: dict[float, float | None] = {}
        self._is_proving, self._heeds_prover = False, job.max_moves is None and not job.is_repair
        self._found: Found | None = None
        self._offered: Schedule | None = None
        self._proposed: Schedule | None = None
        # No cost is below 0.
        self._bound = 0.0
        self._bound_rose_at = 0.0

    def run(self) -> Proposal:
        if self._obstacles:
            self._search.give_up_on_rules()
        try:
            with self._search.running():
                while self._search.goes_on(PARAMETERS.poll_seconds) and not self._is_proved():
                    self._exchange("Searching")
            self._exchange("Searching")
            while self._prover_has_hope():
                time.sleep(PARAMETERS.poll_seconds)
                self._exchange("Checking how good the plan is")
        finally:
            self._prover.stop()
        self._listen()
        found = self._search.found(repeatable=self._job.max_moves is not None and not self._job.stopped)
        assert found is not None
        if found.cost is not None and self._job.is_repair:
            return Proposal(found.schedule)
        if found.cost is not None:
            return Proposal(found.schedule, self._bound, setup_hours_bound=self._setup_hours_bound(found.cost))
        causes = self._obstacles or self._likely_causes(found)
        impossible = bool(self._obstacles) or self._prover.proved_infeasible
        return Proposal(found.schedule, findings=causes, proved_impossible=impossible)

    def _likely_causes(self, found: "Found") -> tuple[Finding, ...]:
        job = self._job
        until = max(job.time_limit, job.seconds + PARAMETERS.min_explaining_seconds)
        if job.stopped:
            return ()
        return tuple(
            likely_causes(self._plan, found.schedule, found.account, lambda: job.stopped or job.seconds > until)
        )

    def _setup_hours_bound(self, cost: float) -> float | None:
        """Only where it is all that a proof still needs."""
        if checked_bound(self._bound, cost) != cost:
            return None
        if cost not in self._setup_hours_bounds:
            is_needed = has_free_setups(shop_of(self._plan))
            bound = setup_hours_bound(self._plan, cost, lambda: self._job.stopped) if is_needed else None
            self._setup_hours_bounds[cost] = bound
        return self._setup_hours_bounds[cost]

    def _exchange(self, note: str) -> None:
        self._listen()
        job = self._job
        if job.should_stop() or (found := self._search.found()) is None:
            return
        self._found = found
        if found.cost is not None:
            self._prover.offer(found.cost, found.schedule)
        if not (self._is_proving or self._obstacles or job.is_repair) and self._has_had_head_start(found):
            self._is_proving, self._bound_rose_at = True, job.seconds
            self._prover.start()
        if job.wants_schedule and found.schedule != self._offered:
            self._offered = found.schedule
            job.offer(Proposal(found.schedule, self._bound, self._obstacles, False, bool(self._obstacles)), note)
        job.report(note, found.cost, self._bound)

    def _has_had_head_start(self, found: "Found") -> bool:
        job, search = self._job, self._search
        seconds = min(PARAMETERS.head_start_seconds, PARAMETERS.max_head_start_share * job.time_limit)
        is_small = len(found.schedule.runs) <= PARAMETERS.few_runs
        # While no schedule of a larger plan keeps the rules, the search needs every core more than a proof does.
        is_ready = is_small or (job.seconds >= seconds and found.cost is not None)
        return not search.is_running or (search.has_searched and is_ready)

    def _listen(self) -> None:
        bound, schedule = self._prover.lower_bound, self._prover.schedule
        if bound is not None and bound > self._bound * (1 + PARAMETERS.real_rise):
            self._bound_rose_at = self._job.seconds
        self._bound = max(bound or 0.0, self._bound)
        if self._heeds_prover and schedule and schedule is not self._proposed:
            self._proposed = schedule
            self._search.consider(schedule)
        if self._heeds_prover and self._prover.proved_infeasible:
            self._search.give_up_on_rules()

    def _is_proved(self) -> bool:
        found = self._found
        if found is None or found.cost is None or not (self._heeds_prover and found.is_final):
            return False
        if checked_bound(self._bound, found.cost) != found.cost:
            return False
        hours_bound = self._setup_hours_bound(found.cost)
        return hours_bound is None or checked_bound(hours_bound, found.setup_hours) == found.setup_hours

    def _prover_has_hope(self) -> bool:
        """Once the search has given up, the prover may go on while its bound has risen lately.

        The fewer the runs, the sooner a proof comes if it comes at all.
        """
        job, runs = self._job, len(self._found.schedule.runs) if self._found else 0
        size = min(1.0, runs / PARAMETERS.runs_for_full_patience)
        patience = PARAMETERS.prover_patience_share * job.time_limit * size**2
        is_fresh = job.seconds - self._bound_rose_at < max(PARAMETERS.min_prover_patience_seconds, patience)
        return self._heeds_prover and self._prover.busy and is_fresh and not (job.should_stop() or self._is_proved())

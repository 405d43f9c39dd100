"""Works on a lower bound in a thread of its own, beside the search."""

import math
from threading import Event, Thread

from lotsched.plan import BatchPlan, Schedule
from lotsched.solvers.job import Job

_SECONDS_TO_STOP = 0.15


class Prover:
    """Read its attributes at any time.

    `lower_bound` only rises. `schedule` has passed the audit, and was cheaper than all offered when it was found.
    `busy` says that it still has a use for a core.
    """

    def __init__(self, plan: BatchPlan, job: Job) -> None:
        self.plan, self._job = plan, job
        self.lower_bound: float | None = None
        self.schedule: Schedule | None = None
        self.proved_infeasible = False
        self.best_cost = math.inf
        self._stop = Event()
        self._failure: BaseException | None = None
        self._thread = Thread(target=self._work, name="lotsched-prover")

    @property
    def busy(self) -> bool:
        return self._thread.is_alive()

    @property
    def seconds_left(self) -> float:
        return self._job.seconds_left

    def start(self) -> None:
        self._thread.start()

    def offer(self, cost: float, schedule: Schedule) -> None:
        """Tells of a schedule that keeps the rules. Whatever cannot beat its cost is left out of the proof."""
        self.best_cost = min(self.best_cost, cost)

    def stop(self) -> None:
        """Returns at once. A solver library that is slow to hear of it ends in the background."""
        self._stop.set()
        if self._thread.is_alive():
            self._thread.join(_SECONDS_TO_STOP)
        if self._failure:
            raise self._failure

    def should_stop(self) -> bool:
        proved = self.proved_infeasible or (self.lower_bound or 0) >= self.best_cost * (1 - 1e-7)
        return proved or self._stop.is_set() or self._job.should_stop()

    def raise_bound(self, bound: float) -> None:
        """An infinite bound says that no schedule keeps the rules."""
        if bound == math.inf:
            self.proved_infeasible = self.best_cost == math.inf
        elif bound == bound:
            self.lower_bound = max(self.lower_bound or 0.0, bound)

    def _work(self) -> None:
        try:
            # Imported here, since loading compiled code takes a moment.
            from lotsched.solvers.batch.bounds.methods import bounds_of

            for bound in bounds_of(self):
                self.raise_bound(bound)
                if self.should_stop():
                    return
        except BaseException as error:
            self._failure = error

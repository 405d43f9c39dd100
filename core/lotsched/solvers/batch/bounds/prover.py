"""Works on a lower bound in a thread of its own, beside the search."""

import time
from threading import Event, Thread

from lotsched.plan import BatchPlan, Schedule
from lotsched.solvers.batch.bounds.parameters import DEFAULTS, BoundParams
from lotsched.solvers.batch.bounds.plan_data import PlanData, StoppedError
from lotsched.solvers.batch.bounds.proof import Proof
from lotsched.solvers.job import Job


class Prover:
    """Its properties may be read at any time."""

    def __init__(self, plan: BatchPlan, job: Job, params: BoundParams = DEFAULTS) -> None:
        self._plan, self._job, self._params = plan, job, params
        self._proof, self._stop = Proof(), Event()
        self._failure: BaseException | None = None
        self._next_pause = 0.0
        # Not a daemon: a thread that comes back from HiGHS while Python shuts down can abort the process.
        self._thread = Thread(target=self._work, name="lotsched-prover")

    @property
    def busy(self) -> bool:
        """Whether it still has a use for a core."""
        return self._thread.is_alive()

    @property
    def lower_bound(self) -> float | None:
        """It only rises."""
        return self._proof.lower_bound

    @property
    def schedule(self) -> Schedule | None:
        """It keeps the rules, has no surplus, and was cheaper than all offered when it was found."""
        return self._proof.schedule

    @property
    def proved_infeasible(self) -> bool:
        return self._proof.infeasible

    def start(self) -> None:
        self._thread.start()

    def offer(self, cost: float, schedule: Schedule | None = None) -> None:
        """Tells of a schedule that keeps the rules. Only its cost is used, to leave out whatever cannot beat it."""
        self._proof.offered_cost = min(self._proof.offered_cost, cost)

    def stop(self) -> None:
        """Returns promptly. If HiGHS is branching, the thread ends after its current linear program."""
        self._stop.set()
        if self._thread.is_alive():
            self._thread.join(self._params.prover.stop_seconds)
        if self._failure:
            raise self._failure

    def _should_stop(self) -> bool:
        if time.perf_counter() >= self._next_pause:
            # Python would make a search thread wait 5 ms for the interpreter lock. Sleeping hands it over at once.
            time.sleep(0)
            self._next_pause = time.perf_counter() + self._params.prover.lock_seconds
        return self._proof.is_complete or self._stop.is_set() or self._job.should_stop()

    def _work(self) -> None:
        try:
            # Imported here, since loading compiled code takes a moment.
            from lotsched.solvers.batch.bounds.methods import bounds_of

            data = PlanData(self._plan, self._should_stop, self._params)
            for bound in bounds_of(data, self._proof, lambda: self._job.seconds_left):
                self._proof.raise_bound(bound)
                data.checkpoint()
        except StoppedError:
            pass
        except BaseException as error:
            self._failure = error

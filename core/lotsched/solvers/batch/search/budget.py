"""How much searching is left."""

import math
from dataclasses import dataclass, replace
from threading import Event

from lotsched.solvers.job import Job


@dataclass
class Budget:
    """One thread's moves, and the second on the job's clock by which they end. `halt` ends all budgets at once.

    A job that counts moves never looks at the clock except to stop, so that its seed always gives the same plan.
    """

    job: Job
    halt: Event
    moves: float
    until: float
    whole: "Budget | None" = None

    @property
    def halted(self) -> bool:
        return self.halt.is_set() or self.job.should_stop()

    @property
    def spent(self) -> bool:
        return self.moves < 1 or self.job.seconds >= self.until or self.halted

    def part(self, share: float, most_moves: float = math.inf) -> "Budget":
        """A share of what is left. What the part spends is taken off this budget too."""
        now = self.job.seconds
        return Budget(self.job, self.halt, min(share * self.moves, most_moves), now + share * (self.until - now), self)

    def for_thread(self) -> "Budget":
        """A copy that spends on its own."""
        return replace(self, whole=None)

    def spend(self, moves: int) -> None:
        self.moves -= moves
        if self.whole:
            self.whole.spend(moves)

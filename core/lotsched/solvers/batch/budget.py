"""How much searching is left."""

import math
from dataclasses import dataclass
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

    @property
    def halted(self) -> bool:
        return self.halt.is_set() or self.job.should_stop()

    @property
    def spent(self) -> bool:
        return self.moves < 1 or self.job.seconds >= self.until or self.halted

    def share_left(self, whole: "Budget") -> float:
        """How much of an earlier copy of this budget is left."""
        if self.job.max_moves:
            return self.moves / whole.moves
        return 1 - self.job.seconds / whole.until

    def part(self, share: float, most_moves: float) -> "Budget":
        """A share of what is left. It is not taken off this budget."""
        now = self.job.seconds
        moves = math.ceil(min(share * self.moves, most_moves))
        return Budget(self.job, self.halt, moves, now + share * (self.until - now))

"""A search's share of the job's time or moves."""

import math
from dataclasses import dataclass, field

import numpy as np

from lotsched.solvers.job import Job


@dataclass
class Budget:
    job: Job
    random: np.random.Generator
    until: float
    moves_left: float
    whole: "Budget | None" = field(default=None, repr=False)

    def __post_init__(self) -> None:
        self._since, self._moves = self.job.seconds, self.moves_left

    @staticmethod
    def of(job: Job) -> "Budget":
        return Budget(job, np.random.default_rng(job.seed), job.time_limit, job.max_moves or math.inf)

    def part(self, share: float) -> "Budget":
        """A share of what is left. What the part does not use stays with the whole."""
        now = self.job.seconds
        return Budget(self.job, self.random, now + share * (self.until - now), share * self.moves_left, self)

    @property
    def out_of_time(self) -> bool:
        return self.job.stopped or self.job.seconds >= self.until

    @property
    def is_spent(self) -> bool:
        return self.moves_left <= 0 or self.out_of_time

    @property
    def used(self) -> float:
        """The share that is gone: of the moves if they are counted, and else of the time."""
        if self._moves < math.inf:
            return 1 - self.moves_left / max(self._moves, 1e-9)
        return (self.job.seconds - self._since) / max(self.until - self._since, 1e-9)

    def take_move(self) -> bool:
        """Counts a move, if there is room for one."""
        if self.is_spent:
            return False
        budget: Budget | None = self
        while budget:
            budget.moves_left -= 1
            budget = budget.whole
        return True

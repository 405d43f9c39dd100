"""What is known of a plan's least cost."""

import math
from dataclasses import dataclass

from lotsched.plan import Schedule

# A bound this near the cost, as a share, has met it.
GAP_TOLERANCE = 1e-7


@dataclass
class Proof:
    """`offered_cost` is the least that the search has reached. `schedule` is the prover's own, if it found a cheaper.

    The search's thread writes only `offered_cost`, and the prover's only the rest, so neither needs a lock.
    """

    offered_cost: float = math.inf
    lower_bound: float | None = None
    infeasible: bool = False
    schedule: Schedule | None = None
    schedule_cost: float = math.inf

    @property
    def best_cost(self) -> float:
        return min(self.offered_cost, self.schedule_cost)

    @property
    def is_complete(self) -> bool:
        met = self.lower_bound is not None and self.lower_bound >= self.best_cost * (1 - GAP_TOLERANCE)
        return met or self.infeasible

    def raise_bound(self, bound: float) -> None:
        """An infinite bound says that no schedule keeps the rules."""
        if bound == math.inf:
            self.infeasible = self.best_cost == math.inf
        elif not math.isnan(bound):
            self.lower_bound = max(self.lower_bound or 0.0, float(bound))

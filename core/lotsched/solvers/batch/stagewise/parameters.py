"""The cooling schedules of the paper's Table 2, and our choices where the paper is silent."""

from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from lotsched.solvers.batch.stagewise.stage import Stage


@dataclass(frozen=True)
class Parameters:
    # The paper's ε: the share of the first stage's early capacity that a replacement schedule must leave free.
    spare_capacity: float = 0.1
    # What is left of the setup costs in the last two restarts.
    reduced_setup_share: float = 0.5
    # Table 2 gives no repetitions in phase 2 for fewer items than this.
    fewest_items: int = 4
    # The paper's temperatures for cost go with this setup cost. Ours are in proportion.
    reference_setup_cost: float = 120.0
    # The paper draws until a neighbour is feasible, which never ends if none is.
    draws_per_repetition: int = 200
    # A phase may take this share of the time or moves that are left, so that the later phases get their turn.
    phase_share: float = 0.5
    # The passes anneal each stage for cost once, then twice, and so on up to this, and then begin again with once.
    most_tries: int = 10
    passes_without_gain: int = 40
    # The compiled loop returns after visiting about so many periods, a few milliseconds, to look for Stop.
    periods_per_call: int = 1_000_000
    most_periods: int = 2000


PARAMETERS = Parameters()


class Cooling(NamedTuple):
    """A temperature lasts for so many acceptances or repetitions, whichever come first."""

    temperature: float
    reduction: float
    acceptances: int
    repetitions: int
    reductions: int

    def in_money(self, stage: Stage) -> "Cooling":
        """With the temperature scaled from the paper's costs to those of the stage."""
        costs = [item.setup_cost or item.holding_cost for item in stage.items]
        scale = fmean(costs) / PARAMETERS.reference_setup_cost if any(costs) else 1.0
        return self._replace(temperature=self.temperature * scale)


def phase_1_cooling(stage: Stage) -> Cooling:
    size = len(stage.items) * stage.periods
    return Cooling(10, 0.94, round(0.24 * size + 30), 19 * size + 3000, 80)


def phase_2_cooling(stage: Stage) -> Cooling:
    count = max(len(stage.items), PARAMETERS.fewest_items)
    return Cooling(100, 0.9, 15 * count - 20, 375 * count - 1125, 50)

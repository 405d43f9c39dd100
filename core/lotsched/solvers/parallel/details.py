"""What the window can show about a parallel plan beyond its runs."""

from dataclasses import dataclass
from typing import NamedTuple


class StepSaving(NamedTuple):
    """What one more unit of the resource would save, from `start` to `end`. `row` is the step's row in the plan.

    A saving that is not `exact` is an upper limit: show it as "at most".
    """

    row: int
    start: float
    end: float
    capacity: float
    saving: float
    exact: bool


@dataclass(frozen=True)
class ParallelDetails:
    """`savings` has the steps that begin before the horizon, in time order.

    `order_costs` lines up with the orders due within the horizon: what one more unit on that order would cost.
    """

    savings: tuple[StepSaving, ...]
    order_costs: tuple[float, ...]

"""Which of two batch schedules is better."""

from typing import NamedTuple

from lotsched.plan import HOUR_TOLERANCE

_RELATIVE_ROUNDING = 1e-9
_COST_ROUNDING = 1e-9
_SHARE_ROUNDING = 1e-6


class Rank(NamedTuple):
    """Lower is better, and an earlier field outweighs all the later ones.

    `violations` counts broken rules other than lateness and closing stock; a resource or a store counts once for each
    time that it is over its capacity. `lateness` sums, over the orders that may not be late, the hours from due (or
    from hour 0, if overdue) to complete; an order that is not complete at the horizon counts the hours until then,
    plus the horizon's length times its unmet share. `closing_shortfall` sums each product's missing share of its
    closing stock.
    """

    violations: int
    lateness: float
    closing_shortfall: float
    cost: float
    setup_hours: float

    def beats(self, other: "Rank", margin: float = 0.0) -> bool:
        """Whether this is better by more than rounding. Costs that differ by less than the share `margin` are equal."""
        tolerances = (
            0.0,
            max(HOUR_TOLERANCE, _RELATIVE_ROUNDING * max(self.lateness, other.lateness)),
            _SHARE_ROUNDING,
            max(_COST_ROUNDING, (_RELATIVE_ROUNDING + margin) * max(abs(self.cost), abs(other.cost))),
            HOUR_TOLERANCE,
        )
        for own, others, tolerance in zip(self, other, tolerances, strict=True):
            if abs(own - others) > tolerance:
                return own < others
        return False

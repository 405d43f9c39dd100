"""What the window can show of a wheel besides its runs."""

from dataclasses import dataclass
from typing import Literal

from lotsched.plan import Place


@dataclass(frozen=True)
class CycleLimit:
    """The cycle may be no shorter than `hours` if `is_least`, and otherwise no longer."""

    hours: float
    is_least: bool
    label: str
    remedy: str
    place: Place


@dataclass(frozen=True)
class NearbyCycle:
    """A cycle that keeps the limits and is easier to live with. Entering `hours` as the cycle adopts it."""

    hours: float
    cost_per_hour: float
    kind: Literal["days", "lots"]
    label: str


@dataclass(frozen=True)
class ProductLots:
    """`lot` is the average lot, which lasts `cover_hours`. A product with no demand has no runs."""

    name: str
    runs_per_cycle: int
    lot: float
    smallest_lot: float
    largest_lot: float
    cover_hours: float
    cover_days: float


@dataclass(frozen=True)
class WheelDetails:
    """The repeating wheel; over a horizon, that of the first period with demand.

    The curve gives the cost per hour of the same runs in the same order at other cycles, with the spare time in the
    same proportions. It reaches past the limits. `once_cost_per_hour` is that of making each product once a cycle,
    where the plan asks for the best runs per cycle and such a wheel keeps the limits.
    """

    cycle_hours: float
    cost_per_hour: float
    hours_per_day: float
    curve_hours: tuple[float, ...]
    curve_setup_cost: tuple[float, ...]
    curve_holding_cost: tuple[float, ...]
    limits: tuple[CycleLimit, ...]
    nearby: tuple[NearbyCycle, ...]
    products: tuple[ProductLots, ...]
    once_cost_per_hour: float | None = None

    @property
    def curve_cost(self) -> tuple[float, ...]:
        return tuple(map(sum, zip(self.curve_setup_cost, self.curve_holding_cost, strict=True)))

    @property
    def saving(self) -> float | None:
        """The share of the cost of once a cycle that this wheel saves."""
        return 1 - self.cost_per_hour / self.once_cost_per_hour if self.once_cost_per_hour else None

"""A wheel product's demand, idle time and transport as they change over the horizon."""

from collections.abc import Iterable
from typing import NamedTuple

from lotsched.plan.shared_rows import Transport
from lotsched.plan.wheel import DemandChange, WheelProduct

TOGETHER = ("kit", "collective")


class Phase(NamedTuple):
    """What holds for a product from `start` until its next phase."""

    start: float
    demand_rate: float
    idle_hours: float
    transport: Transport
    ships_with: str | None

    @property
    def carrier(self) -> str | None:
        """The other product whose run this one's lots wait for."""
        return self.ships_with if self.transport in TOGETHER else None


def phases_of(product: WheelProduct, changes: Iterable[DemandChange]) -> tuple[Phase, ...]:
    """The phases of a product, from hour 0, given its own changes. What a change leaves out stays as it was."""
    phases = [Phase(0.0, product.demand_rate, product.idle_hours, product.transport, product.ships_with)]
    for change in sorted(changes, key=lambda change: change.start):
        before = phases.pop() if change.start == phases[-1].start else phases[-1]
        stated = {name: value for name in Phase._fields if (value := getattr(change, name)) is not None}
        phases.append(before._replace(**stated))
    return tuple(phases)


def phase_at(phases: tuple[Phase, ...], hour: float) -> Phase:
    return next((phase for phase in reversed(phases) if phase.start <= hour), phases[0])

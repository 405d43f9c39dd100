"""Stability: in a repair, each change to the baseline schedule has a price.

A planned run that is gone costs its whole price. That sum is a constant, and each run that stands for a planned one
earns back as much of the price as it is still like it.
"""

from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import UNPLANNED, PlannedRun
from lotsched.solvers.batch.state.records import Run, Search


class StabilityParameters(NamedTuple):
    """The shares are of a planned run's price."""

    small_shift_hours: float = 4.0  # a run that starts within half a shift of its time hardly troubles the floor
    small_shift_shares: tuple[float, float] = (0.03, 0.15)  # for the smallest shift, and for the largest small one
    large_shift_share: float = 0.8  # at least
    resize_share: float = 0.8
    resequence_share: float = 0.5


PARAMETERS = StabilityParameters()
_HOUR_ROUNDING, _QUANTITY_ROUNDING = 1e-6, 1e-9


@inlined
def likeness(planned: PlannedRun, routing: int, quantity: float, start: float) -> float:
    """1 for a run that is as planned, and 0 for one that has only its product in common. Python may call it too."""
    if routing != planned.routing:
        return 0.0
    share, hours = 1.0, abs(start - planned.start)
    if hours > PARAMETERS.small_shift_hours:
        share = (1.0 - PARAMETERS.large_shift_share) * PARAMETERS.small_shift_hours / hours
    elif hours > _HOUR_ROUNDING:
        least, most = PARAMETERS.small_shift_shares
        share = 1.0 - least - (most - least) * hours / PARAMETERS.small_shift_hours
    is_resized = abs(quantity - planned.quantity) > _QUANTITY_ROUNDING * planned.quantity
    return share * (1.0 - PARAMETERS.resize_share) if is_resized else share


@inlined
def likeness_of(s: Search, run: Run) -> float:
    """Forward timing alone puts every run earlier than it will be. There, its place in the sequence counts instead."""
    if run.planned == UNPLANNED:
        return 0.0
    planned = s.baseline[run.planned]
    if s.settings.times_backward:
        return likeness(planned, run.routing, run.quantity, run.start)
    share = likeness(planned, run.routing, run.quantity, max(planned.start, run.start))
    before = s.runs[run.before].planned if s.runs[run.before].is_alive else UNPLANNED
    return share if before == planned.before else share * (1.0 - PARAMETERS.resequence_share)


@kernel
def change_price(s: Search, run: Run) -> float:
    """Below 0 for a run that earns some of a planned run's price back."""
    if run.planned == UNPLANNED:
        return 0.0 if run.is_kept else s.plan.new_run_price
    return -s.baseline[run.planned].price * likeness_of(s, run)

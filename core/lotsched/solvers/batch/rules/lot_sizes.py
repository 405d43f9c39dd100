"""Lot sizes: multiples, the minimum and the largest lot, and the hours that a lot takes."""

import math

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.state.journal import save_run
from lotsched.solvers.batch.state.records import Run, Search
from lotsched.solvers.batch.state.totals import set_lot_violation

# Any shortfall counts for at least this many hours, so that the smallest one is still a violation.
_MIN_VIOLATION_HOURS = 1e-3
_ROUNDING = 1e-10


@inlined
def hours_to_make(s: Search, routing: int, quantity: float) -> float:
    """A batch takes its hours however full it is."""
    row = s.routings[routing]
    batches = math.ceil(quantity / row.batch_size - _ROUNDING) if row.batch_size > 0.0 else 0
    return batches * row.batch_hours + quantity / row.rate


@inlined
def quantity_in(s: Search, routing: int, hours: float) -> float:
    """What is made in so many hours, in whole batches."""
    row = s.routings[routing]
    if row.batch_size == 0.0:
        return hours * row.rate
    return math.floor(hours / hours_to_make(s, routing, row.batch_size) + _ROUNDING) * row.batch_size


@kernel
def rounded_up(s: Search, routing: int, quantity: float) -> float:
    """To the routing's step, and to no less than 0."""
    limits = s.routings[routing]
    steps = (quantity - 0.5 * s.products[limits.product].tolerance) / limits.step
    return max(0, math.ceil(steps)) * limits.step


@kernel
def rounded_down(s: Search, routing: int, quantity: float) -> float:
    limits = s.routings[routing]
    steps = (quantity + 0.5 * s.products[limits.product].tolerance) / limits.step
    return max(0, math.floor(steps)) * limits.step


@inlined
def in_whole_batches(s: Search, routing: int, quantity: float) -> float:
    """Rounded up, if the routing has batches."""
    size = s.routings[routing].batch_size
    return math.ceil(quantity / size - _ROUNDING) * size if size > 0.0 else quantity


@kernel
def allowed_lot(s: Search, routing: int, quantity: float) -> float:
    """The nearest lot that may stand alone."""
    limits = s.routings[routing]
    return min(max(rounded_up(s, routing, max(quantity, limits.min_lot)), limits.min_run), limits.max_lot)


@inlined
def fits_limits(s: Search, run: Run) -> bool:
    limits = s.routings[run.routing]
    return run.is_kept or limits.min_run * (1 - _ROUNDING) <= run.quantity <= limits.max_lot * (1 + _ROUNDING)


@inlined
def campaign_start(s: Search, r: int) -> int:
    """The first of the consecutive runs of one routing."""
    while s.runs[s.runs[r].before].routing == s.runs[r].routing:
        r = s.runs[r].before
    return r


@kernel
def campaign_shortfall(s: Search, r: int, without: int) -> float:
    """How much a run's campaign lacks of the minimum lot, if one run of it is left out."""
    routing, member = s.runs[r].routing, campaign_start(s, r)
    missing = s.routings[routing].min_lot * (1 - _ROUNDING)
    if s.runs[member].before < s.plan.first_run:
        missing -= s.routings[routing].campaign_before
    while s.runs[member].routing == routing and missing > 0.0:
        missing -= 0.0 if member == without else s.runs[member].quantity
        member = s.runs[member].after
    return max(0.0, missing)


@inlined
def check_campaign(s: Search, r: int) -> None:
    """Runs that share a setup must reach the minimum lot together. The first one carries the violation."""
    run = s.runs[r]
    set_lot_violation(s, run, 0.0)
    if s.routings[run.routing].min_lot > s.routings[run.routing].min_run:
        first, missing = campaign_start(s, r), campaign_shortfall(s, r, -1)
        save_run(s, first)
        hours = hours_to_make(s, run.routing, missing) + _MIN_VIOLATION_HOURS
        set_lot_violation(s, s.runs[first], hours if missing > 0.0 else 0.0)

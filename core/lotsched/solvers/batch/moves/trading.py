"""After an operator: keeps a full machine's later runs in place, by resizing a neighbour that may be late.

Otherwise a lot that grows by an hour delays every later run, and that cost hides what the move itself gains.
"""

from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.moves.chance import coin, geometric
from lotsched.solvers.batch.moves.edits import accept_shortfall, is_free, set_quantity
from lotsched.solvers.batch.moves.placing import neighbour
from lotsched.solvers.batch.rules.lot_sizes import quantity_in, rounded_down
from lotsched.solvers.batch.rules.setups import setup_after
from lotsched.solvers.batch.state.records import Search


class TradingParameters(NamedTuple):
    mean_distance: float = 2.0  # in runs


PARAMETERS = TradingParameters()


@inlined
def _hours_added(s: Search, m: int) -> float:
    hours = 0.0
    for i in range(len(s.saved_runs)):
        old, run = s.old_runs[i], s.runs[s.saved_runs[i]]
        if old.is_alive and old.machine == m:
            hours -= old.setup_hours + old.hours
        if run.is_alive and run.machine == m:
            hours += setup_after(s, run.before, run.routing).hours + run.hours
    return hours


@kernel
def trade_hours(s: Search, r: int) -> None:
    """On the machine of a run that the move has changed."""
    if not s.runs[r].is_alive:
        return
    hours, forwards = _hours_added(s, s.runs[r].machine), coin(s)
    for _ in range(geometric(s, PARAMETERS.mean_distance)):
        r = neighbour(s, r, forwards)
    run = s.runs[r]
    if not (is_free(s, r) and s.products[run.product].may_be_late):
        return
    limits = s.routings[run.routing]
    quantity = rounded_down(s, run.routing, quantity_in(s, run.routing, run.hours - hours))
    quantity = min(max(quantity, limits.min_run), limits.max_lot)
    if quantity != run.quantity:
        accept_shortfall(s, run.product)
        set_quantity(s, r, quantity)

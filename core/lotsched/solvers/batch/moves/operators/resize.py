"""Resize: makes more or less of a product in all.

A 60  →  A 45, with an order left short
"""

from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import kernel
from lotsched.solvers.batch.moves.chance import chance, coin, uniform
from lotsched.solvers.batch.moves.edits import accept_shortfall, is_free, set_quantity
from lotsched.solvers.batch.moves.sizing import other_size
from lotsched.solvers.batch.rules.lot_sizes import quantity_in, rounded_down, rounded_up
from lotsched.solvers.batch.rules.needs import surplus_of
from lotsched.solvers.batch.state.records import Search


class ResizeParameters(NamedTuple):
    drop_share: float = 0.1
    drop_next_share: float = 0.4  # of the drops take the product's next lot too, and so on
    complete_share: float = 0.15  # of the moves make all that is missing
    fill_share: float = 0.2  # of the moves make the machine's last run end at the horizon


PARAMETERS = ResizeParameters()


@kernel
def resize(s: Search, r: int) -> None:
    run, way = s.runs[r], uniform(s)
    product, limits = s.products[run.product], s.routings[run.routing]
    may_make_less = product.may_be_late or product.safety_stock > 0.0 or product.may_clear_stock
    may_make_less |= s.settings.may_drop_orders
    if way < PARAMETERS.drop_share:
        quantity = 0.0
    elif way < PARAMETERS.drop_share + PARAMETERS.complete_share:
        quantity = rounded_up(s, run.routing, run.quantity - surplus_of(s, run.product))
    elif way > 1 - PARAMETERS.fill_share and s.settings.times_forward:
        spare_hours = s.plan.horizon - s.runs[s.runs[run.machine].before].earliest_end
        quantity = rounded_down(s, run.routing, quantity_in(s, run.routing, run.hours + spare_hours))
    else:
        quantity = other_size(s, r, coin(s))
    quantity = min(quantity, limits.max_lot)
    is_futile = quantity > run.quantity and run.later == product.head and surplus_of(s, run.product) >= 0.0
    if (
        quantity == run.quantity
        or (is_futile and not product.may_clear_stock)
        or (quantity < run.quantity and not may_make_less)
    ):
        s.work.failed = True
        return
    accept_shortfall(s, run.product)
    while quantity == 0.0 and is_free(s, run.later) and chance(s, PARAMETERS.drop_next_share):
        set_quantity(s, run.later, 0.0)
    set_quantity(s, r, quantity)

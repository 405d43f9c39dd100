"""Nothing is made that no order, stock target or lot rule calls for.

Lots serve needs in turn, so a surplus always shows in a product's last lot that is not kept.
"""

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import UNPLANNED
from lotsched.solvers.batch.rules.lot_sizes import campaign_shortfall, rounded_up
from lotsched.solvers.batch.rules.needs import end_of_needs, refresh_needs, surplus_of
from lotsched.solvers.batch.rules.pauses import hours_between
from lotsched.solvers.batch.state.records import RECEIPT, Search


@inlined
def last_free_lot(s: Search, p: int) -> int:
    """Or the head of the product's list."""
    r = s.runs[s.products[p].head].earlier
    while s.runs[r].is_kept:
        r = s.runs[r].earlier
    return r


@kernel
def fixed_output_after(s: Search, p: int, time: float, with_planned: bool) -> float:
    """What a product's kept runs and receipts have yet to deliver at a time, and perhaps a repair's planned runs."""
    product, to_come = s.products[p], 0.0
    r = s.runs[product.head].later if product.has_fixed_lots or with_planned else product.head
    while r != product.head:
        run = s.runs[r]
        hours_left = run.end + product.transport_hours - time
        if (run.is_kept or (with_planned and run.planned != UNPLANNED)) and hours_left > 0.0:
            share = 1.0
            if product.is_continuous and run.routing != RECEIPT:
                share = min(1.0, hours_between(s, run.machine, time - product.transport_hours, run.end) / run.hours)
            to_come += run.quantity * share
        r = run.later
    return to_come


@inlined
def kept_output_after(s: Search, p: int, time: float) -> float:
    return fixed_output_after(s, p, time, False)


@inlined
def _spare(s: Search, r: int) -> float:
    """A kept run that arrives too late for a need does not make this lot spare."""
    p = s.runs[r].product
    product, spare = s.products[p], surplus_of(s, p)
    if product.has_fixed_lots and spare > product.tolerance:
        if product.is_component:
            refresh_needs(s, p)
        supply = product.opening_stock + s.stocks[p].made - product.safety_stock
        arrives = (s.runs[r].start if product.is_continuous else s.runs[r].end) + product.transport_hours
        spare = min(spare, supply - kept_output_after(s, p, arrives))
        for j in range(product.first_need, end_of_needs(s, p)):
            spare = min(spare, supply - kept_output_after(s, p, max(arrives, s.needs[j].time)) - s.needs[j].total)
    return spare


@kernel
def quantity_called_for(s: Search, r: int) -> float:
    """The least that a product's last free lot may make."""
    run, spare = s.runs[r], _spare(s, r)
    if spare <= s.products[run.product].tolerance:
        return run.quantity
    limits = s.routings[run.routing]
    quantity = rounded_up(s, run.routing, run.quantity - spare)
    has_company = s.runs[run.before].routing == run.routing or s.runs[run.after].routing == run.routing
    if limits.min_lot > limits.min_run and (quantity > 0.0 or has_company):
        quantity = max(quantity, rounded_up(s, run.routing, campaign_shortfall(s, r, r)))
    return min(run.quantity, max(quantity, limits.min_run)) if quantity > 0.0 else 0.0

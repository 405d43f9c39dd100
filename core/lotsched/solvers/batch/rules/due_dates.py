"""When each lot must end, so that the needs that it serves are on time and its buffers stay whole."""

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import GRACE, TINY
from lotsched.solvers.batch.rules.needs import end_of_needs, first_need_over, refresh_needs, surplus_of, wanted_at
from lotsched.solvers.batch.rules.pauses import end_after
from lotsched.solvers.batch.state.journal import save_run
from lotsched.solvers.batch.state.pending import request_pricing
from lotsched.solvers.batch.state.queue import backward_key, enqueue
from lotsched.solvers.batch.state.records import RECEIPT, Run, Search

# Past so many needs, a binary search beats stepping through them.
_MAX_STEPS = 8


@inlined
def _latest_end(s: Search, run: Run, supply: float, first: int, buffer: float) -> float:
    """For a lot that follows on a supply, which leaves need `first` short."""
    product, last = s.products[run.product], end_of_needs(s, run.product)
    latest = s.plan.horizon
    for j in range(first, last):
        # What the need does not take of a continuous run may still be in the making.
        beyond = supply + run.quantity - s.needs[j].total if product.is_continuous else 0.0
        end = max(0.0, wanted_at(s.needs[j], buffer)) - product.transport_hours
        if beyond > product.tolerance and run.routing != RECEIPT:
            end = end_after(s, run.machine, end, run.hours * beyond / run.quantity)
        latest = min(latest, end)
        if beyond <= product.tolerance:
            break
    return latest


@kernel
def update_due_dates(s: Search, p: int) -> None:
    """Also queues the lots that backward timing must place again, and the product for pricing if it may be short."""
    product, stock = s.products[p], s.stocks[p]
    if product.is_component:
        refresh_needs(s, p)
    j, last = product.first_need, end_of_needs(s, p)
    supplied, has_late_lot = product.opening_stock, False
    r = s.runs[product.head].later
    while r != product.head:
        run, usable = s.runs[r], supplied - product.safety_stock
        if j + _MAX_STEPS < last and s.needs[j + _MAX_STEPS].total < usable:
            j = first_need_over(s, p, usable)
        while j < last and s.needs[j].total <= usable + product.tolerance:
            j += 1
        due = _latest_end(s, run, usable, j, product.due_buffer) if usable > -product.tolerance else 0.0
        deadline = min(due + run.delay, run.latest_end)
        if run.delay > 0.0 and not product.may_be_late:
            deadline = min(deadline, _latest_end(s, run, supplied, first_need_over(s, p, supplied), 0.0))
        if due != run.due or deadline != run.deadline or supplied != run.supplied_before:
            save_run(s, r)
            # A run that is pushed past a stop or a resource may end well before the limit that binds it.
            binds = deadline <= run.end + TINY or run.deadline <= s.runs[run.after].setup_start + TINY
            if s.settings.times_backward and deadline != run.deadline and binds and not run.is_kept:
                enqueue(s, r, backward_key(s, run), deadline > run.deadline)
            run.due, run.deadline, run.supplied_before = due, deadline, supplied
        # Backward timing looks at a queued run's new end itself.
        has_late_lot |= run.end > due + GRACE and not (run.is_queued and s.settings.times_backward)
        supplied += run.quantity
        r = run.later
    stock.made = supplied - product.opening_stock
    # Forward timing alone never leaves a draw short.
    can_be_short = product.has_targets or s.settings.times_backward
    if can_be_short and (
        stock.is_short or product.is_always_priced or has_late_lot or surplus_of(s, p) < -product.tolerance
    ):
        request_pricing(s, p)

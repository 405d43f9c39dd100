"""Components in forward timing: a run cannot start before the lots that it is pegged to have arrived.

A draw is pegged to the lot that brings its last unit. It also waits for all the product's earlier lots. Then the draws
can be served in any order of time, which lets backward timing reorder them freely.
"""

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import FROM_STOCK, NO_SUPPLY, ORDER
from lotsched.solvers.batch.rules.needs import end_of_needs, refresh_needs
from lotsched.solvers.batch.rules.pauses import end_after
from lotsched.solvers.batch.state.queue import enqueue
from lotsched.solvers.batch.state.records import NO_RUN, RECEIPT, Run, Search


@inlined
def _requeue_user(s: Search, r: int, may_gain: bool) -> None:
    enqueue(s, r, s.runs[r].earliest_start, may_gain)
    s.runs[r].ready_is_stale = True


@inlined
def end_of_earlier_lots(s: Search, run: Run) -> float:
    """No less than the run's own start, since nothing of it can be used before that anyway."""
    earlier = s.runs[run.earlier]
    if not earlier.is_alive:
        return run.earliest_start
    return max(run.earliest_start, max(earlier.earliest_end, earlier.earlier_lots_end))


@kernel
def peg(s: Search, p: int) -> None:
    """Pegs a component's draws in their present order of time, and queues the runs whose pegging has changed."""
    product = s.products[p]
    refresh_needs(s, p)
    lot, supplied = product.head, product.opening_stock
    for j in range(product.first_need, end_of_needs(s, p)):
        need = s.needs[j]
        while supplied < need.total - product.tolerance and s.runs[lot].later != product.head:
            lot = s.runs[lot].later
            supplied += s.runs[lot].quantity
        supplier = FROM_STOCK if lot == product.head else lot
        if supplied < need.total - product.tolerance:
            supplier = NO_SUPPLY
        share = need.total - supplied + s.runs[lot].quantity if product.is_continuous else 0.0
        if need.run != ORDER and (supplier != need.supplier or share != need.share):
            need.supplier, need.share = supplier, share
            _requeue_user(s, need.run, True)
    lot = s.runs[product.head].later
    while lot != product.head:
        if end_of_earlier_lots(s, s.runs[lot]) != s.runs[lot].earlier_lots_end:
            enqueue(s, lot, s.runs[lot].earliest_start, True)
        lot = s.runs[lot].later


@inlined
def update_ready(s: Search, r: int) -> None:
    """A run with no supply waits until the horizon, which shows as a violation."""
    run = s.runs[r]
    product = s.products[run.product]
    run.ready, run.supplier, run.ready_is_stale = 0.0, NO_RUN, False
    for i in range(product.first_input, product.first_input + product.inputs):
        p = s.inputs[i].component
        component = s.products[p]
        for j in range(component.first_need, end_of_needs(s, p)):
            need = s.needs[j]
            if need.run != r:
                continue
            if need.supplier == NO_SUPPLY:
                run.ready = max(run.ready, s.plan.horizon)
            elif need.supplier != FROM_STOCK:
                lot = s.runs[need.supplier]
                made = lot.earliest_end
                if component.is_continuous and lot.routing != RECEIPT:
                    made = end_after(s, lot.machine, lot.earliest_start, lot.hours * need.share / lot.quantity)
                ready = max(made, lot.earlier_lots_end) + component.transport_hours + need.lead_hours
                if ready > run.ready:
                    run.ready, run.supplier = ready, need.supplier
            break


@inlined
def requeue_users(s: Search, r: int, may_gain: bool) -> None:
    """After a lot of a component has been timed anew."""
    run = s.runs[r]
    for j in range(s.products[run.product].first_need, end_of_needs(s, run.product)):
        need = s.needs[j]
        if need.supplier == r:
            user = s.runs[need.run]
            arrives = max(run.earliest_end, run.earlier_lots_end) + s.products[run.product].transport_hours
            if user.supplier == r or arrives + need.lead_hours > user.ready:
                _requeue_user(s, need.run, may_gain)
    later = s.runs[run.later]
    if later.is_alive and end_of_earlier_lots(s, later) != later.earlier_lots_end:
        enqueue(s, run.later, later.earliest_start, may_gain)

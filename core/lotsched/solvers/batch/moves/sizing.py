"""Chooses lot sizes, and shares a quantity between two lots. Most sizes end at the boundary between two needs."""

import math
from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import UNLIMITED
from lotsched.solvers.batch.moves.chance import below, chance, geometric, log_uniform
from lotsched.solvers.batch.moves.edits import is_free, remove, set_quantity
from lotsched.solvers.batch.moves.placing import insert_near
from lotsched.solvers.batch.rules.lot_sizes import in_whole_batches, rounded_down, rounded_up
from lotsched.solvers.batch.rules.needs import end_of_needs, needed_before, runs_out, supply_covering
from lotsched.solvers.batch.state.records import Search


class SizingParameters(NamedTuple):
    """A product that may be late is less tied to its orders, and has its own shares."""

    boundary_share: float = 0.7  # of the sizes cover whole needs
    boundary_share_if_late: float = 0.45
    whole_batches_share: float = 0.6  # of the sizes, where a routing has batches
    supply_share: float = 0.3  # use up a lot of a component exactly, where those are hard to change
    mean_extra_needs: float = 0.7
    reinsert_share: float = 0.55  # of the later lots move to when they are now needed
    reinsert_share_if_late: float = 0.3
    skip_share: float = 0.15  # of the partners are not the next lot, but one further on


PARAMETERS = SizingParameters()


@inlined
def _any_fixed_component(s: Search, p: int) -> int:
    """One of a product's components, if its lots are fixed or held to a store. Otherwise -1."""
    if s.products[p].inputs == 0:
        return -1
    component = s.inputs[s.products[p].first_input + below(s, s.products[p].inputs)].component
    row = s.products[component]
    return component if row.has_fixed_lots or row.routings == 0 or row.store >= 0 else -1


@kernel
def _to_supply_boundary(s: Search, r: int, p: int, larger: bool) -> float:
    """By how much a run must change for its draw to end with the next lot of a component, or the one before."""
    product = s.products[p]
    for j in range(product.first_need, end_of_needs(s, p)):
        if s.needs[j].run == r:
            total = s.needs[j].total + (product.tolerance if larger else -product.tolerance)
            lot, below_total, supplied = s.runs[product.head].later, 0.0, product.opening_stock
            while supplied < total and lot != product.head:
                below_total, supplied, lot = supplied, supplied + s.runs[lot].quantity, s.runs[lot].later
            boundary = supplied if larger or supplied < total else below_total
            return (boundary - s.needs[j].total) / s.needs[j].per_unit if boundary < UNLIMITED else 0.0
    return 0.0


@kernel
def other_size(s: Search, r: int, larger: bool) -> float:
    """A larger or smaller quantity for a run, which may be nothing."""
    run = s.runs[r]
    step, sign = s.routings[run.routing].step, 1 if larger else -1
    may_be_late = s.products[run.product].may_be_late
    batch_size = s.routings[run.routing].batch_size
    if batch_size > 0.0 and chance(s, PARAMETERS.whole_batches_share):
        batches = run.quantity / batch_size
        return rounded_down(
            s, run.routing, batch_size * (math.floor(batches) + 1 if larger else math.ceil(batches) - 1)
        )
    component = _any_fixed_component(s, run.product)
    if component >= 0 and chance(s, PARAMETERS.supply_share):
        return rounded_down(s, run.routing, run.quantity + _to_supply_boundary(s, r, component, larger))
    if chance(s, PARAMETERS.boundary_share_if_late if may_be_late else PARAMETERS.boundary_share):
        # Sizes are rounded up, so a smaller one must cover a need that is a whole step lower.
        supply = run.supplied_before + run.quantity - (0.0 if larger else step - 4 * s.products[run.product].tolerance)
        more = sign * (1 + geometric(s, PARAMETERS.mean_extra_needs))
        quantity = supply_covering(s, run.product, supply, more) - run.supplied_before
    else:
        quantity = run.quantity + sign * step * math.floor(log_uniform(s, 1.0, 1 + run.quantity / step))
    return rounded_up(s, run.routing, quantity)


@inlined
def later_partner(s: Search, r: int) -> int:
    """A later lot of the product, most often the next, or the head of its list."""
    later = s.runs[r].later
    while s.runs[later].is_alive and chance(s, PARAMETERS.skip_share):
        later = s.runs[later].later
    return later


@kernel
def share_out(s: Search, early: int, late: int, quantity: float) -> None:
    """Gives the early lot a quantity, and the late one the rest of what both make."""
    first, second = s.runs[early], s.runs[late]
    both = first.quantity + second.quantity
    quantity = rounded_up(s, first.routing, min(quantity, both))
    if not is_free(s, late) or quantity == first.quantity or quantity > s.routings[first.routing].max_lot:
        s.work.failed = True
        return
    set_quantity(s, early, quantity)
    set_quantity(s, late, rounded_up(s, second.routing, both - quantity))
    may_be_late = s.products[second.product].may_be_late
    if second.is_alive and chance(s, PARAMETERS.reinsert_share_if_late if may_be_late else PARAMETERS.reinsert_share):
        remove(s, late)
        second.delay = 0.0
        insert_near(s, late, second.before, runs_out(s, second.product, first.supplied_before + quantity))


@kernel
def take_over_at(s: Search, r: int, time: float) -> None:
    """Lets a lot take over from the one before it at a time: the earlier one keeps just what is needed until then."""
    run = s.runs[r]
    early, product = s.runs[run.earlier], s.products[run.product]
    if not (is_free(s, r) and is_free(s, run.earlier)):
        return
    both = early.quantity + run.quantity
    arrives = time + product.transport_hours + (0.0 if product.is_component else product.due_buffer)
    kept = needed_before(s, run.product, arrives) + product.safety_stock - early.supplied_before
    if s.routings[early.routing].batch_size > 0.0 and chance(s, PARAMETERS.whole_batches_share):
        kept = in_whole_batches(s, early.routing, kept)
    kept = rounded_up(s, early.routing, min(kept, both))
    if kept != early.quantity:
        set_quantity(s, run.earlier, kept)
        set_quantity(s, r, rounded_up(s, run.routing, both - kept))
        run.supplied_before, run.delay = early.supplied_before + kept, 0.0

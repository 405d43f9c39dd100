"""After an operator: lets the runs of other stages follow, since a change at one stage alone seldom pays."""

import math
from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import ORDER
from lotsched.solvers.batch.moves.chance import chance, uniform
from lotsched.solvers.batch.moves.edits import insert, is_free, new_run, remove, set_quantity, set_routing
from lotsched.solvers.batch.moves.placing import any_routing, insert_near, last_ending_by, last_lot_starting_by
from lotsched.solvers.batch.moves.sizing import take_over_at
from lotsched.solvers.batch.rules.lot_sizes import allowed_lot, rounded_up
from lotsched.solvers.batch.rules.needs import end_of_needs, first_need_over, refresh_needs
from lotsched.solvers.batch.state.pending import mark_edited
from lotsched.solvers.batch.state.records import NO_RUN, Search


class FollowingParameters(NamedTuple):
    new_lot_share: float = 0.8  # of the new runs get a lot of each component for themselves
    reroute_share: float = 0.2  # of the runs that are dragged along take any machine


PARAMETERS = FollowingParameters()


@kernel
def supplier_of(s: Search, r: int, p: int) -> int:
    """The lot of a component that served a run's draw before the move, or the head of its list."""
    product, total = s.products[p], 0.0
    for j in range(product.first_need, end_of_needs(s, p)):
        if s.needs[j].run == r and s.needs[j].quantity > 0.0:
            total = s.needs[j].total
            break
    if total == 0.0:
        return last_lot_starting_by(s, p, s.runs[r].start)
    lot = s.runs[product.head].earlier
    while lot != product.head and s.runs[lot].supplied_before >= total - product.tolerance:
        lot = s.runs[lot].earlier
    return lot


@inlined
def _first_user_of(s: Search, r: int) -> int:
    """The first run that drew on a lot before the move, or NO_RUN."""
    run = s.runs[r]
    j = first_need_over(s, run.product, run.supplied_before)
    return s.needs[j].run if j < end_of_needs(s, run.product) and s.needs[j].run != ORDER else NO_RUN


@inlined
def _keeps_its_batches(s: Search, p: int) -> bool:
    """Lots of full batches are best left as they are: what one draw leaves over serves the next."""
    return s.routings[s.products[p].first_routing].batch_size > 0.0 and s.work.keeps_batches


@kernel
def follow_lot_changes(s: Search) -> None:
    """Changes the lots of components just as those of their users have changed, stage after stage."""
    i = 0
    while i < s.work.lot_changes and not s.work.failed:
        noted = s.lot_changes[i]
        run = s.runs[noted.run]
        product = s.products[run.product]
        i += 1
        for k in range(product.first_input, product.first_input + product.inputs):
            use = s.inputs[k]
            lot, change = supplier_of(s, noted.run, use.component), noted.change * use.quantity
            if not is_free(s, lot) or _keeps_its_batches(s, use.component):
                continue
            routing = s.runs[lot].routing
            if noted.is_new and chance(s, PARAMETERS.new_lot_share):
                routing = any_routing(s, use.component)
                added = new_run(s, routing, allowed_lot(s, routing, change))
                if added != NO_RUN:
                    s.runs[added].supplied_before = math.inf
                    insert_near(s, added, lot, run.start - use.lead_hours - s.products[use.component].transport_hours)
            else:
                set_quantity(s, lot, rounded_up(s, routing, s.runs[lot].quantity + change))


@kernel
def refit_components(s: Search, p: int) -> None:
    """After a product's lots have changed, keeps its components' runs where they are and fits their lots to it."""
    first, last = math.inf, -math.inf
    for i in range(len(s.saved_runs)):
        old, run = s.old_runs[i], s.runs[s.saved_runs[i]]
        if run.product == p and (run.quantity != old.quantity or run.is_alive != old.is_alive):
            first, last = min(first, run.start), max(last, max(run.start, old.start if old.is_alive else -math.inf))
    if first >= last:
        return
    for i in range(s.products[p].first_input, s.products[p].first_input + s.products[p].inputs):
        component = s.inputs[i].component
        if s.products[component].routings == 0 or _keeps_its_batches(s, component):
            continue
        mark_edited(s, component)
        refresh_needs(s, component)
        r = s.runs[last_lot_starting_by(s, component, first - s.inputs[i].lead_hours)].later
        while s.runs[r].is_alive and s.runs[r].end <= last and not s.work.failed:
            run, later = s.runs[r], s.runs[r].later
            take_over_at(s, r, min(run.start if s.products[component].is_continuous else run.end, run.due))
            r = later


@kernel
def _drag(s: Search, r: int, end: float) -> None:
    run = s.runs[r]
    if not is_free(s, r) or (run.saved_in == s.work.move and run.is_moved):
        return
    remove(s, r)
    if chance(s, PARAMETERS.reroute_share):
        routing = any_routing(s, run.product)
        if allowed_lot(s, routing, run.quantity) == run.quantity:
            set_routing(s, r, routing)
    insert(s, r, last_ending_by(s, run.machine, run.before, end - uniform(s) * run.hours), end)


@kernel
def drag_along(s: Search) -> None:
    """Pulls the suppliers of moved runs earlier and pushes their users later, as far as they are now in the way."""
    i = 0
    while i < len(s.moved):
        r = s.moved[i]
        run = s.runs[r]
        product = s.products[run.product]
        i += 1
        if not run.is_alive:
            continue
        for k in range(product.first_input, product.first_input + product.inputs):
            use = s.inputs[k]
            lot = supplier_of(s, r, use.component)
            drawn = run.start - use.lead_hours - s.products[use.component].transport_hours
            if s.runs[lot].end > drawn:
                _drag(s, lot, drawn)
        user = _first_user_of(s, r) if product.is_component else NO_RUN
        arrives = run.end + product.transport_hours
        if user != NO_RUN and s.runs[user].start < arrives:
            _drag(s, user, arrives + s.runs[user].hours)

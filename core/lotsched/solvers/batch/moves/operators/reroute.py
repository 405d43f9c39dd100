"""Reroute: moves a run to another machine, often in exchange for a run that is there at the time.

line 1: A [B] C    →    line 1: A [Y] C
line 2: X [Y] Z         line 2: X [B] Z
"""

from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import kernel
from lotsched.solvers.batch.moves.chance import below, chance, uniform
from lotsched.solvers.batch.moves.edits import is_free, remove, set_quantity, set_routing
from lotsched.solvers.batch.moves.placing import insert_near, last_ending_by
from lotsched.solvers.batch.rules.lot_sizes import allowed_lot
from lotsched.solvers.batch.rules.needs import runs_out
from lotsched.solvers.batch.state.records import Search


class RerouteParameters(NamedTuple):
    exchange_share: float = 0.6  # of the moves send a run back, where one can go
    same_time_share: float = 0.7  # the rest go to when they are needed, or can first be made


PARAMETERS = RerouteParameters()


@kernel
def _send(s: Search, r: int, routing: int, time: float) -> None:
    remove(s, r)
    set_routing(s, r, routing)
    insert_near(s, r, s.routings[routing].machine, time)
    quantity = allowed_lot(s, routing, s.runs[r].quantity)
    if quantity != s.runs[r].quantity:
        set_quantity(s, r, quantity)


@kernel
def reroute(s: Search, r: int) -> None:
    run = s.runs[r]
    product = s.products[run.product]
    if product.routings == 1:
        s.work.failed = True
        return
    routing = product.first_routing + below(s, product.routings - 1)
    routing += routing >= run.routing
    m, time = s.routings[routing].machine, run.end
    other = s.runs[last_ending_by(s, m, m, run.end - uniform(s) * run.hours)].after
    if is_free(s, other) and chance(s, PARAMETERS.exchange_share):
        partner = s.products[s.runs[other].product]
        for back in range(partner.first_routing, partner.first_routing + partner.routings):
            if s.routings[back].machine == run.machine:
                _send(s, other, back, time)
    if not chance(s, PARAMETERS.same_time_share):
        is_waiting = not s.settings.times_backward and run.ready > 0.0
        time = run.ready + run.hours if is_waiting else runs_out(s, run.product, run.supplied_before)
    _send(s, r, routing, time)

"""Split: gives the end of a lot to a new run, often with the beginning of the next lot.

A 100 …  →  A 60 … A 40
"""

from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.moves.chance import chance, uniform
from lotsched.solvers.batch.moves.edits import insert, is_free, new_run, set_quantity
from lotsched.solvers.batch.moves.placing import any_routing, insert_near
from lotsched.solvers.batch.moves.sizing import other_size, share_out
from lotsched.solvers.batch.rules.lot_sizes import rounded_down, rounded_up
from lotsched.solvers.batch.rules.needs import runs_out, supply_covering
from lotsched.solvers.batch.state.records import NO_RUN, Search


class SplitParameters(NamedTuple):
    any_need_share: float = 0.3  # of the cuts are at any need of the lot, not one near its end
    same_routing_share: float = 0.6
    in_place_share: float = 0.05  # of the new runs follow the old one at once
    in_place_share_if_setup_kept: float = 0.3
    nearby_share: float = 0.15  # go somewhere near the old run, and the rest to when they are needed
    take_from_next_share: float = 0.3


PARAMETERS = SplitParameters()


@inlined
def _quantity_kept(s: Search, r: int) -> float:
    run = s.runs[r]
    if not chance(s, PARAMETERS.any_need_share):
        return other_size(s, r, False)
    supply = supply_covering(s, run.product, run.supplied_before + uniform(s) * run.quantity, -1)
    return rounded_up(s, run.routing, supply - run.supplied_before)


@kernel
def split(s: Search, r: int) -> None:
    run = s.runs[r]
    p, later, total, kept = run.product, run.later, run.quantity, _quantity_kept(s, r)
    routing = run.routing if chance(s, PARAMETERS.same_routing_share) else any_routing(s, p)
    keeps_setup, way = s.machines[run.machine].keeps_setup, uniform(s)
    in_place = routing == run.routing and way < (
        PARAMETERS.in_place_share_if_setup_kept if keeps_setup else PARAMETERS.in_place_share
    )
    min_lot = rounded_up(s, routing, s.routings[routing].min_lot)
    if not in_place and 0.0 < total - kept < min_lot < total:
        kept = rounded_down(s, run.routing, total - min_lot)
    if not 0.0 < kept < total:
        s.work.failed = True
        return
    set_quantity(s, r, kept)
    added = new_run(s, routing, rounded_up(s, routing, total - kept))
    if added == NO_RUN:
        return
    s.runs[added].earlier, s.runs[added].supplied_before = r, run.supplied_before + kept
    if in_place:
        insert(s, added, r, run.end)
    elif way > 1 - PARAMETERS.nearby_share:
        insert_near(s, added, r, run.end - (2 * uniform(s) - 0.5) * s.products[p].cover_hours)
    else:
        insert_near(s, added, r, runs_out(s, p, run.supplied_before + kept))
    if is_free(s, later) and s.runs[added].later == later and chance(s, PARAMETERS.take_from_next_share):
        share_out(s, added, later, other_size(s, added, True))

"""Change delay: lets a run end after its lot is needed, or makes it end before it must.

    [A] ends at 20, when an order is due  →  [A] ends at 30, with that order late

Being late, or dipping into a buffer, can cost less than the holding that it saves. Being early pays where
components cost more to hold than their product.
"""

import math
from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import GRACE
from lotsched.solvers.batch.moves.chance import coin, log_uniform, uniform
from lotsched.solvers.batch.rules.needs import needed_before, runs_out
from lotsched.solvers.batch.state.pending import mark_edited, touch
from lotsched.solvers.batch.state.records import Search


class ChangeDelayParameters(NamedTuple):
    """The shares add up to under 1. The other moves shift the run by any length of time."""

    reset_share: float = 0.25
    next_need_share: float = 0.2
    neighbour_share: float = 0.2
    stock_count_share: float = 0.15
    min_shift: float = 1e-4  # as a share of the horizon
    max_shift: float = 0.1


PARAMETERS = ChangeDelayParameters()


@inlined
def _new_end(s: Search, r: int, later: bool) -> float:
    run, plan, way = s.runs[r], s.plan, uniform(s)
    product, sign = s.products[run.product], 1.0 if later else -1.0
    way -= PARAMETERS.reset_share
    if way < 0.0:
        return run.due
    way -= PARAMETERS.next_need_share
    if way < 0.0:
        if not later:
            return run.earliest_end if s.settings.times_forward else plan.frozen_until + run.setup_hours + run.hours
        served = needed_before(s, run.product, run.end + product.transport_hours + 2 * GRACE)
        return runs_out(s, run.product, served + product.safety_stock * coin(s))
    way -= PARAMETERS.neighbour_share
    if way < 0.0:
        free = max(plan.frozen_until, s.runs[run.before].end)
        return s.runs[run.after].setup_start if later else free + run.setup_hours + run.hours
    if way < PARAMETERS.stock_count_share and plan.count_hours > 0.0:
        edge = sign * (run.end if coin(s) else run.start)
        return run.end + sign * ((math.floor((edge + 2 * GRACE) / plan.count_hours) + 1) * plan.count_hours - edge)
    return run.end + sign * plan.horizon * log_uniform(s, PARAMETERS.min_shift, PARAMETERS.max_shift)


@kernel
def change_delay(s: Search, r: int) -> None:
    run = s.runs[r]
    product = s.products[run.product]
    most = math.inf if product.may_be_late or product.has_buffer else 0.0
    least = -math.inf if product.gains_early else 0.0
    delay = min(max(_new_end(s, r, coin(s)) - run.due, least), most) if least < most else 0.0
    if abs(delay - run.delay) <= GRACE:
        s.work.failed = True
        return
    touch(s, r)
    mark_edited(s, run.product)
    run.delay = delay

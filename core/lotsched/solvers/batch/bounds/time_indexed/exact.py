"""Solves the time-indexed model: multipliers first, then reduced-cost fixing, then branch and bound on HiGHS."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from lotsched.schedule import account_for
from lotsched.solvers.batch.bounds.plan_data import StoppedError
from lotsched.solvers.batch.bounds.proof import GAP_TOLERANCE, Proof
from lotsched.solvers.batch.bounds.time_indexed.branching import branch
from lotsched.solvers.batch.bounds.time_indexed.network import Network
from lotsched.solvers.batch.bounds.time_indexed.smoothed_dual import dual_ascent
from lotsched.solvers.lp.program import LinearProgram


def exact_bounds(network: Network, proof: Proof, seconds_left: Callable[[], float]) -> Iterator[float]:
    """A column whose reduced cost lifts the bound to the best cost is in no cheaper schedule, and is left out."""
    data, program, lp = network.grid.data, network.program, network.program.lp
    step, params = _cost_step(lp), data.params.network

    def rounded_up(bound: float) -> float:
        if not step or not math.isfinite(bound):
            return bound
        return lp.constant + step * math.ceil((bound - lp.constant) / step - 1e-4)

    for dual in dual_ascent(program, data.params.smoothing, data.checkpoint):
        yield rounded_up(dual.bound)
    if dual.bound == math.inf:
        return
    best = proof.best_cost
    # The search's schedule may lie off the grid, so the next cheaper cost on the grid can be less than a step away.
    cutoff = best if best == math.inf else min(rounded_up(best) - 0.999 * step, best * (1 - GAP_TOLERANCE / 2))
    is_whole = lp.costs != 0
    is_whole[program.arcs] = True
    allowed = (dual.reduced_costs < math.inf) & (~is_whole | (dual.bound + dual.reduced_costs <= cutoff))
    columns = np.count_nonzero(allowed)
    if columns > params.max_branching_columns or columns * network.grid.slots > params.max_branching_size:
        return

    def carry_on(bound: float) -> bool:
        proof.raise_bound(min(rounded_up(bound), best))
        try:
            data.checkpoint()
        except StoppedError:
            return False
        return True

    outcome = branch(program, allowed, best, seconds_left(), carry_on)
    if outcome.solution is not None:
        account = account_for(data.plan, schedule := network.schedule_of(outcome.solution))
        if account.keeps_rules and not account.surplus and account.cost < proof.best_cost:
            proof.schedule, proof.schedule_cost = schedule, account.cost
    yield min(rounded_up(outcome.bound), best)


def _cost_step(lp: LinearProgram) -> float:
    """The least by which two solutions can differ in cost, or 0. Only columns that come out whole have a cost."""
    cents = np.unique(lp.costs) * 100
    if np.abs(cents).max(initial=0) > 1e12 or not np.allclose(cents, cents.round(), 0, 1e-7):
        return 0.0
    return float(np.gcd.reduce(cents.round().astype(np.int64), initial=0)) / 100

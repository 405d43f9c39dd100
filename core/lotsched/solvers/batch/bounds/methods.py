"""Which bounds to work on, and in what order. Importing this compiles their kernels."""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from lotsched.schedule import audit
from lotsched.solvers.batch.bounds.facts import Facts
from lotsched.solvers.batch.bounds.grid import grid_of
from lotsched.solvers.batch.bounds.highs import branch, cost_step, simplex_bounds
from lotsched.solvers.batch.bounds.lot_ascent import lot_bounds
from lotsched.solvers.batch.bounds.lot_model import covered
from lotsched.solvers.batch.bounds.network import Network
from lotsched.solvers.batch.bounds.periods import PeriodModel
from lotsched.solvers.batch.bounds.prover import Prover
from lotsched.solvers.batch.bounds.smoothing import rising_bounds

# Columns times slots. HiGHS does not hear of Stop within one linear program, and larger ones take many seconds.
_MOST_TO_BRANCH_ON = 1_200_000
_MANY_RUNS = 40_000
_ROUNDS_BEFORE_EXACT = 200


def bounds_of(prover: Prover) -> Iterator[float]:
    """Bounds, not always rising, and often enough that the caller can stop in time. Infinity means impossible."""
    facts = Facts(prover.plan)
    all_in_lots = len(covered(facts)) == len(facts.names)
    if grid := grid_of(facts):
        yield 0.0
        if all_in_lots and sum(len(lots.size) for lots in grid.lots.values()) > _MANY_RUNS:
            # A large network takes long to get going.
            yield from islice(lot_bounds(facts), _ROUNDS_BEFORE_EXACT * len(facts.names))
        yield from exact_bounds(Network(grid), prover)
        return
    if all_in_lots:
        yield from lot_bounds(facts)
    yield from period_bounds(facts)
    if covered(facts) and not all_in_lots:
        yield from lot_bounds(facts)


def period_bounds(facts: Facts) -> Iterator[float]:
    model = PeriodModel(facts)
    return simplex_bounds(model.builder, model.tighten)


def exact_bounds(network: Network, prover: Prover) -> Iterator[float]:
    """Prices first. They rule out most runs for any schedule that would beat the best known; HiGHS tries the rest."""
    program = network.program
    step = cost_step(program)

    def rounded(bound: float) -> float:
        if not step or not math.isfinite(bound):
            return bound
        return program.constant + step * math.ceil((bound - program.constant) / step - 1e-4)

    for prices in rising_bounds(program):
        yield rounded(prices.bound)
    best = prover.best_cost
    cutoff = best - max(0.999 * step, 5e-8 * best) if best < math.inf else best
    allowed = prices.detours < math.inf
    whole = program.costs != 0
    whole[program.arcs] = True
    allowed &= ~whole | (prices.bound + prices.detours <= cutoff)
    if np.count_nonzero(allowed) * network.grid.slots > _MOST_TO_BRANCH_ON:
        return

    def carry_on(bound: float) -> bool:
        prover.raise_bound(min(rounded(bound), best))
        return not prover.should_stop()

    outcome = branch(program, allowed, cutoff, prover.seconds_left, carry_on)
    if outcome.solution is not None:
        result = audit(prover.plan, network.schedule_of(outcome.solution))
        if result.keeps_rules and result.schedule and result.cost is not None and result.cost < prover.best_cost:
            prover.schedule = result.schedule
            prover.offer(result.cost, result.schedule)
    yield min(rounded(outcome.bound), best)

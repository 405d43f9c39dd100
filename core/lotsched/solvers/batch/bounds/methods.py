"""Which bounds to work on, in what order, and for how long. Importing this compiles their kernels."""

import math
from collections.abc import Callable, Iterator
from itertools import islice

from lotsched.solvers.batch.bounds.lot_sizing.model import covered_products
from lotsched.solvers.batch.bounds.lot_sizing.subgradient import lot_bounds
from lotsched.solvers.batch.bounds.parameters import ProverParams
from lotsched.solvers.batch.bounds.periods import period_bounds
from lotsched.solvers.batch.bounds.plan_data import PlanData
from lotsched.solvers.batch.bounds.proof import Proof
from lotsched.solvers.batch.bounds.time_indexed.exact import exact_bounds
from lotsched.solvers.batch.bounds.time_indexed.grid import grid_of
from lotsched.solvers.batch.bounds.time_indexed.network import network_of


def bounds_of(data: PlanData, proof: Proof, seconds_left: Callable[[], float]) -> Iterator[float]:
    """Lower bounds on the cost, not always rising. Infinity means that no schedule keeps the rules."""
    yield 0.0
    if data.has_finished_runs:
        return
    params, covered = data.params.network, covered_products(data)
    covers_all = len(covered) == sum(not item.is_bought for item in data.items.values())
    if grid := grid_of(data, params.max_runs if data.has_costs else params.max_runs_with_no_costs):
        if covers_all and grid.run_count > params.many_runs:
            yield from islice(lot_bounds(data), params.lot_evaluations_first)
        if network := network_of(grid):
            yield from exact_bounds(network, proof, seconds_left)
            return
    if not data.has_costs:
        return
    # The lot-sizing bound is the stronger one, unless it has to leave products out.
    for method in (lot_bounds, period_bounds) if covers_all else (period_bounds, lot_bounds):
        if covered or method is period_bounds:
            yield from until_stalled(method(data), proof, data.params.prover)


def until_stalled(bounds: Iterator[float], proof: Proof, params: ProverParams) -> Iterator[float]:
    """Ends a method that no longer closes the gap, since the search has a better use for the core."""
    history: list[float] = []
    for bound in bounds:
        yield bound
        history.append(bound)
        best = proof.best_cost
        patience = params.weak_patience if bound < params.weak_share * best else params.patience
        is_due = best < math.inf and len(history) > patience
        if is_due and bound - history[-1 - patience] < params.stall_share * (best - bound):
            return

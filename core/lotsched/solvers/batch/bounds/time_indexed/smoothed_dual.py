"""Multipliers for a path program, by maximising a smoothed form of its Lagrangian dual.

The dual L(y) has a kink wherever two paths cost the same. With the soft minimum −T log Σ exp(−cost / T) in place of
the least cost it is smooth, and its gradient is b − A x, where x takes each path with weight exp(−cost / T). L-BFGS
maximises that, and the temperature T falls in stages. On these networks it is far quicker than the simplex method,
and it can stop at any step. The bounds are those of the exact dual at the same multipliers, so smoothing cannot make
them invalid.
"""

import math
from collections import deque
from collections.abc import Callable, Iterator

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.parameters import SmoothingParams
from lotsched.solvers.batch.bounds.path_dual import DualValue, dual_value
from lotsched.solvers.batch.bounds.path_program import PathProgram
from lotsched.solvers.batch.bounds.time_indexed.smoothing_kernels import (
    CURVATURE,
    GRADIENT,
    SHARED_CURVATURE,
    add_derivatives,
    dot,
    lbfgs_direction,
    scale_reduced_costs,
    soft_limits,
    soft_shortest_paths,
)
from lotsched.solvers.lp.program import SparseMatrix


def dual_ascent(program: PathProgram, params: SmoothingParams, checkpoint: Callable[[], None]) -> Iterator[DualValue]:
    """The best value so far, after each evaluation of the exact dual."""
    multipliers, linking = np.zeros(len(program.lp.sides)), ~program.is_node
    yield (best := dual_value(program, multipliers))
    if not linking.any() or best.bound == math.inf:
        return

    def improved() -> DualValue:
        return max(best, dual_value(program, multipliers), key=lambda value: value.bound)

    positive = best.reduced_costs[(best.reduced_costs > 1e-9) & (best.reduced_costs < math.inf)]
    smoothed, typical = _SmoothedDual(program, params, checkpoint), float(np.median(positive)) if len(positive) else 1.0
    for stage in range(params.max_stages):
        before, temperature = best.bound, typical * params.first_temperature * params.cooling**stage
        for step, y in enumerate(smoothed.maximise(multipliers[linking], temperature), 1):
            multipliers[linking] = y
            if step % params.evaluation_interval == 0:
                yield (best := improved())
                if best.bound == math.inf:
                    return
        yield (best := improved())
        stalled = stage + 1 >= params.min_stages and 0 < best.bound - before < params.stall_gain * best.bound
        if stalled or best.bound == math.inf:
            return


class _SmoothedDual:
    """A function of the linking rows' multipliers. Each inequality gets a slack column, so that its sign is free."""

    def __init__(self, program: PathProgram, params: SmoothingParams, checkpoint: Callable[[], None]) -> None:
        self._program, self._params, self._checkpoint = program, params, checkpoint
        lp = program.lp.restricted(~program.is_node, np.ones(len(program.lp.costs), bool))
        inequalities = np.flatnonzero(~lp.equal).astype(np.int32)
        slacks = np.arange(len(inequalities), dtype=np.int32) + len(lp.costs)
        self._sides = lp.sides
        self._costs = np.append(lp.costs, np.zeros(len(slacks)))
        self._uppers = np.append(lp.uppers, np.full(len(slacks), params.max_slack))
        self._by_column = SparseMatrix.of(
            np.append(lp.columns, slacks),
            np.append(lp.rows, inequalities),
            np.append(lp.values, -np.ones(len(slacks))),
            len(self._costs),
        )
        self._non_arcs = np.delete(np.arange(len(self._costs), dtype=np.int32), program.arcs)
        self._x, self._nodes = np.zeros(len(self._costs)), np.zeros(len(program.is_node) + 1)

    def _evaluate(self, y: Floats, temperature: float) -> tuple[float, Floats]:
        """The value, and the derivatives by row."""
        self._checkpoint()
        program, x = self._program, self._x
        scale_reduced_costs(*self._by_column, self._costs, y, temperature, x)
        value = soft_shortest_paths(program.arcs, program.tails, program.heads, program.sources, self._nodes, x)
        value += soft_limits(self._non_arcs, self._uppers, x)
        derivatives = np.zeros((3, len(y)))
        derivatives[GRADIENT], derivatives[CURVATURE] = self._sides, self._params.min_curvature
        add_derivatives(*self._by_column, self._uppers, x, derivatives)
        return temperature * value + dot(self._sides, y), derivatives

    def maximise(self, y: Floats, temperature: float) -> Iterator[Floats]:
        """The multipliers after each step of L-BFGS, with a backtracking line search."""
        params, memory = self._params, self._params.memory
        steps, changes = np.zeros((2, memory, len(y)))
        (products, alphas), scratch = np.zeros((2, memory)), np.zeros((2, len(y)))
        value, derivatives = self._evaluate(y, temperature)
        stored, values = 0, deque([-math.inf], maxlen=params.settle_steps)
        for _ in range(params.max_steps):
            values.append(value)
            gradient, step = derivatives[GRADIENT], derivatives[GRADIENT].copy()
            if value - values[0] < params.settle_gain * temperature or np.abs(gradient).max() < params.flat_gradient:
                return
            recent = np.arange(max(stored - memory, 0), stored, dtype=np.int32) % memory
            hessian = derivatives[CURVATURE] / temperature, derivatives[SHARED_CURVATURE] / temperature
            lbfgs_direction(steps, changes, products, alphas, recent, *hessian, params.first_step, step, scratch)
            for _ in range(params.max_backtracks):
                reached, derivatives = self._evaluate(y + step, temperature)
                if reached >= value + params.sufficient_gain * dot(step, gradient):
                    break
                step *= params.backtrack_factor
            else:
                return
            y, value, change = y + step, reached, gradient - derivatives[GRADIENT]
            if (product := dot(step, change)) > 1e-12 * temperature:
                steps[stored % memory], changes[stored % memory], products[stored % memory] = step, change, product
                stored += 1
            yield y

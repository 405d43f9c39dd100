"""Prices for a program of paths, by climbing a smoothed form of their bound.

The bound has a kink wherever two paths cost the same. With −H log Σ exp(−cost / H) in place of the least cost it is
smooth, and its slope is what the rows lack when each path is taken with weight exp(−cost / H). A quasi-Newton method
climbs that, and the heat H is lowered in stages. On these networks it is far quicker than the simplex method, and it
can stop at any moment. The bounds that it reports are exact, not smoothed.
"""

import math
from collections import deque
from collections.abc import Iterator

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds import soft_paths
from lotsched.solvers.batch.bounds.pricing import Priced, priced
from lotsched.solvers.batch.bounds.program import Program, Sparse
from lotsched.solvers.batch.bounds.soft_paths import dot

# As a share of a typical detour.
_FIRST_HEAT = 0.006
_COOLING = 0.55
_STAGES = 10
_STEPS = 1500
# A stage ends when its last steps together gain less than so many heats.
_SETTLED = 2.0
_MEMORY = 10
_LEAST_CURVATURE = 0.1


def rising_bounds(program: Program) -> Iterator[Priced]:
    """The best prices so far, after each step."""
    best = priced(program, np.zeros(len(program.sides)))
    yield best
    detours = best.detours[(best.detours > 1e-9) & (best.detours < math.inf)]
    if program.is_node.all() or best.bound == math.inf:
        return
    hill, typical = _Hill(program), float(np.median(detours)) if len(detours) else 1.0
    prices = np.zeros(len(program.sides))
    for stage in range(_STAGES):
        before = best.bound
        for step, y in enumerate(hill.climb(prices[~program.is_node], typical * _FIRST_HEAT * _COOLING**stage)):
            prices[~program.is_node] = y
            if step % 20 == 19:
                best = max(best, priced(program, prices), key=lambda priced: priced.bound)
            yield best
            if best.bound == math.inf:
                return
        best = max(best, priced(program, prices), key=lambda priced: priced.bound)
        yield best
        if 0 < best.bound - before < 2e-4 * best.bound and stage > 3:
            return


class _Hill:
    """The rows that are no nodes. Each that may be exceeded gets a column for the excess, so that its price is free."""

    def __init__(self, program: Program) -> None:
        self._program, self._sides = program, program.sides[~program.is_node]
        position, own = np.cumsum(~program.is_node, dtype=np.int32) - 1, ~program.is_node[program.rows]
        loose = np.flatnonzero(~program.equal[~program.is_node]).astype(np.int32)
        extra = np.arange(len(loose), dtype=np.int32) + len(program.costs)
        self._costs = np.append(program.costs, np.zeros(len(loose)))
        self._uppers = np.append(program.uppers, np.full(len(loose), 30.0))
        self._matrix = Sparse.of(
            np.append(program.columns[own], extra),
            np.append(position[program.rows[own]], loose),
            np.append(program.values[own], -np.ones(len(loose))),
            len(self._costs),
        )
        self._others = np.delete(np.arange(len(self._costs), dtype=np.int32), program.arcs)
        self._x, self._nodes = np.zeros(len(self._costs)), np.zeros(len(program.sides) + 1)

    def _look(self, y: Floats, heat: float) -> tuple[float, Floats]:
        """The height; and by row the slope, the curvature, and the curvature shared with the next row."""
        program, x = self._program, self._x
        soft_paths.reduce_costs(*self._matrix, self._costs, y, heat, x)
        height = soft_paths.spread_paths(program.arcs, program.tails, program.heads, program.sources, self._nodes, x)
        height += soft_paths.spread_others(self._others, self._uppers, x)
        measures = np.zeros((3, len(y)))
        measures[0], measures[1] = self._sides, _LEAST_CURVATURE
        soft_paths.measure_rows(*self._matrix, self._uppers, x, measures)
        return heat * height + dot(self._sides, y), measures

    def climb(self, y: Floats, heat: float) -> Iterator[Floats]:
        moves, turns = np.zeros((2, _MEMORY, len(y)))
        (bends, shares), spare = np.zeros((2, _MEMORY)), np.zeros((2, len(y)))
        height, measures = self._look(y, heat)
        learnt, heights = 0, deque([-math.inf], maxlen=60)
        for _ in range(_STEPS):
            heights.append(height)
            if height - heights[0] < _SETTLED * heat:
                return
            recent = np.arange(max(learnt - _MEMORY, 0), learnt, dtype=np.int32) % _MEMORY
            slope, move = measures[0], measures[0].copy()
            if np.abs(slope).max() < 1e-4:
                return
            soft_paths.newton_step(
                moves, turns, bends, shares, recent, measures[1] / heat, measures[2] / heat, move, spare
            )
            for _ in range(12):
                reached, measures = self._look(y + move, heat)
                if reached >= height + 1e-4 * dot(move, slope):
                    break
                move *= 0.3
            else:
                return
            y, height, turn = y + move, reached, slope - measures[0]
            if (bend := dot(move, turn)) > 1e-12 * heat:
                moves[learnt % _MEMORY], turns[learnt % _MEMORY], bends[learnt % _MEMORY] = move, turn, bend
                learnt += 1
            yield y

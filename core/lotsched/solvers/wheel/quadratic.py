"""Small dense quadratic programs, min ½ x'Qx + c'x over x ≥ 0, where a call to HiGHS would cost more than the sums."""

from collections.abc import Callable

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.wheel.line import Flags

_MOST_PIVOTS = 25
_MOST_NEWTON_STEPS = 50


def active_set(square: Floats, linear: Floats, guess: Flags) -> Floats:
    """Lawson and Hanson's method, from a guess of which x are positive. It may stop early, but never at a bad x."""
    x, free = np.zeros(len(linear)), np.flatnonzero(guess)
    warming = True
    for _ in range(_MOST_PIVOTS):
        target = np.linalg.solve(square[free[:, None], free], -linear[free])
        blocked = target <= 0
        if not blocked.any():
            warming = False
            x[free] = target
            slope = square @ x + linear
            steepest = slope.argmin()
            if slope[steepest] > -1e-5 * abs(linear[steepest]) - 1e-12:
                break
            free = np.append(free, steepest)
        elif warming:
            free = free[~blocked]
        else:
            now = x[free]
            now += (now[blocked] / (now[blocked] - target[blocked] + 1e-300)).min() * (target - now)
            x[free] = np.where(now > 1e-13, now, 0)
            free = free[now > 1e-13]
    return x


def interior_point(
    square: Floats, linear: Floats, rows: Floats, limits: Floats, stopped: Callable[[], bool]
) -> Floats | None:
    """Also keeps `rows @ x ≤ limits`, by a primal-dual path. All numbers should be near 1. None if it finds no x."""
    size = len(linear)
    point = np.ones(size + len(limits))
    prices = np.ones(len(point))
    for _ in range(_MOST_NEWTON_STEPS):
        x, slack = point[:size], point[size:]
        excess = rows @ x + slack - limits
        mismatch = float(point @ prices) / len(point)
        if (mismatch < 1e-10 and np.abs(excess).max(initial=0) < 1e-10) or mismatch > 1e9 or stopped():
            break
        pull, weight = 0.1 * mismatch / point, prices / point
        matrix = square + (rows.T * weight[size:]) @ rows
        matrix[np.diag_indices(size)] += weight[:size]
        right = pull[:size] - square @ x - linear - rows.T @ (pull[size:] + weight[size:] * excess)
        try:
            move = np.linalg.solve(matrix, right)
        except np.linalg.LinAlgError:
            break
        move = np.concatenate([move, -excess - rows @ move])
        price_move = pull - prices - weight * move
        step = 0.99 / max(0.99, float((-move / point).max()), float((-price_move / prices).max()))
        point, prices = point + step * move, prices + step * price_move
    return point[:size] if (rows @ point[:size] - limits).max(initial=0) < 1e-8 else None

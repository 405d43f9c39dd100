"""Small dense quadratic programs, min ½ x'Qx + c'x over x ≥ 0, where a call to HiGHS would cost more than the sums."""

from collections.abc import Callable

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.wheel.line import Flags

_MOST_PIVOTS = 40
_MOST_NEWTON_STEPS = 50


def pivoted(square: Floats, linear: Floats, rows: Floats, limits: Floats, positive: Flags) -> Floats | None:
    """Adds half the square of each excess in `rows @ x ≤ limits`. `positive` guesses which x are positive.

    All wrong guesses are changed at once while that helps, and then only the worst (block pivoting, after Júdice and
    Pires, 1994). None if that does not settle.
    """
    size = len(linear)
    guess = np.concatenate([positive, np.zeros(len(limits), dtype=bool)])
    fewest, chances = len(guess) + 1, 0
    for _ in range(_MOST_PIVOTS):
        free, tight, x = np.flatnonzero(guess[:size]), guess[size:], np.zeros(size)
        matrix, right = square.take(free, 0).take(free, 1), -linear[free]
        if tight.any():
            part = rows[tight][:, free]
            matrix, right = matrix + part.T @ part, right + limits[tight] @ part
        x[free] = np.linalg.solve(matrix, right)
        excess = rows @ x - limits
        slope = square @ x + linear + (excess * tight) @ rows
        misfit = np.concatenate([np.where(guess[:size], x, slope + 1e-7), np.where(tight, excess + 1e-9, -excess)])
        wrong = misfit < 0
        count = np.count_nonzero(wrong)
        if not count:
            return x
        fewest, chances = (int(count), 2) if count < fewest else (fewest, chances - 1)
        guess[wrong if chances >= 0 else misfit.argmin()] ^= True
    return None


def interior_point(
    square: Floats, linear: Floats, rows: Floats, limits: Floats, stopped: Callable[[], bool]
) -> Floats | None:
    """Keeps `rows @ x ≤ limits` exactly, by a primal-dual path. Numbers should be near 1. None if it finds no x."""
    size = len(linear)
    point = np.ones(size + len(limits))
    prices = np.ones(len(point))
    for _ in range(_MOST_NEWTON_STEPS):
        x, slack = point[:size], point[size:]
        excess = rows @ x + slack - limits
        mismatch = float(point @ prices) / len(point)
        is_solved = mismatch < 1e-10 and np.abs(excess).max(initial=0) < 1e-11
        if is_solved or mismatch > 1e9 or point.min() < 1e-25 or stopped():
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

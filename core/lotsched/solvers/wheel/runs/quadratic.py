"""Small dense quadratic programs, min ½ x'Qx + c'x over x ≥ 0, where a call to HiGHS would cost more than the sums."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.wheel.line import Flags

_MOST_PIVOTS = 30
_MOST_NEWTON_STEPS = 50


class Program(NamedTuple):
    """Q and c, and `rows @ x ≤ limits`. All numbers should be near 1."""

    square: Floats
    linear: Floats
    rows: Floats
    limits: Floats


def pivoted(program: Program, give: float, positive: Flags, stopped: Callable[[], bool]) -> Floats | None:
    """Quick with few rows, given a guess of which x are positive. A row may be broken by `give` times its price.

    All wrong guesses are changed at once while that helps, and then only the worst (block pivoting, after Júdice and
    Pires, 1994). None if that does not settle.
    """
    square, linear, rows, limits = program
    size, rows, limits = len(linear), rows / give**0.5, limits / give**0.5
    guess = np.concatenate([positive, np.zeros(len(limits), dtype=bool)])
    fewest, chances = len(guess) + 1, 0
    for _ in range(_MOST_PIVOTS):
        free, tight, x = np.flatnonzero(guess[:size]), guess[size:], np.zeros(size)
        matrix, right = square.take(free, 0).take(free, 1), -linear[free]
        if tight.any():
            part = rows[tight][:, free]
            matrix, right = matrix + part.T @ part, right + limits[tight] @ part
        try:
            x[free] = np.linalg.solve(matrix, right)
        except np.linalg.LinAlgError:
            break
        excess = rows @ x - limits
        slope = square @ x + linear + (excess * tight) @ rows
        misfit = np.concatenate([np.where(guess[:size], x, slope + 1e-7), np.where(tight, excess + 1e-9, -excess)])
        wrong = misfit < 0
        count = np.count_nonzero(wrong)
        if not count:
            return x
        if stopped():
            break
        fewest, chances = (int(count), 2) if count < fewest else (fewest, chances - 1)
        guess[wrong if chances >= 0 else misfit.argmin()] ^= True
    return None


def interior_point(program: Program, give: float, tolerance: float, stopped: Callable[[], bool]) -> Floats | None:
    """Slower, but sure with many rows: Mehrotra's predictor and corrector. None if it is stopped.

    A row may be broken by `give` times its price. With no give, the x of a program that has none is meaningless.
    """
    square, linear, rows, limits = program
    size = len(linear)
    point, prices = np.ones((2, size + len(limits)))
    for _ in range(_MOST_NEWTON_STEPS):
        if stopped():
            return None
        x, slack, row_prices = point[:size], point[size:], prices[size:]
        excess, mismatch = rows @ x + slack - limits - give * row_prices, float(point @ prices) / len(point)
        if max(mismatch, np.abs(excess).max(initial=0)) < tolerance or mismatch > 1e12 or point.min() < 1e-25:
            break
        weight = prices / point
        firmness = 1 / (1 / weight[size:] + give)
        matrix = square + (rows.T * firmness) @ rows
        matrix.flat[:: size + 1] += weight[:size]
        slope, pull = square @ x + linear + row_prices @ rows - prices[:size], -prices
        for is_predictor in (True, False):
            shift = excess + pull[size:] / weight[size:]
            try:
                move = np.linalg.solve(matrix, pull[:size] - slope - (firmness * shift) @ rows)
            except np.linalg.LinAlgError:
                return x
            move = np.concatenate([move, (pull[size:] - firmness * (rows @ move + shift)) / weight[size:]])
            price_move = pull - weight * move
            step = 0.99 / max(0.99, -float((move / point).min()), -float((price_move / prices).min()))
            if is_predictor:
                reached = float((point + step * move) @ (prices + step * price_move)) / len(point)
                pull = (max((reached / mismatch) ** 3, 1e-3) * mismatch - step * move * price_move) / point - prices
        point, prices = point + step * move, prices + step * price_move
    return point[:size]

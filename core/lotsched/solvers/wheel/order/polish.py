"""Improves an order by its whole score, trying a few hundred changes at a time."""

import numpy as np

from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.budget import Budget
from lotsched.solvers.wheel.line import Line
from lotsched.solvers.wheel.order.scores import AIM, best_row, scores_of

_MOST_TRIALS = 250
_MOST_CELLS = 30_000
_SHAKES = 25
# Rounds of trials that are spent on ties, or on gains that no planner would notice.
_ROUNDS_WITHOUT_GAIN = 1000
_GAIN = 1e-4


def polished(line: Line, order: Indices, budget: Budget) -> Indices:
    """Descends until nothing helps, then shakes the best order and descends again, until that stops helping too."""
    trials = max(4, min(_MOST_TRIALS, _MOST_CELLS // line.size))
    patience = 2 + min(line.size**2 // trials, 100)
    best, best_score = order, scores_of(line, order[None])[0]
    shakes, rounds_left, mark = 0, _ROUNDS_WITHOUT_GAIN, best_score[: AIM + 1]
    while shakes < _SHAKES and rounds_left and not budget.is_spent:
        score, waited = scores_of(line, order[None])[0], 0
        while waited < patience and rounds_left and budget.take_move():
            orders = order[_changes(line.size, trials, budget.random)]
            scores = scores_of(line, orders)
            row = best_row(scores)
            waited = 0 if best_row(np.array([score, scores[row]])) else waited + 1
            if not best_row(np.array([scores[row], score])):
                order, score = orders[row], scores[row]
            rounds_left -= 1
            if tuple(score[: AIM + 1] * (1 + _GAIN)) < tuple(mark):
                rounds_left, mark = _ROUNDS_WITHOUT_GAIN, score[: AIM + 1]
        shakes += 1
        if best_row(np.array([best_score, score])):
            best, best_score, shakes = order, score, 0
        first, second = _changes(line.size, 2, budget.random)
        order = best[first][second]
    return best


def _changes(size: int, count: int, random: np.random.Generator) -> Indices:
    """Permutations that move a run or a stretch, swap two runs, reverse a stretch, or start the wheel elsewhere."""
    places = np.arange(size)
    length = np.minimum(size, (2 * (size / 1.5) ** random.random((count, 1))).astype(np.intp))
    kind = random.integers(8, size=(count, 1))
    length = np.where(kind == 7, size, length)
    first = random.integers(size - length + 1)
    last = first + length - 1
    shift = np.select([kind < 2, kind < 4], [1, -1], random.integers(1, length))
    moved = np.where(kind == 4, first + last - places, first + (places - first + shift) % length)
    moved = np.where(kind == 5, np.where((places == first) | (places == last), first + last - places, places), moved)
    return np.asarray(np.where((places >= first) & (places <= last), moved, places))

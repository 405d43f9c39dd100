"""What Python calls. Importing this module compiles the kernels, or loads them from the cache."""

import math

from lotsched.solvers.batch.kernels.annealing import try_move
from lotsched.solvers.batch.kernels.best import add_up, keep_if_best, return_to_best
from lotsched.solvers.batch.kernels.first_schedule import build
from lotsched.solvers.batch.kernels.jit import entry, kernel
from lotsched.solvers.batch.kernels.layout import NO_FAULT, Search
from lotsched.solvers.batch.kernels.pointers import search_at

_MOVES_A_REVIEW = 64
_PATIENCE = 10


@kernel
def _steer(s: Search) -> None:
    """Keeps the search along the edge of what is possible: an hour of fault gets dearer while there is any.

    A fault that several tight due dates share falls only if all of them ease at once, so a search can be trapped in it
    at any price. It then goes back to its best schedule.
    """
    tally = s.tally[0]
    runs = tally.top - tally.first_run + 20
    faulty = tally.fault > NO_FAULT
    tally.since_sound = tally.since_sound + 1 if faulty else 0
    change = (0.5 if faulty else -0.5) / runs
    tally.weight = min(max(tally.weight * math.exp(change), tally.least_weight), 1e8 * tally.least_weight)
    if tally.since_sound > _PATIENCE * runs and tally.best_fault == 0.0:
        return_to_best(s)


@entry
def advance(address: int, moves: int, temperature: float, cooling: float, from_best: bool) -> None:
    """Tries so many moves, and multiplies the temperature by `cooling` after each. A new search is first built."""
    s = search_at(address)
    tally = s.tally[0]
    if tally.best_top == 0:
        build(s)
    elif from_best:
        return_to_best(s)
    add_up(s)
    for _ in range(moves):
        # Copying a large schedule takes as long as many moves.
        if tally.since_kept >= tally.top >> 6:
            keep_if_best(s)
        else:
            tally.since_kept += 1
        try_move(s, temperature)
        temperature *= cooling
        if tally.stamp % _MOVES_A_REVIEW == 0:
            _steer(s)
    keep_if_best(s)

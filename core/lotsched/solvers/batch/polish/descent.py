"""Solves the sequence's linear program again and again, for as long as the audit finds the outcome better.

With stock counts the program is exact while no run crosses a count, so each solve lets runs that touch one cross it,
earlier and later in turn. Without counts, cost is quantity times time. The program then has its gradient, and runs
may move only so far: a reach that shrinks whenever the gradient misleads (successive linear programming).
"""

import math

from lotsched.solvers.batch.budget import Budget
from lotsched.solvers.batch.model import Model
from lotsched.solvers.batch.ranking import Candidate, Judge

_MOST_SOLVES = 10
_MOST_FAILURES = 3
_MOST_EVENTS = 40_000
_MOVES_AN_EVENT = 20


def polished(found: Candidate, judge: Judge, budget: Budget, moves: int) -> Candidate:
    """Takes about as long as the `moves` that found the schedule, at most."""
    events = _events(found, judge)
    if budget.halted or not (found.account.keeps_rules and events < _MOST_EVENTS and _can_gain(judge.model)):
        return found
    from lotsched.solvers.batch.polish.sequence import Sequence

    counted = bool(judge.model.shop.stock_count_hours)
    reach, failures = math.inf, 0
    for solve in range(min(2 + moves // (_MOVES_AN_EVENT * events), _MOST_SOLVES)):
        if budget.halted or failures >= _MOST_FAILURES - counted:
            break
        sequence = Sequence(judge, found, reach, lambda: budget.halted, earlier=solve % 2 == 0)
        runs = sequence.best_runs()
        better = None if runs is None else judge.weigh_runs(runs)
        if better and better.beats(found):
            failures = 0 if better.beats(found, 1e-5) else failures + 1
            found = better
        else:
            failures += 1
            if better and not counted:
                reach = min(reach / 6, judge.model.run_hours / 3)
    return found


def _events(found: Candidate, judge: Judge) -> int:
    """A measure of the program's size."""
    model = judge.model
    counts = model.horizon / (model.shop.stock_count_hours or math.inf) * (~model.products["is_firm"]).sum()
    return 1 + 4 * len(found.schedule.runs) + len(model.shop.orders) + int(counts)


def _can_gain(model: Model) -> bool:
    """The search's own timing is already the best for lots in multiples that are best made as late as possible."""
    any_quantity = not all(recipe.lot_multiple for recipe in model.shop.recipes.values())
    return any_quantity or bool((model.products["gains_early"] | model.products["may_be_late"]).any())

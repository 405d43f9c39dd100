"""Solves the sequence's linear program again and again, for as long as the audit finds the outcome better.

With stock counts the program is exact while no run crosses a count, so each solve lets runs that touch one cross it,
earlier and later in turn. Without counts, cost is quantity times time. The program then has its gradient, and runs
may move only so far: a reach that shrinks whenever the gradient misleads (successive linear programming).
"""

import math

from lotsched.solvers.batch.budget import Budget
from lotsched.solvers.batch.ranking import Candidate, Judge

_MOST_SOLVES = 10
_MOST_FAILURES = 3
_MOST_EVENTS = 40_000
_HOPELESS = 0.02


def polished(found: Candidate, judge: Judge, budget: Budget, rival: Candidate) -> Candidate:
    """A schedule that is far behind its rival is not worth the time."""
    if not (found.account.keeps_rules and _can_gain(found, judge)) or rival.beats(found, _HOPELESS):
        return found
    from lotsched.solvers.batch.polish.sequence import Sequence

    counted = bool(judge.model.shop.stock_count_hours)
    reach, failures = math.inf, 0
    for solve in range(_MOST_SOLVES):
        if budget.halted or failures >= _MOST_FAILURES - counted:
            break
        sequence = Sequence(judge, found, reach, earlier=solve % 2 == 0)
        runs = sequence.best_runs(lambda: budget.halted)
        better = None if runs is None else judge.weigh_runs(runs)
        if better and better.beats(found):
            failures = 0 if better.beats(found, 1e-5) else failures + 1
            found = better
        else:
            failures += 1
            if better and not counted:
                reach = min(reach / 6, judge.model.run_hours / 3)
    return found


def _can_gain(found: Candidate, judge: Judge) -> bool:
    """The search's own timing is already the best for lots in multiples that are best made as late as possible."""
    model, runs = judge.model, found.schedule.runs
    counts = model.horizon / (model.shop.stock_count_hours or math.inf) * (~model.products["is_firm"]).sum()
    if len(runs) == len(judge.kept) or 4 * len(runs) + len(model.shop.orders) + counts > _MOST_EVENTS:
        return False
    any_quantity = not all(recipe.lot_multiple for recipe in model.shop.recipes.values())
    return any_quantity or bool((model.products["gains_early"] | model.products["may_be_late"]).any())

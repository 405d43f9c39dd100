"""Adds the lots for unmet orders to a workable schedule, one product at a time.

In a full plant with stores or shelf lives, adding them all at once breaks more than a short search can cure, and the
cut that follows can lose more orders than were added.
"""

from lotsched.solvers.batch.conversion import given_rows
from lotsched.solvers.batch.search.annealer import Annealer
from lotsched.solvers.batch.search.approach import Approach, Goal, Timing
from lotsched.solvers.batch.search.budget import Budget
from lotsched.solvers.batch.search.parameters import STRATEGY
from lotsched.solvers.batch.search.rounds import LOT_FOR_LOT, Rounds, Task

_BACKWARD = Approach(Goal.COST, Timing.BACKWARD)


def add_unmet_in_turn(rounds: Rounds, budget: Budget) -> None:
    """Passes over the products that are short, the dearest first, until a pass gains nothing."""
    while not budget.spent:
        before = rounds.best
        for name in sorted(before.unmet_products, key=lambda name: (-before.account.stocks[name].late_cost, name)):
            runs, product = rounds.best.schedule.runs, rounds.model.position[name]
            task = Task(_BACKWARD, Annealer.reheat, given_rows(rounds.model, runs), LOT_FOR_LOT, None, product)
            rounds.run(task, budget.part(1.0, STRATEGY.unmet_moves * (len(runs) + 1)))
        if not rounds.best.beats(before, STRATEGY.real_gain):
            break

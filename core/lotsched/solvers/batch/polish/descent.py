"""Solves the sequence's linear program again and again, for as long as the audit finds the outcome better.

With stock counts the program is exact while no run crosses a count, so each solve lets runs that touch one cross it,
earlier and later in turn. Without counts, cost is quantity times time. The program then has its gradient, and runs
may move only so far: a reach that shrinks whenever the gradient misleads (successive linear programming).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from lotsched.solvers.batch.candidates import Candidate, audited
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.polish.sequence import Sequence


@dataclass(frozen=True)
class PolishParameters:
    max_solves: int = 10
    min_solves: int = 2
    max_failures: int = 3
    max_events: int = 40_000  # a measure of the program's size
    events_a_run: int = 4
    moves_an_event: int = 20  # take as long as one solve
    real_gain: float = 1e-5  # as a share of the cost
    first_reach: float = 1 / 3  # of a typical run's hours
    reach_factor: float = 1 / 6


PARAMETERS = PolishParameters()


def can_polish(model: Model) -> bool:
    """The search's own timing is already the best for lots in multiples that are best made as late as possible."""
    products = model.products
    any_quantity = not all(recipe.lot_multiple for recipe in model.shop.recipes.values())
    any_time = (products["gains_early"] | products["may_be_late"] | (products["safety_stock"] > 0)).any()
    return any_quantity or bool(any_time and model.has_holding_costs)


def polished(model: Model, found: Candidate, halted: Callable[[], bool], moves: int) -> Candidate:
    """Takes about as long as the `moves` that found the schedule, at most."""
    events, counted = _events(model, found), bool(model.shop.stock_count_hours)
    if not (found.account.keeps_rules and found.rank.cost and events < PARAMETERS.max_events):
        return found
    reach, failures = math.inf, 0
    solves = min(PARAMETERS.min_solves + moves // (PARAMETERS.moves_an_event * events), PARAMETERS.max_solves)
    for solve in range(solves):
        if halted() or failures >= PARAMETERS.max_failures - counted:
            break
        runs = Sequence(model, found, reach, halted, earlier=solve % 2 == 0).best_runs()
        better = None if runs is None else audited(model, runs)
        if better and better.beats(found):
            failures = 0 if better.beats(found, PARAMETERS.real_gain) else failures + 1
            found = better
        else:
            failures += 1
            if better and not counted:
                reach = min(reach * PARAMETERS.reach_factor, PARAMETERS.first_reach * model.scales.run_hours)
    return found


def _events(model: Model, found: Candidate) -> int:
    counts = model.constants["counts"][0] * model.products["may_be_late"].sum()
    return 1 + PARAMETERS.events_a_run * len(found.schedule.runs) + len(model.orders) + int(counts)

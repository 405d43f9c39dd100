"""While lateness is most of the cost, forward timing alone lowers it several times sooner than both timings do."""

from itertools import cycle

from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.search.annealer import Annealer
from lotsched.solvers.batch.search.approach import Approach, Goal, Timing
from lotsched.solvers.batch.search.budget import Budget
from lotsched.solvers.batch.search.parameters import LATE_COST
from lotsched.solvers.batch.search.rounds import ECONOMIC_LOTS, Rounds, Task
from lotsched.solvers.batch.search.temperatures import starting_temperature

_WITHOUT_STOCK = Approach(Goal.COST, Timing.FORWARD)


def lower_late_cost(rounds: Rounds, budget: Budget, runs: int) -> float:
    """One cooling that leaves holding cost out, and in a plant of several stages some shorter ones after it.

    Returns the share of the usual temperature at which backward timing should go on.
    """
    model = rounds.model
    if model.has_stock_limits or not (model.has_holding_costs and _is_late_cost_over(rounds, LATE_COST.large_share)):
        return 1.0
    if not _has_stages(model):
        part = budget.part(LATE_COST.single_stage_share, LATE_COST.single_stage_moves * runs)
        rounds.run(Task(_WITHOUT_STOCK, Annealer.anneal), part)
        return 1.0
    budget = budget.part(LATE_COST.budget_share)
    part = budget.part(1.0, LATE_COST.first_moves * runs)
    hot, idle_rounds = starting_temperature(model, _WITHOUT_STOCK, rounds.best), 0
    for heat in cycle(LATE_COST.heats):
        rounds.run(Task(_WITHOUT_STOCK, Annealer.anneal, None, cover_share_for_unmet(rounds), heat * hot), part)
        idle_rounds = 0 if rounds.last_gain == rounds.moves else idle_rounds + 1
        if idle_rounds == LATE_COST.patience or budget.spent or not _is_late_cost_over(rounds, LATE_COST.small_share):
            break
        part = budget.part(1.0, LATE_COST.later_moves * runs)
    return LATE_COST.backward_heat


def cover_share_for_unmet(rounds: Rounds) -> float | None:
    """A move can drop an order, but seldom adds all of its stages again. So a round begins by adding their lots."""
    return ECONOMIC_LOTS if rounds.best.unmet_products and _has_stages(rounds.model) else None


def _is_late_cost_over(rounds: Rounds, share: float) -> bool:
    account = rounds.best.account
    return account.costs.late > share * account.cost


def _has_stages(model: Model) -> bool:
    return bool(model.products["routings"][model.inputs["component"]].any())

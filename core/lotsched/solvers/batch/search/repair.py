"""Which rounds to run when a schedule is to be mended, and otherwise left as it is.

Each change to the old schedule has a price, and the moves keep near what has changed. If orders stay late, a search
with no such prices shows how punctual the plan can be. The repair then changes as much as it takes to match that.
"""

from itertools import cycle

from lotsched.plan import Schedule
from lotsched.solvers.batch.baseline import with_baseline
from lotsched.solvers.batch.candidates import Candidate
from lotsched.solvers.batch.conversion import given_rows
from lotsched.solvers.batch.search.annealer import Annealer
from lotsched.solvers.batch.search.approach import Approach, Goal, Timing
from lotsched.solvers.batch.search.budget import Budget
from lotsched.solvers.batch.search.parameters import REPAIR
from lotsched.solvers.batch.search.rounds import ECONOMIC_LOTS, LOT_FOR_LOT, Rounds, Task
from lotsched.solvers.batch.search.strategy import Strategy


class Repair:
    """Stands in for a `Strategy`."""

    def __init__(self, rounds: Rounds, old: Schedule) -> None:
        self._rounds, self._old, self._plain = rounds, old, rounds.model
        self._price = REPAIR.price * rounds.model.scale
        self.is_impossible, self.plans_buffers = False, True

    def search(self) -> None:
        rounds, budget = self._rounds, self._rounds.budget
        rounds.adopt_as_written(self._old)
        old = rounds.best
        if old.account.keeps_rules and not (_has_late_orders(old) or old.dips or old.account.surplus):
            return
        mean_cost = (old.account.cost - old.account.costs.late) / max(1, len(old.schedule.runs))
        self._price = max(self._price, REPAIR.price_share * mean_cost)
        rounds.switch_to(with_baseline(self._plain, self._old.runs, self._price))
        start = given_rows(rounds.model, self._old.runs)
        rounds.construct(start, LOT_FOR_LOT)
        first = budget.part(REPAIR.first_share)
        cover_share = LOT_FOR_LOT if rounds.model.has_stock_limits else ECONOMIC_LOTS
        for timing in (Timing.BACKWARD, Timing.BOTH):
            task = Task(Approach(Goal.COST, timing), Annealer.mend, start, cover_share, self._price)
            rounds.run(task, first.part(1 / 2, REPAIR.first_round_moves))
        is_done = self._mend(first)
        if _has_late_orders(rounds.best) or not rounds.best.account.keeps_rules:
            self._catch_up(budget)
        elif not is_done:
            self._mend(budget)

    def _mend(self, budget: Budget) -> bool:
        """Rounds that grow longer. Says whether they had stopped gaining before the budget ended."""
        rounds, moves, idle_rounds = self._rounds, float(REPAIR.first_round_moves), 0
        approaches = cycle(self._approaches())
        while idle_rounds < REPAIR.patience_rounds and not budget.spent:
            before = rounds.best
            # New lots make up for any that were cut, since they did not fit.
            cover_share = None if before.account.keeps_rules else LOT_FOR_LOT
            rounds.run(Task(next(approaches), Annealer.mend, None, cover_share, self._price), budget.part(1.0, moves))
            target = before.rank._replace(cost=before.rank.cost - REPAIR.real_gain * self._price)
            idle_rounds = 0 if rounds.best.rank.beats(target) else idle_rounds + 1
            moves = min(moves * REPAIR.round_growth, REPAIR.max_round_moves)
        return idle_rounds == REPAIR.patience_rounds

    def _approaches(self) -> list[Approach]:
        approaches = [Approach(Goal.COST, Timing.BOTH), Approach(Goal.COST, Timing.BACKWARD)]
        if self._plain.scales.setup_hours and not self._plain.scales.lot_cost:
            approaches.append(Approach(Goal.SETUP_HOURS, Timing.BOTH))
        return approaches

    def _catch_up(self, budget: Budget) -> None:
        rounds, stable = self._rounds, self._rounds.model
        fresh = self._most_punctual(budget.part(REPAIR.fresh_share))
        if any(rounds.best.rank[:3]):
            rounds.adopt(fresh.schedule)
        for tries_left, weight in zip(range(len(REPAIR.late_weights), 0, -1), REPAIR.late_weights, strict=True):
            if not self._costs_more_for_lateness_than(fresh):
                break
            rounds.switch_to(stable.with_late_weight(weight))
            self._mend(budget.part(1 / (tries_left + 1)))
        if self._costs_more_for_lateness_than(fresh):
            rounds.adopt(fresh.schedule)
        self._mend(budget)

    def _most_punctual(self, budget: Budget) -> Candidate:
        """Of a search that may change anything. Buffers are left out, since they must make no order later."""
        rounds = self._rounds.branch(self._plain.without_buffers(), budget)
        strategy = Strategy(rounds, self._rounds.best.schedule)
        strategy.is_impossible = self.is_impossible
        strategy.search_for_punctuality()
        return rounds.best

    def _costs_more_for_lateness_than(self, fresh: Candidate) -> bool:
        late_cost = self._rounds.best.account.costs.late
        return (1 - REPAIR.late_cost_margin) * late_cost > fresh.account.costs.late


def _has_late_orders(found: Candidate) -> bool:
    """An overdue order that stock covers cannot be served any sooner."""
    return any(found.account.deliveries[row].is_short for row in found.account.late_orders)

"""Which rounds to run when a schedule is to be mended, and otherwise left as it is.

Each change to the old schedule has a price, and the moves keep near what has changed. If orders stay late, a search
with no such prices shows how punctual the plan can be. The repair then changes as much as it takes to match that.
"""

from itertools import count

from lotsched.plan import Schedule
from lotsched.solvers.batch.baseline import with_baseline
from lotsched.solvers.batch.candidates import Candidate
from lotsched.solvers.batch.conversion import given_rows
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.search.annealer import Annealer
from lotsched.solvers.batch.search.approach import Approach, Goal, Timing
from lotsched.solvers.batch.search.budget import Budget
from lotsched.solvers.batch.search.old_schedule import (
    has_orders_beyond,
    late_costs_before,
    late_costs_to_hold,
    with_deadlines,
)
from lotsched.solvers.batch.search.parameters import REPAIR
from lotsched.solvers.batch.search.rounds import LOT_FOR_LOT, Rounds, Task
from lotsched.solvers.batch.search.strategy import Strategy
from lotsched.solvers.batch.search.unmet import add_unmet_in_turn


class Repair:
    """Stands in for a `Strategy`."""

    def __init__(self, rounds: Rounds, old: Schedule) -> None:
        self._rounds, self._old, self._plain = rounds, old, rounds.model
        self._stable, self._allowed = rounds.model, dict[str, float]()
        self._unit, self._prices = rounds.model.scale, (0.0, 0.0)
        self.is_impossible, self.plans_buffers = False, True

    def search(self) -> None:
        self._rounds.adopt_as_written(self._old)
        old = self._rounds.best
        if old.has_late_orders or old.dips or old.account.surplus or not old.account.keeps_rules:
            self._repair(old)

    def _repair(self, old: Candidate) -> None:
        rounds, budget = self._rounds, self._rounds.budget
        mean_cost = (old.account.cost - old.account.costs.late) / max(1, len(old.schedule.runs))
        self._unit = max(self._unit, REPAIR.mean_cost_share * mean_cost)
        is_extended = has_orders_beyond(old)
        # If each day's orders were only added at the end, the lots would soon be far from the best.
        far_price = REPAIR.far_price_when_extending if is_extended else REPAIR.far_price
        self._prices = REPAIR.near_price * self._unit, far_price * self._unit
        self._stable = with_baseline(self._plain, self._old.runs, *self._prices)
        self._allowed = late_costs_before(old.account)
        rounds.switch_to(self._stable.no_later_than(self._allowed))
        is_done, is_afresh = self._first_rounds(old, budget.part(REPAIR.first_share)), False
        if rounds.best.exceeds_allowed_late_cost or rounds.best.has_late_orders or not rounds.best.account.keeps_rules:
            is_done, is_afresh = False, self._catch_up(budget.part(REPAIR.catch_up_share))
        if is_extended or is_afresh:
            self._cool_all(budget.part(REPAIR.cooling_all_share))
        if is_extended or not is_done:
            self._mend(budget)

    def _cool_all(self, budget: Budget) -> None:
        """It brings a fresh schedule back toward the old one, and sizes the far future's lots for new orders too."""
        rounds = self._rounds
        for turn in range(REPAIR.coolings_of_all):
            approach = self._approaches()[-1 if turn % 2 == 0 else 0]
            moves = REPAIR.cooling_all_moves * (len(rounds.best.schedule.runs) + 1)
            rounds.run(Task(approach, Annealer.anneal), budget.part(1.0, moves))

    def _first_rounds(self, old: Candidate, budget: Budget) -> bool:
        """They begin with the old runs and new lots for all that those leave short. Returns what `_mend` does."""
        rounds = self._rounds
        start = given_rows(rounds.model, self._old.runs)
        rounds.construct(start, LOT_FOR_LOT)
        for timing in (Timing.BACKWARD, Timing.BOTH):
            task = Task(Approach(Goal.COST, timing), Annealer.mend, start, rounds.first_cover_share, self._unit)
            rounds.run(task, budget.part(REPAIR.first_round_share, REPAIR.first_round_moves))
            if rounds.best.is_on_time:
                break
        if rounds.best.unmet_products and rounds.model.has_stock_limits:
            # Late costs that are held would weigh as much as an overflow, and leave it in place.
            rounds.switch_to(self._stable)
            add_unmet_in_turn(rounds, budget)
            rounds.switch_to(self._stable.no_later_than(self._allowed))
        if rounds.has_unfinished:
            # Short coolings seldom settle small tanks and shelf lives.
            return False
        if rounds.best.exceeds_allowed_late_cost:
            self._seek_old_dates(old, budget.part(REPAIR.on_time_share))
        elif rounds.best.needs_less_lateness and not self.is_impossible:
            Strategy(rounds, None).seek_on_time(budget.part(REPAIR.on_time_share), start)
        return self._mend(budget)

    def _seek_old_dates(self, old: Candidate, budget: Budget) -> None:
        """A search for deadlines gets there far sooner than one that weighs late costs."""
        model = Model(with_deadlines(self._plain.plan, old.account)).without_buffers()
        rounds = self._rounds.branch(with_baseline(model, self._old.runs, *self._prices), budget)
        start = given_rows(rounds.model, self._rounds.best.schedule.runs)
        rounds.construct(start, LOT_FOR_LOT)
        Strategy(rounds, None).seek_on_time(budget, start)
        self._rounds.adopt(rounds.best.schedule)

    def _mend(self, budget: Budget) -> bool:
        """Rounds that grow longer. Says whether they had stopped gaining before the budget ended."""
        rounds, moves, idle_rounds = self._rounds, float(REPAIR.first_round_moves), 0
        for turn in count():
            if idle_rounds == REPAIR.patience_rounds or budget.spent:
                break
            before, approaches = rounds.best, self._approaches()
            # New lots make up for any that were cut, since they did not fit.
            cover_share = None if before.account.keeps_rules else LOT_FOR_LOT
            task = Task(approaches[turn % len(approaches)], Annealer.mend, None, cover_share, self._unit)
            rounds.run(task, budget.part(1.0, moves))
            gain = max(REPAIR.real_gain * self._unit, REPAIR.real_gain_share * before.account.cost)
            target = before.rank._replace(cost=before.rank.cost - gain)
            idle_rounds = 0 if rounds.best.rank.beats(target) else idle_rounds + 1
            moves = min(moves * REPAIR.round_growth, REPAIR.max_round_moves)
        return idle_rounds == REPAIR.patience_rounds

    def _approaches(self) -> list[Approach]:
        """Backward timing is several times quicker, but cannot place a run that is late or in a buffer."""
        best, approaches = self._rounds.best, [Approach(Goal.COST, Timing.BACKWARD)]
        if best.has_late_orders or best.dips or not best.account.keeps_rules:
            approaches.insert(0, Approach(Goal.COST, Timing.BOTH))
        if self._plain.scales.setup_hours and not self._plain.scales.lot_cost:
            approaches.append(Approach(Goal.SETUP_HOURS, approaches[0].timing))
        return approaches

    def _catch_up(self, budget: Budget) -> bool:
        """Gets as punctual as a fresh plan, and holds that from then on. Returns what `_match` does."""
        rounds = self._rounds
        if rounds.best.exceeds_allowed_late_cost:
            # Some order must be later than it was, so the late costs decide which.
            self._allowed = {}
            rounds.switch_to(self._stable)
        fresh, is_taken = rounds.best, False
        if not rounds.best.account.keeps_rules or self._costs_more_for_lateness_than(0.0):
            fresh = self._most_punctual(budget.part(REPAIR.fresh_share))
            is_taken = self._match(fresh, budget)
        if rounds.best.account.keeps_rules:
            # Otherwise the later rounds would make orders late again, to save changes.
            rounds.switch_to(self._stable.no_later_than(late_costs_to_hold(rounds.best.account, fresh.account)))
        return is_taken

    def _match(self, fresh: Candidate, budget: Budget) -> bool:
        """Mends with ever more weight on lateness. Says whether it has had to take the fresh schedule."""
        rounds = self._rounds
        is_taken = rounds.adopt(fresh.schedule)
        for tries_left, weight in zip(range(len(REPAIR.late_weights), 0, -1), REPAIR.late_weights, strict=True):
            if not self._costs_more_for_lateness_than(fresh.account.costs.late):
                break
            rounds.switch_to(self._stable.with_late_weight(weight).no_later_than(self._allowed))
            self._mend(budget.part(1 / (tries_left + 1)))
        if self._costs_more_for_lateness_than(fresh.account.costs.late):
            is_taken |= rounds.adopt(fresh.schedule)
        return is_taken

    def _most_punctual(self, budget: Budget) -> Candidate:
        """Of a search that may change anything. Buffers are left out, since they must make no order later."""
        rounds = self._rounds.branch(self._plain.without_buffers().no_later_than(self._allowed), budget)
        mended = self._rounds.best
        is_cut = mended.rank.violations or mended.unmet_products
        strategy = Strategy(rounds, None if is_cut else mended.schedule)
        strategy.is_impossible = self.is_impossible
        strategy.search_for_punctuality()
        return rounds.best

    def _costs_more_for_lateness_than(self, other: float) -> bool:
        """Lateness that the old schedule had already is worth changes only if much of it can go."""
        late_cost = self._rounds.best.account.costs.late
        margin = REPAIR.late_cost_margin * late_cost + REPAIR.old_late_cost_margin * self._unit * bool(self._allowed)
        return late_cost - margin > other

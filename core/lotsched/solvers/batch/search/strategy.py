"""Which rounds to run: first toward a plan that is on time, then the main cooling, then whatever has lately paid.

Backward timing is quick and sharp while due dates can be kept, since each run's need holds it in place. Forward timing
finds its way where many are missed. The strategy tries both where both may serve, and goes on with the better.
"""

import math
from typing import NamedTuple

from lotsched.plan import Schedule
from lotsched.schedule.ranking import Rank
from lotsched.solvers.batch.compiled.records import Rows
from lotsched.solvers.batch.conversion import given_rows
from lotsched.solvers.batch.search.annealer import Annealer
from lotsched.solvers.batch.search.approach import (
    Approach,
    Goal,
    Timing,
    forward_timing,
    has_tanks,
    timing_for_lateness,
)
from lotsched.solvers.batch.search.budget import Budget
from lotsched.solvers.batch.search.late_cost import cover_share_for_unmet, lower_late_cost
from lotsched.solvers.batch.search.parameters import STRATEGY
from lotsched.solvers.batch.search.rounds import ECONOMIC_LOTS, LOT_FOR_LOT, Rounds, Task
from lotsched.solvers.batch.search.temperatures import starting_temperature
from lotsched.solvers.batch.search.unmet import add_unmet_in_turn


class _RoundKind(NamedTuple):
    approach: Approach
    restarts: bool


class _Timings(NamedTuple):
    odds: dict[Timing, float]
    backward_heat: float = 1.0  # of the usual temperature


class Strategy:
    """Set `is_impossible` at any time, once it is proved that no schedule keeps the rules."""

    def __init__(self, rounds: Rounds, start: Schedule | None) -> None:
        self._rounds, self._start = rounds, start
        self._weights: dict[_RoundKind, float] = {}
        timing = timing_for_lateness(rounds.model)
        self._on_time, self._least_late = Approach(Goal.ON_TIME, timing), Approach(Goal.LATENESS, timing)
        self.is_impossible = self._is_for_punctuality = False
        self.plans_buffers = not rounds.model.has_buffers

    def search(self) -> None:
        rounds, model, budget = self._rounds, self._rounds.model, self._rounds.budget
        if not model.has_buffers:
            self._meet_due_dates(budget)
            self._lower_cost(budget)
            return
        # Buffers must make no order later, so the orders are planned first and their lateness is then held.
        rounds.model = model.without_buffers()
        self._meet_due_dates(budget)
        if model.has_late_costs:
            self._lower_cost(budget.part(STRATEGY.share_without_buffers))
        rounds.switch_to(model.no_later_than({name: s.late_cost for name, s in rounds.best.account.stocks.items()}))
        self.plans_buffers = True
        if self._start:
            rounds.adopt(self._start)
        incumbent = given_rows(model, rounds.best.schedule.runs)
        rounds.construct(incumbent, ECONOMIC_LOTS)
        self._cool_quickly(self._for_cost(forward_timing(model)), budget, incumbent, ECONOMIC_LOTS)
        self._lower_cost(budget)

    def search_for_punctuality(self) -> None:
        """Only as far as is needed to tell how punctual a plan can be."""
        self._is_for_punctuality = True
        self._meet_due_dates(self._rounds.budget)
        if self._rounds.best.account.costs.late or self._rounds.best.rank.violations:
            self._lower_cost(self._rounds.budget)

    def _meet_due_dates(self, budget: Budget) -> None:
        """Even with no time left it constructs a schedule, so that there is one to return."""
        rounds, scales = self._rounds, self._rounds.model.scales
        start = given_rows(rounds.model, self._start.runs if self._start else ())
        if self._start:
            rounds.adopt(self._start)
        cover_share = rounds.first_cover_share
        rounds.construct(start, cover_share)
        # Where stock is free, backward timing has nothing to add.
        if not self.is_impossible and forward_timing(rounds.model) is not Timing.FORWARD:
            self._cool_quickly(self._for_cost(Timing.BACKWARD), budget, start, cover_share)
        has_costs = scales.lot_cost or scales.late_cost
        budget = budget.part(1 - (STRATEGY.cost_share_if_late if has_costs else STRATEGY.setup_share_if_late))
        self.seek_on_time(budget.part(STRATEGY.on_time_share), start)
        if not self._meets_due_dates:
            slowly = budget.part(STRATEGY.lateness_share, STRATEGY.slow_moves * self._size)
            rounds.run(Task(self._least_late, Annealer.anneal), slowly)
        while not (self._meets_due_dates or budget.spent or self._is_stuck):
            on_time_odds = STRATEGY.on_time_odds * (not self.is_impossible)
            self._run_any_kind({self._least_late: 1.0, self._on_time: on_time_odds}, budget)
        if rounds.best.rank.violations:
            # Keeping a store or a shelf life may cost more than any penalty that a search for cost puts on it.
            self._cool_quickly(self._least_late, budget, given_rows(rounds.model, rounds.best.schedule.runs))
        rounds.last_gain = rounds.moves

    def seek_on_time(self, budget: Budget, start: Rows) -> None:
        """Coolings that grow longer, each from the best of the last. They may pass the horizon on the way.

        After one that gains nothing, a small plan starts afresh.
        """
        afresh = task = Task(self._on_time, Annealer.anneal, start, LOT_FOR_LOT)
        moves, least = float(STRATEGY.quick_moves), math.inf
        for _ in range(0 if self._meets_due_dates else STRATEGY.on_time_coolings):
            annealers = self._rounds.run(task, budget.part(1.0, moves * self._size))
            if not annealers or self.is_impossible or self._meets_due_dates:
                break
            leader = min(annealers, key=lambda annealer: annealer.violation + annealer.rank.lateness)
            hours = leader.violation + leader.rank.lateness
            if hours >= least and self._size <= STRATEGY.max_runs_to_start_afresh:
                task, moves, least = afresh, STRATEGY.quick_moves, math.inf
            else:
                task, least = Task(self._on_time, Annealer.anneal, leader.best_rows()), hours
                moves = min(moves * STRATEGY.on_time_growth, STRATEGY.max_on_time_moves)

    def _lower_cost(self, budget: Budget) -> None:
        """The main cooling, and then shorter rounds until the budget ends or nothing has been gained for long."""
        rounds = self._rounds
        if not (rounds.best.rank.cost or rounds.best.rank.setup_hours or rounds.best.rank.violations):
            return
        if rounds.best.unmet_products and rounds.model.has_stock_limits and not rounds.has_unfinished:
            # The main cooling seldom adds orders, so it should start from a schedule that has them all.
            self._cool_quickly(self._for_cost(Timing.BACKWARD), budget, rounds.start, LOT_FOR_LOT)
        timings, backward_heat = self._timings_for_cost(budget)
        timing = max(timings, key=timings.__getitem__)
        share = STRATEGY.slow_share if rounds.best.is_on_time else STRATEGY.slow_share_if_late
        moves = STRATEGY.slow_moves
        if has_tanks(rounds.model) and not self._is_for_punctuality:
            # Reheats seldom end with every tank in order again, so one long cooling does better.
            share, moves = STRATEGY.slow_share, STRATEGY.slow_moves_with_tanks
        rounds.run(self._cooling(self._for_cost(timing), backward_heat), budget.part(share, moves * self._size))
        if rounds.best.unmet_products and rounds.model.has_stock_limits:
            add_unmet_in_turn(rounds, budget.part(STRATEGY.cut_schedule_share))
        elif rounds.has_unfinished and rounds.model.has_stock_limits:
            # The last violation may have no cure, so the schedule that was cut to fit must get a turn too.
            task = Task(self._for_cost(timing), Annealer.reheat, given_rows(rounds.model, rounds.best.schedule.runs))
            rounds.run(task, budget.part(STRATEGY.cut_schedule_share, STRATEGY.slow_moves * self._size))
        while not (budget.spent or self._is_stuck):
            approaches = {self._for_cost(timing): odds for timing, odds in timings.items()}
            self._run_any_kind(approaches | ({self._least_late: 1.0} if rounds.best.rank.violations else {}), budget)

    def _timings_for_cost(self, budget: Budget) -> _Timings:
        """Where being late is a choice, a short cooling under each timing shows which suits the plan."""
        rounds, forward = self._rounds, forward_timing(self._rounds.model)
        if not self._meets_due_dates:
            return _Timings({forward: 1.0})
        if not (rounds.model.has_late_costs or rounds.best.dips or forward is Timing.FORWARD):
            return _Timings({Timing.BACKWARD: 1.0})
        if rounds.has_unfinished:
            return _Timings({Timing.BACKWARD: 1.0, forward: STRATEGY.other_timing_odds})
        heat = lower_late_cost(rounds, budget, self._size)
        start, ranks = rounds.start, dict[Rank, Timing]()
        for timing in (Timing.BACKWARD, forward):
            annealers = self._cool_quickly(self._for_cost(timing), budget, start, backward_heat=heat)
            ranks |= {annealer.rank: timing for annealer in annealers}
        better = ranks[min(ranks)] if ranks else forward
        return _Timings(dict.fromkeys((Timing.BACKWARD, forward), STRATEGY.other_timing_odds) | {better: 1.0}, heat)

    def _run_any_kind(self, approaches: dict[Approach, float], budget: Budget) -> None:
        """Each kind of round has odds, times a weight that decays while it gains nothing."""
        rounds, size = self._rounds, self._size
        odds = {
            (kind := _RoundKind(approach, restarts)): prior * restart_odds * self._weights.get(kind, 1.0)
            for approach, prior in approaches.items()
            for restarts, restart_odds in ((False, 1.0), (True, self._restart_odds))
        }
        (kind,) = rounds.random.choices(list(odds), list(odds.values()))
        usual = min(STRATEGY.slow_moves * size, STRATEGY.moves_a_round)
        moves = max(usual, STRATEGY.min_reheat_moves * size)
        if kind.restarts:
            least, for_each_run = STRATEGY.restart_moves
            moves = size * min(max(least, for_each_run * size), STRATEGY.slow_moves)
            cover_share = LOT_FOR_LOT if kind.approach.aims_at_lateness else ECONOMIC_LOTS
            task = Task(kind.approach, Annealer.anneal_and_reheat, given_rows(rounds.model), cover_share)
        elif kind.approach == self._on_time:
            task = Task(self._on_time, Annealer.anneal, None, LOT_FOR_LOT)
        elif kind.approach == self._least_late and rounds.random.random() < STRATEGY.whole_cooling_share:
            task = Task(kind.approach, Annealer.anneal)
        else:
            # New lots may overload a full plant, so only every other round has them.
            adds_lots = rounds.random.getrandbits(1)
            task = Task(kind.approach, Annealer.reheat, None, cover_share_for_unmet(rounds) if adds_lots else None)
        before = rounds.best
        rounds.run(task, budget.part(1.0, moves))
        # Where a restart may find a better pattern, small gains in the details should not crowd it out.
        margin = max(STRATEGY.real_gain, STRATEGY.gain_beside_restarts * min(1.0, self._restart_odds))
        times = min(1.0, moves / usual) if kind.restarts else max(1.0, moves / size / STRATEGY.exhausting_moves)
        decayed = STRATEGY.weight_decay**times * self._weights.get(kind, 1.0)
        self._weights[kind] = 1.0 if rounds.best.beats(before, margin) else max(STRATEGY.min_weight, decayed)

    @property
    def _restart_odds(self) -> float:
        """Reheats keep a schedule's overall pattern. The smaller the plan, the sooner a restart finds a better one."""
        odds = min(STRATEGY.max_restart_odds, (STRATEGY.runs_for_even_restart_odds / self._size) ** 3)
        has_time = self._rounds.moves >= STRATEGY.restarts_elapsed * STRATEGY.slow_moves * self._size
        return max(odds, STRATEGY.min_restart_odds * has_time)

    def _for_cost(self, timing: Timing) -> Approach:
        """Where setups and stock are free, and nothing is late, setup hours are what is left to save."""
        scales, best = self._rounds.model.scales, self._rounds.best
        if scales.lot_cost or best.account.costs.late or best.dips or not scales.setup_hours:
            return Approach(Goal.COST, timing)
        is_running_cost_next = best.account.cost and self._rounds.random.random() < STRATEGY.running_cost_share
        return Approach(Goal.COST if is_running_cost_next else Goal.SETUP_HOURS, timing)

    def _cool_quickly(
        self,
        approach: Approach,
        budget: Budget,
        start: Rows,
        cover_share: float | None = None,
        backward_heat: float = 1.0,
    ) -> list[Annealer]:
        part = budget.part(STRATEGY.quick_share, STRATEGY.quick_moves * self._size)
        task = self._cooling(approach, backward_heat)._replace(start=start, cover_share=cover_share)
        return self._rounds.run(task, part)

    def _cooling(self, approach: Approach, backward_heat: float) -> Task:
        hot = starting_temperature(self._rounds.model, approach, self._rounds.best)
        return Task(approach, Annealer.anneal, hot=hot * (backward_heat if approach.timing is Timing.BACKWARD else 1.0))

    @property
    def _size(self) -> int:
        """About the number of runs to plan."""
        rounds = self._rounds
        planned = len(rounds.best.schedule.runs) - len(rounds.model.shop.kept_runs)
        return 2 + (planned if rounds.best.is_on_time else max(planned, int(rounds.model.scales.runs.sum())))

    @property
    def _is_stuck(self) -> bool:
        rounds, size = self._rounds, self._size
        patience = size * min(STRATEGY.patience_moves, STRATEGY.slow_moves * size)
        if self._is_for_punctuality and rounds.best.account.keeps_rules and not rounds.has_unfinished:
            return not rounds.best.account.costs.late or rounds.moves >= STRATEGY.punctuality_moves * size
        return not any(rounds.best.rank) or rounds.moves - rounds.last_gain >= max(rounds.last_gain, patience)

    @property
    def _meets_due_dates(self) -> bool:
        return not self._rounds.best.needs_less_lateness

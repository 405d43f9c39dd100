"""Which rounds a team plays: a quick look, the main coolings, and then whatever has lately paid.

The kernel searches in two ways. Where due dates are firm, each run is held in place by its need, and the search is
sharp. Where orders may be late, nothing holds the runs, and it is blunt. So a plan with late orders is searched in
turns: loosely, as it is, and with the dates that the best schedule achieves taken as promises.
"""

from collections.abc import Callable
from copy import copy
from functools import cached_property
from typing import NamedTuple

from lotsched.plan import BatchPlan, Schedule
from lotsched.solvers.batch.annealer import Annealer
from lotsched.solvers.batch.model import Model
from lotsched.solvers.batch.promises import all_firm, as_promised, without_safety_stock
from lotsched.solvers.batch.team import Method, Team

# Moves for each run of the schedule: in a quick look, in a main cooling, and without a gain before giving up.
_QUICK, _SLOW, _PATIENCE = 400, 10_000, 150_000
_MOVES_A_ROUND = 400_000
_RUNS_FOR_EVEN_ODDS = 36
_SHARE_FOR_COST = 0.25
_NO_RUNS = Schedule(())


class _Play(NamedTuple):
    model: Callable[[], Model]
    method: Method
    start: Schedule | None = None


class Strategy:
    def __init__(self, team: Team) -> None:
        self._team, self._own = team, team.judge.model
        self._has_late_costs = not self._own.products["is_firm"].all()
        self._favour: dict[_Play, float] = {}

    def search(self) -> None:
        team, whole = self._team, copy(self._team.budget)
        self._open()
        while not team.budget.spent and team.moves - team.last_gain < max(team.last_gain, self._patience):
            if not self._keeps_rules and team.budget.share_left(whole) < _SHARE_FOR_COST:
                break
            self._play_on()
        # The search for the least lateness is all but blind to cost, so it must not have the last word.
        if not self._keeps_rules:
            self._cool(self._promised, 1.0, _SLOW)

    def _play_on(self) -> None:
        team = self._team
        odds = {play: prior * self._favour.get(play, 1.0) for play, prior in self._plays().items()}
        (play,) = team.dice.choices(list(odds), list(odds.values()))
        size = self._size
        if play.start:
            moves = size * min(max(2500, 150 * size), _SLOW)
        else:
            moves = max(min(_SLOW * size, _MOVES_A_ROUND), 600 * size)
        team.play(play.model(), play.method, team.budget.part(1.0 if self._keeps_rules else 0.3, moves), play.start)
        gained, wane = team.last_gain == team.moves, 0.7 ** min(1.0, moves / min(_SLOW * size, _MOVES_A_ROUND))
        self._favour[play] = 1.0 if gained else max(0.15, wane * self._favour.get(play, 1.0))

    def _open(self) -> None:
        team, firm = self._team, self._model_of(all_firm(self._own.plan))
        # The first look is taken even with no time left, so that there is a schedule to return.
        guess = int(min(firm.lots.sum(), len(firm.plan.orders) + firm.lots.sum() / 2))
        start = team.budget.job.start or _NO_RUNS
        team.play(firm, Annealer.anneal, team.budget.part(0.1, _QUICK * (guess + 2)), start)
        if not (self._keeps_rules or team.is_impossible):
            self._cool(self._unrelaxed, 0.1, 3 * _QUICK)
        if not self._keeps_rules:
            self._cool(self._loose, 0.1, _QUICK)
        if self._can_be_late:
            before = team.best
            if before.is_on_time:
                self._cool(self._loose, 0.05, _QUICK)
            if not before.is_on_time or team.best.beats(before, 0.02):
                self._cool(self._loose, 0.35, _SLOW)
        self._cool(self._promised, 0.6 if self._can_be_late else 0.9, _SLOW if self._keeps_rules else _QUICK)

    def _plays(self) -> dict[_Play, float]:
        """What is worth trying now, and with which odds at first."""
        best, reheat = self._team.best, Annealer.reheat
        plays = {_Play(self._promised, reheat): 1.0 if self._keeps_rules else 0.2}
        if self._can_be_late:
            plays[_Play(self._loose, reheat)] = 0.4 if best.is_on_time else 1.0
        if not (self._keeps_rules or self._team.is_impossible):
            plays[_Play(self._unrelaxed, reheat)] = 0.4
        # Reheating keeps to the valley that it is in. The smaller the plan, the sooner a new start finds a deeper one.
        afresh = min(8.0, (_RUNS_FOR_EVEN_ODDS / self._size) ** 3)
        return plays | {
            _Play(play.model, Annealer.anneal_and_reheat, _NO_RUNS): afresh * odds for play, odds in plays.items()
        }

    def _cool(self, model: Callable[[], Model], share: float, moves_a_run: int) -> None:
        if not self._team.budget.spent:
            self._team.play(model(), Annealer.anneal, self._team.budget.part(share, moves_a_run * self._size))

    @property
    def _size(self) -> int:
        return 2 + len(self._team.best.schedule.runs) - len(self._team.judge.kept)

    @property
    def _patience(self) -> int:
        return self._size * min(_PATIENCE, _SLOW * self._size)

    @property
    def _keeps_rules(self) -> bool:
        return self._team.best.account.keeps_rules

    @property
    def _can_be_late(self) -> bool:
        return self._has_late_costs or not self._keeps_rules

    def _promised(self) -> Model:
        return self._model_of(as_promised(self._own, self._team.best.account))

    def _loose(self) -> Model:
        return self._own if self._keeps_rules else self._least_late

    def _unrelaxed(self) -> Model:
        return self._model_of(without_safety_stock(self._own.plan))

    @cached_property
    def _least_late(self) -> Model:
        return Model(self._own.plan, least_late=True)

    def _model_of(self, plan: BatchPlan) -> Model:
        return self._own if plan is self._own.plan else Model(plan)

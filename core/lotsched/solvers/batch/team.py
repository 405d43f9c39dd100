"""The threads that search one part of a plant. They work in rounds, and each round starts from the best so far."""

import math
from collections.abc import Callable
from concurrent.futures import Executor
from operator import attrgetter
from random import Random

from lotsched.plan import Run, Schedule
from lotsched.solvers.batch.annealer import Annealer
from lotsched.solvers.batch.budget import Budget
from lotsched.solvers.batch.convert import free_runs, given_runs, written_out
from lotsched.solvers.batch.forward import put_off
from lotsched.solvers.batch.model import Model
from lotsched.solvers.batch.polish import polished
from lotsched.solvers.batch.ranking import Candidate, Judge

_REAL_GAIN = 1e-4
_MOVES_FOR_PAPERWORK = 15_000
_HOPELESS = 0.02
_MOST_ORDERS_TO_AUDIT_AT_STOP = 300
_SECONDS_BETWEEN_GLIMPSES = 0.4
Method = Callable[[Annealer, Budget], None]


class Team:
    """`best` changes only between rounds, so it does not depend on timing. `shown` also has glimpses from within them.

    `moves` and `last_gain` count one thread's work in moves, so far and until the last real gain. `unaudited` is a
    schedule that was better still when the planner pressed Stop.
    """

    def __init__(self, judge: Judge, threads: int, budget: Budget, seed: int, pool: Executor) -> None:
        self.judge, self.budget, self.dice = judge, budget, Random(seed)
        self._threads, self._pool = threads, pool
        self.moves = self.last_gain = 0
        self.best = self.shown = judge.weigh_runs([])
        self.unaudited: Schedule | None = None
        self.is_impossible = False
        self._next_glimpse = 0.0 if budget.job.on_progress else math.inf

    def start_from(self, schedule: Schedule) -> None:
        """Takes over those of the runs that this part of the plant can make."""
        self._adopt(self.judge.weigh_runs(put_off(self.judge.model, self._own_runs(schedule), self.judge.kept)))

    def consider(self, schedule: Schedule) -> None:
        """Takes this part's share of a schedule that was found elsewhere, if it is better."""
        self._show(self.judge.weigh_runs(self._own_runs(schedule)))

    def play(self, model: Model, method: Method, budget: Budget, start: Schedule | None = None) -> None:
        """One round, in which every thread searches on its own, from the best schedule or another."""
        before = self.best
        given = given_runs(model, self.judge.kept, (start or before.schedule).runs)
        cost_a_run = before.account.cost / max(1, len(before.schedule.runs)) if self.moves else 0.0

        def work(seed: int) -> tuple[Annealer, Candidate | None]:
            annealer = Annealer(model, given, seed, cost_a_run, self._glimpse)
            method(annealer, budget.part(1.0, budget.moves))
            if (self.moves and not annealer.has_improved) or self._is_in_a_hurry():
                return annealer, None
            found = self._candidate(annealer)
            if before.beats(found, _HOPELESS):
                return annealer, None
            return annealer, polished(found, self.judge, self.budget, annealer.moves)

        seeds = [self.dice.getrandbits(63) for _ in range(self._threads)]
        others = [self._pool.submit(work, seed) for seed in seeds[1:]]
        outcomes = [work(seeds[0]), *(other.result() for other in others)]
        for _, found in outcomes:
            if found:
                self._adopt(found)
        leader = min((annealer for annealer, _ in outcomes), key=attrgetter("standing"))
        if self._is_in_a_hurry() and (leader.has_improved or not self.moves):
            self._keep_hastily(leader, began_from_best=start is None and self.best is before)
        moves = max(1, *(annealer.moves for annealer, _ in outcomes))
        self.moves += moves + _MOVES_FOR_PAPERWORK
        self.budget.moves -= moves
        if self.best.beats(before, _REAL_GAIN):
            self.last_gain = self.moves

    def _is_in_a_hurry(self) -> bool:
        """After Stop, a large plan has no time for an audit of each thread's schedule."""
        return self.budget.job.stopped and len(self.judge.model.shop.orders) > _MOST_ORDERS_TO_AUDIT_AT_STOP

    def _keep_hastily(self, leader: Annealer, *, began_from_best: bool) -> None:
        """Leaves the audit to the result where the search's own figures show a gain."""
        is_sound = leader.model is self.judge.model and not leader.has_fault
        if is_sound and ((began_from_best and leader.began_sound) or not self.best.account.keeps_rules):
            self.unaudited = written_out(leader.model, leader.best_runs(), self.judge.kept)
        else:
            self._adopt(self._candidate(leader))

    def _own_runs(self, schedule: Schedule) -> list[Run]:
        return free_runs(self.judge.model, schedule.runs, self.judge.kept)

    def _candidate(self, annealer: Annealer) -> Candidate:
        runs = annealer.best_runs()
        return self.judge.weigh_runs(put_off(self.judge.model, runs, self.judge.kept) if annealer.has_fault else runs)

    def _glimpse(self, annealer: Annealer) -> None:
        """Shows the planner how a round is going. That may take a twentieth of one thread's time."""
        job = self.budget.job
        began = job.seconds
        too_soon = began < self._next_glimpse or (annealer.has_fault and began < 1)
        if not (too_soon or self.budget.halted) and annealer.has_news():
            self._next_glimpse = math.inf
            self._show(self._candidate(annealer))
            self._next_glimpse = job.seconds + max(_SECONDS_BETWEEN_GLIMPSES, 20 * (job.seconds - began))

    def _adopt(self, found: Candidate) -> None:
        if found.beats(self.best):
            self.best = found
        self._show(found)

    def _show(self, found: Candidate) -> None:
        if found.beats(self.shown):
            self.shown = found

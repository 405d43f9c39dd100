"""The threads that search one part of a plant. They work in rounds, and share the best schedule between them."""

import math
from collections.abc import Callable
from concurrent.futures import Executor
from operator import attrgetter
from random import Random
from typing import NamedTuple

from lotsched.plan import Schedule
from lotsched.schedule import account_for
from lotsched.schedule.ranking import Rank
from lotsched.solvers.batch.candidates import Candidate, audited, ranked
from lotsched.solvers.batch.compiled.records import Rows
from lotsched.solvers.batch.conversion import free_runs, given_rows, runs_of
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.polish import can_polish, polished
from lotsched.solvers.batch.search.annealer import Annealer
from lotsched.solvers.batch.search.approach import Approach, Goal, Timing
from lotsched.solvers.batch.search.budget import Budget
from lotsched.solvers.batch.search.cooler import Cooler
from lotsched.solvers.batch.search.parameters import STRATEGY
from lotsched.solvers.batch.search.team import Member, Team
from lotsched.solvers.batch.search.temperatures import starting_temperature
from lotsched.solvers.batch.state.records import ANY_PRODUCT

Method = Callable[[Annealer, Budget], None]
# How much new lots cover, as a share of an economic lot. Lot for lot is dearer, but more often on time.
ECONOMIC_LOTS, LOT_FOR_LOT = 1.0, 0.0
_BOTH_WAYS, _AS_GIVEN = Approach(Goal.COST, Timing.BOTH), Approach(Goal.COST, Timing.AS_GIVEN)


class Task(NamedTuple):
    """What a round does. Without a `start`, it begins from `Rounds.start`. `cover_share` is the annealer's."""

    approach: Approach
    method: Method
    start: Rows | None = None
    cover_share: float | None = None
    hot: float | None = None  # where the usual temperature will not do
    covered_product: int = ANY_PRODUCT


class Rounds:
    """The `incumbent` changes only between rounds, so it does not depend on timing. `shown` may come from within one.

    `moves` and `last_gain` count one thread's work in moves, so far and until the last real gain.
    """

    def __init__(self, model: Model, threads: int, budget: Budget, seed: int, pool: Executor) -> None:
        self.model, self.threads, self.budget, self.random = model, threads, budget, Random(seed)
        self.moves = self.last_gain = 0
        self.incumbent: Candidate | None = None
        self.shown: Candidate | None = None
        self._unfinished: Rows | None = None
        self._pool, self._next_preview = pool, 0.0 if budget.job.on_progress or budget.job.stop else math.inf
        self._audit_seconds = 0.0
        self._previewed: Rank | None = None
        self._is_branch = False

    @property
    def best(self) -> Candidate:
        """The incumbent, once there is one."""
        assert self.incumbent is not None
        return self.incumbent

    @property
    def has_unfinished(self) -> bool:
        """Whether the last round ended with a far cheaper schedule than the incumbent, but for a few violations."""
        return self._unfinished is not None

    @property
    def start(self) -> Rows:
        """Where the next round begins."""
        return given_rows(self.model, self.best.schedule.runs) if self._unfinished is None else self._unfinished

    @property
    def first_cover_share(self) -> float:
        """For the new lots of a first round. Economic lots would overfill tanks and outlast shelf lives."""
        return LOT_FOR_LOT if self.model.has_stock_limits else ECONOMIC_LOTS

    def switch_to(self, model: Model) -> None:
        """Goes on with another model of the same plan."""
        self.model = model
        self.incumbent = self.shown = ranked(model, self.best.schedule, self.best.account)
        self.last_gain, self._unfinished = self.moves, None

    def branch(self, model: Model, budget: Budget) -> "Rounds":
        """A search of its own, on the same threads. Its schedules are only a guide, so none is shown or polished."""
        rounds = Rounds(model, self.threads, budget, self.random.getrandbits(63), self._pool)
        rounds._next_preview, rounds._is_branch = math.inf, True
        return rounds

    def construct(self, start: Rows, cover_share: float | None) -> None:
        """Adopts the given runs, with new lots for what they leave short, timed forward and cut to the horizon."""
        began = self.budget.job.seconds
        self._adopt(self._workable(start, cover_share))
        self._audit_seconds = self.budget.job.seconds - began
        if self.best.rank.violations:
            self._adopt(audited(self.model, []))

    def adopt(self, schedule: Schedule) -> bool:
        """Takes this part's share of a schedule as it is, and says so, if that is better."""
        self._adopt(found := audited(self.model, free_runs(self.model, schedule.runs)))
        return self.incumbent is found

    def adopt_as_written(self, schedule: Schedule) -> None:
        """The same, with no run rounded or joined to another."""
        shop = self.model.shop
        machines = set(shop.machines)
        own = (run for run in schedule.runs if run.machine in machines and not shop.keeps(run))
        whole = Schedule(tuple(sorted((*shop.kept_runs, *own), key=attrgetter("start"))))
        self._adopt(ranked(self.model, whole, account_for(self.model.plan, whole)))

    def show(self, schedule: Schedule) -> None:
        """The same for a schedule whose arrival depends on timing, and so must not steer the search."""
        self._show(audited(self.model, free_runs(self.model, schedule.runs)))

    def run(self, task: Task, budget: Budget) -> list[Annealer]:
        """One round, in which each thread searches with the whole budget."""
        if budget.spent:
            return []
        before, self._previewed = self.best, None
        start = self.start if task.start is None else task.start
        hot = task.hot or starting_temperature(self.model, task.approach, before)

        seeds, team = [self.random.getrandbits(63) for _ in range(self.threads)], Team(self.threads)
        is_together = self.threads > 1 and task.approach.goal is Goal.COST

        def work(thread: int) -> Annealer:
            try:
                annealer = Annealer(
                    self.model, task.approach, start, seeds[thread], task.cover_share, task.covered_product
                )
                if annealer.is_loaded:
                    annealer.hot, annealer.after_slice = hot, self._preview
                    annealer.member = Member(team, thread) if is_together else None
                    annealer.accept_infeasibility(sum(before.rank[1:3]))
                    task.method(annealer, budget.for_thread())
                return annealer
            finally:
                team.end()

        others = [self._pool.submit(work, thread) for thread in range(1, self.threads)]
        annealers = [work(0), *(other.result() for other in others)]
        moves = max(1, *(annealer.moves for annealer in annealers))
        self.moves += moves + STRATEGY.audit_moves
        budget.spend(moves)
        annealers = [annealer for annealer in annealers if annealer.is_loaded]
        self._collect(annealers, moves)
        if task.approach.goal is Goal.COST and (task.start is None or not self.has_unfinished):
            self._keep_unfinished(annealers)
        if self.best.beats(before, STRATEGY.real_gain):
            self.last_gain = self.moves
        return annealers

    def _keep_unfinished(self, annealers: list[Annealer]) -> None:
        """Cutting a violation away can cost far more than searching on for a while."""
        leader = min(annealers, key=lambda annealer: annealer.penalised_cost, default=None)
        is_promising = leader and leader.violation and leader.penalised_cost < self.best.rank.cost
        is_promising = is_promising and not (self.best.needs_less_lateness or self.budget.halted)
        self._unfinished = leader.best_rows() if leader and is_promising else None

    def _collect(self, annealers: list[Annealer], moves: int) -> None:
        """Audits the best of a round's schedules, and any other that polishing might make the best."""
        if self.budget.job.stopped and self._audit_seconds > STRATEGY.max_wait_after_stop:
            return
        may_polish = can_polish(self.model) and not (self.budget.halted or len(self.model.baseline) or self._is_branch)
        for annealer in sorted(annealers, key=lambda annealer: annealer.rank):
            if self._may_beat(annealer, self.best.rank, STRATEGY.polish_margin * may_polish):
                found = self._candidate(annealer)
                self._adopt(polished(self.model, found, lambda: self.budget.halted, moves) if may_polish else found)
            if self.budget.halted:
                break

    def _may_beat(self, annealer: Annealer, rank: Rank, margin: float) -> bool:
        """By the search's own figures, which spare an audit. A violation can be cut away, but seldom with gain."""
        own = annealer.rank
        if own.violations:
            return any(rank[:3]) or annealer.penalised_cost < rank.cost
        if annealer.approach.aims_at_lateness:
            own = own._replace(cost=rank.cost)
        return own._replace(cost=own.cost * (1 - margin)).beats(rank) or self.model.has_buffers

    def _candidate(self, annealer: Cooler) -> Candidate:
        rows, timing = annealer.best_rows(), annealer.approach.timing
        if timing is not Timing.FORWARD and not annealer.violation:
            found = audited(self.model, runs_of(self.model, rows))
            # Timing can make another lot a product's last, which then has a surplus. Loading the runs again cuts it.
            return trimmed if found.account.surplus and (trimmed := self._workable(rows, None)).beats(found) else found
        cut = self._workable(rows, None, may_keep_times=timing is not Timing.FORWARD)
        if not (cut.rank.violations and self.model.has_stock_limits):
            return cut
        # No cut uses up a lot that is fixed and about to expire. The orders should not be given up for nothing.
        whole = audited(self.model, runs_of(self.model, rows))
        return whole if whole.beats(cut) and not whole.needs_less_lateness else cut

    def _workable(self, start: Rows, cover_share: float | None, *, may_keep_times: bool = False) -> Candidate:
        """Times runs both ways, which makes them late rather than early, and cuts what still breaks a rule.

        Timing them again can overfill tanks that they had fitted, so cutting them as they are may be better.
        """
        timed = Annealer(self.model, _BOTH_WAYS, start, cover_share=cover_share)
        if timed.is_loaded and not timed.violation:
            return audited(self.model, runs_of(self.model, timed.best_rows()))
        starts = [timed.best_rows()] * timed.is_loaded + [start] * may_keep_times
        cut = [annealer for rows in starts if (annealer := Annealer(self.model, _AS_GIVEN, rows)).is_loaded]
        for annealer in cut:
            annealer.cut_to_fit()
        best = min(cut, key=lambda annealer: annealer.rank, default=None)
        return audited(self.model, runs_of(self.model, best.best_rows()) if best else [])

    def _preview(self, annealer: Cooler) -> None:
        """Audits a round's best so far, for the planner to see and for Stop to keep."""
        job, shown = self.budget.job, self.shown or self.best
        began = job.seconds
        if began >= self._next_preview and not self.budget.halted and self._is_news(annealer, shown):
            self._next_preview, self._previewed = math.inf, annealer.rank
            self._show(self._candidate(annealer))
            pause = max(STRATEGY.seconds_between_previews, STRATEGY.preview_time_factor * (job.seconds - began))
            self._next_preview = job.seconds + pause

    def _is_news(self, annealer: Cooler, shown: Candidate) -> bool:
        """Its own cost may leave stock out, and so seem better than it is. It must also beat its last preview."""
        return annealer.rank.beats(shown.rank) and (self._previewed is None or annealer.rank.beats(self._previewed))

    def _adopt(self, found: Candidate) -> None:
        if self.incumbent is None or found.beats(self.incumbent):
            self.incumbent = found
        self._show(found)

    def _show(self, found: Candidate) -> None:
        if self.shown is None or found.beats(self.shown):
            self.shown = found

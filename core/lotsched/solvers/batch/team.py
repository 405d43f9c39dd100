"""The threads that search one part of a plant. They work in rounds, and each round starts from the best so far."""

from collections.abc import Callable
from concurrent.futures import Executor
from random import Random

from lotsched.plan import BatchPlan, Run
from lotsched.solvers.batch.annealer import Annealer
from lotsched.solvers.batch.budget import Budget
from lotsched.solvers.batch.convert import free_runs, given_runs
from lotsched.solvers.batch.forward import put_off
from lotsched.solvers.batch.model import Model
from lotsched.solvers.batch.polish import polished
from lotsched.solvers.batch.promises import all_firm, as_promised
from lotsched.solvers.batch.ranking import Candidate, Judge

# Moves for each run of the schedule: in a first look, in the main cooling, and without a gain before giving up.
_QUICK, _SLOW, _PATIENCE = 400, 10_000, 150_000
_LEAST_ROUND = 300_000
_REAL_GAIN = 1e-5
Method = Callable[[Annealer, Budget], None]


class Team:
    """`best` changes only between rounds. `shown` also takes a look within one, if asked by `wants_glimpse`.

    The kernel searches in two ways. With firm due dates, each run is held in place by its need, and the search is
    sharp. Where orders may be late, runs are held by nothing, and it is blunt. So a plan with late orders is searched
    in turns: as it is, and with the dates that the best schedule achieves taken as firm.
    """

    def __init__(self, plan: BatchPlan, kept: tuple[Run, ...], threads: int, budget: Budget, seed: int) -> None:
        self._own = Model(plan)
        self._judge = Judge(self._own, kept)
        self._threads, self._budget, self._dice = threads, budget, Random(seed)
        self._least_late: Model | None = None
        self._moves = self._last_gain = 0
        self._has_late_costs = not self._own.products["is_firm"].all()
        self.best = self.shown = self._judge.weigh_runs([])
        self._start: tuple[Run, ...] | None = ()
        self.wants_glimpse = self.is_impossible = False

    def start_from(self, runs: tuple[Run, ...]) -> None:
        """Takes over those of the runs that this part of the plant can make."""
        self._start = runs
        self._adopt(self._judge.weigh_runs(put_off(self._own, self._free(runs), self._judge.kept)))

    def search(self, pool: Executor) -> None:
        self._pool = pool
        self._open()
        efforts = dict.fromkeys((self._promised, self._loose, self._unrelaxed), 1.0)
        while not self._budget.spent and self._moves - self._last_gain < max(self._last_gain, _PATIENCE * self._size):
            for view, effort in efforts.items():
                if not self._budget.spent and (model := view()):
                    moves = effort * max(min(_LEAST_ROUND, 20_000 * self._size), 600 * self._size)
                    gained = self._round(model, Annealer.reheat, self._budget.part(1.0, moves))
                    efforts[view] = 1.0 if gained or view == self._main_view else max(0.15, effort / 2)

    def _open(self) -> None:
        """A quick look for a plan that is on time, and then the main coolings."""
        firm = self._model_of(all_firm(self._own.plan))
        self._cool(firm, 0.1, _QUICK)
        self._start = None
        if not (self.best.account.keeps_rules or self._has_late_costs or self.is_impossible):
            self._cool(firm, 0.1, 3 * _QUICK)
        if not self.best.account.keeps_rules:
            self._cool(self._loose(), 0.1, _QUICK)
        first, second = (self._promised, self._loose) if self.best.is_on_time else (self._loose, self._promised)
        if first == self._promised or not self._loose():
            self._cool(self._promised(), 0.7 if self._has_late_costs else 0.9, _SLOW)
        else:
            self._cool(first(), 0.5 if self.best.account.keeps_rules else 0.3, _SLOW)
        if self._loose() or first == self._loose:
            if self._cool(second(), 0.15, _QUICK):
                self._cool(second(), 0.7, _SLOW)

    @property
    def _size(self) -> int:
        runs = len(self.best.schedule.runs) - len(self._judge.kept)
        return 2 + (runs if self.best.account.keeps_rules and self._start is None else max(runs, self._guess))

    @property
    def _guess(self) -> int:
        return int(min(self._own.lots.sum(), len(self._own.plan.orders) + self._own.lots.sum() / 2))

    @property
    def _main_view(self) -> Callable[[], Model | None]:
        return self._promised if self.best.is_on_time else self._loose

    def _promised(self) -> Model:
        return self._model_of(as_promised(self._own, self.best.account))

    def _loose(self) -> Model | None:
        """The model in which orders may be late, if that can help."""
        if self.best.account.keeps_rules:
            return self._own if self._has_late_costs else None
        self._least_late = self._least_late or Model(self._own.plan, least_late=True)
        return self._least_late

    def _unrelaxed(self) -> Model | None:
        """The plan as it is, for as long as a schedule that keeps its rules is neither found nor ruled out."""
        return None if self.best.account.keeps_rules or self.is_impossible else self._own

    def _model_of(self, plan: BatchPlan) -> Model:
        return self._own if plan is self._own.plan else Model(plan)

    def _cool(self, model: Model | None, share: float, moves_a_run: int) -> bool:
        # The first look is taken even with no time left, so that there is a schedule to return.
        if model is None or (self._budget.spent and self._start is None):
            return False
        return self._round(model, Annealer.anneal, self._budget.part(share, moves_a_run * self._size))

    def _round(self, model: Model, method: Method, budget: Budget) -> bool:
        """Says whether the best schedule became much better."""
        before = self.best
        given = given_runs(model, self._judge.kept, before.schedule.runs if self._start is None else self._start)

        def work(seed: int) -> tuple[int, Candidate | None]:
            annealer = Annealer(model, given, seed, self._glimpse)
            method(annealer, budget.part(1.0, budget.moves))
            if not annealer.has_improved and self._start is None:
                return annealer.moves, None
            found = self._candidate(annealer)
            return annealer.moves, found if self._start is not None else polished(found, self._judge, self._budget)

        seeds = [self._dice.getrandbits(63) for _ in range(self._threads)]
        others = [self._pool.submit(work, seed) for seed in seeds[1:]]
        outcomes = [work(seeds[0]), *(other.result() for other in others)]
        for _, found in outcomes:
            if found:
                self._adopt(found)
        moves = max(1, *(moves for moves, _ in outcomes))
        self._moves += moves
        self._budget.moves -= moves
        gained = self.best.beats(before, _REAL_GAIN)
        self._last_gain = self._moves if gained else self._last_gain
        return gained

    def _candidate(self, annealer: Annealer) -> Candidate:
        runs = annealer.best_runs()
        is_faulty = annealer.standing[0] > 0
        return self._judge.weigh_runs(put_off(self._own, runs, self._judge.kept) if is_faulty else runs)

    def _glimpse(self, annealer: Annealer) -> None:
        if self.wants_glimpse and annealer.has_improved and not self._budget.halted:
            self.wants_glimpse = False
            self._show(self._candidate(annealer))

    def _adopt(self, found: Candidate) -> None:
        if found.beats(self.best):
            self.best = found
        self._show(found)

    def _show(self, found: Candidate) -> None:
        if found.beats(self.shown):
            self.shown = found

    def _free(self, runs: tuple[Run, ...]) -> list[Run]:
        return free_runs(self._own, runs, self._judge.kept)

"""Chooses where the wheel starts, then reworks each product's first and last runs. Those between stay the wheel's."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from random import Random

import numpy as np

from lotsched.solvers.wheel.budget import Budget
from lotsched.solvers.wheel.stock.moves import changed, with_ends_loose
from lotsched.solvers.wheel.stock.needs import Needs
from lotsched.solvers.wheel.stock.rollout import Rollout, rolled_out
from lotsched.solvers.wheel.stock.slots import Opening, slots_of
from lotsched.solvers.wheel.turn import Wheel

_PHASES = 16
_STRETCHES = (1.1, 0.85, 1.3, 0.7, 1.6, 0.55, 2.2, 0.4, 3.0, 0.25, 5.0, 10.0)
_FIELD = 4
_PATIENCE_A_RUN = 12
# Long schedules get fewer tries: about this many slots are sized in each stage.
_SLOTS_A_STAGE = 100_000
_WORTH_WAITING_FOR = (0.02, 0.02, 0.02, 0.02, 5e-4)
_OPENING_STEPS, _REWORK_STEPS = 250, 30


class StockSearch:
    """`is_hopeless` says that a shortage is certain, so that only the least late schedule is wanted."""

    def __init__(
        self, needs: Needs, wheels: Sequence[Wheel], is_hopeless: bool, on_better: Callable[[Rollout], None]
    ) -> None:
        self._needs, self._wheels, self._is_hopeless, self._on_better = needs, wheels, is_hopeless, on_better
        self._field: list[tuple[Rollout, Opening]] = []
        self._tries = 1

    def run(self, budget: Budget, has_free_cycle: bool) -> tuple[Rollout, Opening]:
        """With a free cycle, other cycles are tried even if the wheel's own works."""
        self._try(Opening(), budget, steps=0)
        self._tries = max(2, _SLOTS_A_STAGE // (len(self._best.slots.rows) + 1))
        self._try_all(self._stages(), budget.part(0.4))
        if has_free_cycle or not (self._best.score.keeps_rules or self._is_hopeless):
            self._try_all(self._other_cycles(has_free_cycle), budget.part(0.4), must_work=not has_free_cycle)
        if self._best.score.hours_short:
            for _, opening in list(self._field):
                for turns, steps in product((0, 1), (0, _OPENING_STEPS)):
                    if budget.take_move():
                        self._try(opening._replace(spare_turns=turns), budget, steps, goes_on=True)
        if self._best.score.is_clean and not self._best.score.cost:
            return self._field[0]
        field = [entry for entry in self._field if entry[0].score.keeps_rules == self._best.score.keeps_rules]
        field = field[: 1 if self._is_hopeless else None]
        for place, (rollout, opening) in enumerate(field):
            self._enter(self._reworked(rollout, budget.part(1 / (len(field) - place))), opening)
        return self._field[0]

    @property
    def _best(self) -> Rollout:
        return self._field[0][0]

    def _try_all(self, stages: Iterator[list[Opening]], budget: Budget, must_work: bool = False) -> None:
        for openings in stages:
            for opening in openings[: self._tries]:
                if budget.take_move():
                    self._try(opening, budget, must_work=must_work)

    def _try(
        self,
        opening: Opening,
        budget: Budget,
        steps: int = _OPENING_STEPS,
        goes_on: bool = False,
        must_work: bool = False,
    ) -> None:
        slots = slots_of(self._needs, self._wheels, opening)
        rollout = rolled_out(self._needs, slots, opening.keeps_idle, budget, steps, goes_on)
        if rollout.score.keeps_rules or not must_work:
            self._enter(rollout, opening)

    def _enter(self, rollout: Rollout, opening: Opening) -> None:
        if not self._field or rollout.score < self._best.score:
            self._on_better(rollout)
        if all(rollout.score != other.score for other, _ in self._field):
            self._field = sorted([*self._field, (rollout, opening)], key=lambda entry: entry[0].score)[:_FIELD]

    def _stages(self) -> Iterator[list[Opening]]:
        """Each stage departs further from the wheel, and is tried only while something is amiss."""
        phases = self._phases()
        yield [Opening(phase) for phase in phases]
        phases = phases[:3] + phases[3 :: 1 + len(phases) // 4]
        spare = list(product((1, 3, 12), (True, False)))
        for ease in self._easings():
            if not self._best.score.is_clean and (any(self._best.score[:3]) or ease == (1, 1, True)):
                yield [Opening(phase, 1.0, turns, urgent, *ease) for phase in phases for turns, urgent in spare]

    def _easings(self) -> list[tuple[float, float, bool]]:
        """Cushions in the spare turns and after them, and whether idle hours are kept."""
        cushions = [(1.0, 1.0), *([(0.0, 1.0), (0.0, 0.5), (0.0, 0.0)] if self._needs.safety.any() else [])]
        return [(*pair, idle) for pair in cushions for idle in ((True, False) if self._needs.idle.any() else (True,))]

    def _other_cycles(self, tries_all: bool) -> Iterator[list[Opening]]:
        phases, easings = self._phases(), self._easings()
        ways = list(product(phases[:2] + phases[len(phases) // 2 :][:1], (0, 6), {easings[0]: 0, easings[-1]: 0}))
        for stretch in _STRETCHES:
            if tries_all or not self._best.score.keeps_rules:
                yield [Opening(phase, stretch, turns, True, *ease) for phase, turns, ease in ways]

    def _phases(self) -> list[float]:
        """Each run first, and shares of a turn. Those under which the stock lasts best come first."""
        if not self._wheels:
            return [0.0]
        wheel, needs = self._wheels[0], self._needs
        starts = wheel.starts[:: 1 + len(wheel.order) // (4 * _PHASES)]
        hours = np.append(starts, np.arange(1, _PHASES) / _PHASES * wheel.cycle)[:, None]
        rows = wheel.line.rows
        waits = np.full((wheel.line.size, len(hours)), np.inf)
        np.minimum.at(waits, wheel.order, ((wheel.starts - hours) % wheel.cycle + wheel.supply - wheel.starts).T)
        lacking = np.maximum(waits - needs.lasts_until(rows, needs.opening[rows])[:, None], 0).sum(axis=0)
        return [float(hours[place, 0] / wheel.cycle) for place in np.argsort(lacking, kind="stable")]

    def _reworked(self, best: Rollout, budget: Budget) -> Rollout:
        needs, random = self._needs, Random(int(budget.random.integers(2**32)))
        best = best._replace(slots=with_ends_loose(best.slots))
        patience = min(_PATIENCE_A_RUN * int(best.slots.loose.sum()) + 20, 10 * self._tries)
        may_reorder, waited = needs.plan.settings.sequence == "best", 0
        while waited < patience and len(best.slots.rows) and budget.take_move():
            waited += 1
            slots, is_reordered = changed(best, needs, random)
            is_short = best.score.hours_short > 0
            steps = 0 if is_short and random.random() < 0.6 else _REWORK_STEPS
            trial = rolled_out(needs, slots, best.keeps_idle, budget, steps, goes_on=is_short)
            if trial.score[:-1] < best.score[:-1] or (trial.score < best.score and (may_reorder or not is_reordered)):
                terms = zip(trial.score, best.score, _WORTH_WAITING_FOR, strict=True)
                if next(new < old * (1 - share) for new, old, share in terms if new != old):
                    waited = 0
                    self._on_better(trial)
                best = trial
        return best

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
_STRETCHES = (1.25, 0.8, 1.6, 0.6, 2.2, 0.4, 3.0, 0.25, 5.0, 10.0)
_FIELD = 4
_PATIENCE_A_RUN = 12
# Long schedules get fewer tries: about this many slots are sized in each stage.
_SLOTS_A_STAGE = 1_000_000
_WORTH_WAITING_FOR = 1e-4


class StockSearch:
    def __init__(self, needs: Needs, wheels: Sequence[Wheel], on_better: Callable[[Rollout], None]) -> None:
        self._needs, self._wheels, self._on_better = needs, wheels, on_better
        self._field: list[tuple[Rollout, Opening]] = []
        self._tries = 1

    def run(self, budget: Budget, has_free_cycle: bool) -> tuple[Rollout, Opening]:
        """With a free cycle, other cycles are tried even if the wheel's own works."""
        self._try(Opening(), budget, catches_up=False)
        self._tries = max(2, _SLOTS_A_STAGE // 10 // (len(self._best.slots.rows) + 1))
        share = budget.part(0.6)
        for openings in self._stages(has_free_cycle):
            for opening in openings[: self._tries]:
                if share.take_move():
                    self._try(opening, share)
        if self._best.score.hours_short:
            for _, opening in list(self._field):
                self._try(opening, share, catches_up=False)
        if self._best.score.is_clean and not self._best.score.cost:
            return self._field[0]
        for place, (rollout, opening) in enumerate(field := list(self._field)):
            self._enter(self._reworked(rollout, budget.part(1 / (len(field) - place))), opening)
        return self._field[0]

    @property
    def _best(self) -> Rollout:
        return self._field[0][0]

    def _try(self, opening: Opening, budget: Budget, catches_up: bool = True) -> None:
        slots = slots_of(self._needs, self._wheels, opening)
        self._enter(rolled_out(self._needs, slots, opening.keeps_idle, budget, catches_up), opening)

    def _enter(self, rollout: Rollout, opening: Opening) -> None:
        if not self._field or rollout.score < self._best.score:
            self._on_better(rollout)
        if all(rollout.score != other.score for other, _ in self._field):
            self._field = sorted([*self._field, (rollout, opening)], key=lambda entry: entry[0].score)[:_FIELD]

    def _stages(self, has_free_cycle: bool) -> Iterator[list[Opening]]:
        """Each stage departs further from the wheel, and is tried only while something is amiss."""
        needs, phases = self._needs, self._phases()
        yield [Opening(phase) for phase in phases]
        if not self._wheels:
            return
        phases = phases[:: 1 + len(phases) // 6]
        spare = list(product((1, 3, 12), (True, False)))
        if not self._best.score.is_clean:
            yield [Opening(phase, 1.0, *turns) for phase in phases for turns in spare]
        cushions = [(1.0, 1.0), *([(0.0, 1.0), (0.0, 0.5), (0.0, 0.0)] if needs.safety.any() else [])]
        eased = list(product(cushions, (True, False) if needs.idle.any() else (True,)))
        for cushion, keeps_idle in eased[1:]:
            if any(self._best.score[:3]):
                yield [Opening(phase, 1.0, *turns, *cushion, keeps_idle) for phase in phases for turns in spare[::2]]
        if has_free_cycle or not self._best.score.keeps_rules:
            for cushion, keeps_idle in dict.fromkeys([eased[0], eased[-1]]):
                ways = product(phases[::2], (0, 6), _STRETCHES)
                yield [Opening(phase, stretch, turns, True, *cushion, keeps_idle) for phase, turns, stretch in ways]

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
            trial = rolled_out(
                needs, slots, best.keeps_idle, budget, catches_up=waited % 2 == 0 or not best.score.hours_short
            )
            if trial.score[:-1] < best.score[:-1] or (trial.score < best.score and (may_reorder or not is_reordered)):
                gains = any(
                    new < old * (1 - _WORTH_WAITING_FOR) for new, old in zip(trial.score, best.score, strict=True)
                )
                waited = 0 if gains else waited
                best = trial
        return best

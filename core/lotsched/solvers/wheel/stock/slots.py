"""The chances that products have to run: the wheel's turns over the horizon, and spare turns before them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.line import Flags
from lotsched.solvers.wheel.stock.needs import Needs
from lotsched.solvers.wheel.turn import Wheel


class Slots(NamedTuple):
    """In order. A slot's lot is to take over at its `moment`, with `cushion` of the safety stock still untouched.

    It travels as in `period`. A slot that is not `regular` is no part of the wheel. A `loose` one may be reworked.
    """

    rows: Indices
    moment: Floats
    cushion: Floats
    period: Indices
    regular: Flags
    loose: Flags

    def take(self, slots: Indices | Flags) -> "Slots":
        return Slots._make(column[slots] for column in self)


class Opening(NamedTuple):
    """The wheel is `phase` of a turn along at hour 0, and its cycle is multiplied by `stretch`.

    Before it come `spare_turns` in the wheel's order or `by_urgency`. They keep the safety stock untouched only with a
    `spare_cushion`.
    """

    phase: float = 0.0
    stretch: float = 1.0
    spare_turns: int = 0
    by_urgency: bool = False
    spare_cushion: float = 1.0
    cushion: float = 1.0
    keeps_idle: bool = True


def slots_of(needs: Needs, wheels: Sequence[Wheel], opening: Opening) -> Slots:
    """Each turn is that of the wheel in force at its middle, or else of the next. One more follows the horizon."""
    parts = [_spare_turns(needs, wheels[0], opening)] if wheels and opening.spare_turns else []
    hour = -opening.phase * wheels[0].cycle * opening.stretch if wheels else 0.0
    for wheel in wheels:
        cycle, line = wheel.cycle * opening.stretch, wheel.line
        turns = (needs.horizon if wheel is wheels[-1] else line.end) / cycle - hour / cycle
        count = int(np.ceil(turns)) + 1 if wheel is wheels[-1] else round(turns)
        if count <= 0:
            continue
        # Products that have no demand in this period may need a run for the next.
        resting = np.setdiff1d(np.arange(needs.size), line.rows)
        rows, late = np.append(line.rows[wheel.order], resting), np.full(len(resting), wheel.cycle)
        begun = hour + cycle * np.arange(count)[:, None]
        starts = (begun + np.append(wheel.starts, late) * opening.stretch).ravel()
        moments = (begun + np.append(wheel.supply, late) * opening.stretch).ravel()
        parts.append(_slots(np.tile(rows, count), moments, needs.period_at(starts), opening.cushion, True))
        hour += count * cycle
    if not parts:
        rows = np.arange(needs.size)
        return _slots(rows, np.zeros(needs.size), 0 * rows, opening.cushion, True)
    return Slots._make(map(np.concatenate, zip(*parts, strict=True)))


def _spare_turns(needs: Needs, wheel: Wheel, opening: Opening) -> Slots:
    rows = np.arange(needs.size)
    if opening.by_urgency:
        rank = np.minimum(needs.lasts_until(rows, needs.opening), needs.horizon) - needs.travel
        np.minimum.at(rank, needs.carrier[:, 0], rank)
        rank = rank[needs.carrier[:, 0]]
    else:
        rank = np.full(needs.size, len(wheel.order))
        rank[wheel.line.rows[wheel.order]] = np.arange(len(wheel.order))
    rows = np.tile(np.lexsort((needs.carrier[:, 0] == rows, rank)), opening.spare_turns)
    return _slots(rows, np.zeros(len(rows)), 0 * rows, opening.spare_cushion, False)


def _slots(rows: Indices, moments: Floats, periods: Indices, cushion: float, regular: bool) -> Slots:
    size = len(rows)
    return Slots(rows, moments, np.full(size, cushion), periods, np.full(size, regular), np.zeros(size, dtype=bool))

"""The smallest lots with which a list of slots has no shortage.

Let C(k) be all that a product has made once its slot k has run. It must last until the moment m of the product's next
slot, so C(k) ≥ demand up to m − opening stock. It is C that is rounded up, so roundings never add up. A slot that adds
nothing is skipped. With no time lost, the lots then give each slot an earliest hour. Where that is after its moment,
the moment is put off, which enlarges the lot before it. Lots and moments only grow, so they settle on the least that
work, or a first run comes too late.
"""

from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.layout import packed_starts
from lotsched.solvers.wheel.line import Flags
from lotsched.solvers.wheel.stock.needs import Needs
from lotsched.solvers.wheel.stock.slots import Slots
from lotsched.solvers.wheel.turn import SHORTEST_RUN, next_runs

# A carrier that runs only for the sake of its group makes this share of its average lot.
_TOKEN_SHARE = 0.01


class Sized(NamedTuple):
    """The runs, by their `slots`. `before` is the opening stock plus the product's earlier lots.

    A lot is carried by the run at `ride`, which is the number of runs if there is none. A run
    `is_first` if its product has no earlier slot, used or not.
    """

    slots: Indices
    rows: Indices
    lots: Floats
    before: Floats
    hours: Floats
    setups: Floats
    idle: Floats
    earliest: Floats
    ride: Indices
    waits_for_end: Flags
    is_first: Flags

    def arrivals(self, starts: Floats, needs: Needs) -> Floats:
        """When each lot can first be used."""
        ride = np.minimum(self.ride, len(starts) - 1)
        hours = starts[ride] + self.hours[ride] * self.waits_for_end + needs.travel[self.rows]
        return np.where(self.ride < len(starts), hours, np.inf)


class Sizing:
    def __init__(self, needs: Needs, slots: Slots, keeps_idle: bool) -> None:
        self._needs, self._slots, self._keeps_idle = needs, slots, keeps_idle
        rows, size = slots.rows, len(slots.rows)
        self._by_product = by_product = np.argsort(rows, kind="stable")
        self._rows = rows[by_product]
        self._counts = np.bincount(rows, minlength=needs.size)
        self._firsts = np.cumsum(self._counts) - self._counts
        self._turn = np.arange(size) - self._firsts[self._rows]
        self._is_last = self._turn == self._counts[self._rows] - 1
        self._next = np.roll(by_product, -1)
        self._is_first = np.zeros(size, dtype=bool)
        self._is_first[by_product] = self._turn == 0
        self._cushion = (slots.cushion * needs.safety[rows])[by_product]
        self._total = (needs.total + needs.closing)[self._rows], needs.total[self._rows] + self._cushion
        self._carrier = needs.carrier[rows, slots.period]
        self._rides = bool((self._carrier != rows).any())
        self._ride = next_runs(rows, self._carrier, np.arange(size)) if self._rides else np.arange(size)
        self._must_run = np.zeros(size + 1, dtype=bool)
        self._crumb = np.maximum(1e-9 * (needs.total + needs.opening), 1e-9 * needs.rate)[self._rows]
        self._is_limited = (needs.minimum_lot > 0) | (needs.largest_lot < needs.total + needs.closing + needs.safety)
        self._is_limited[self._carrier[self._carrier != rows]] = True

    def sized(self, moment: Floats) -> Sized:
        needs, slots = self._needs, self._slots
        lots, before = self._lots(moment)
        while self._rides:
            is_needed = (lots > 0) & (before < needs.total[slots.rows] + slots.cushion * needs.safety[slots.rows])
            missing = self._ride[is_needed & (np.append(lots, 1)[self._ride] == 0)]
            if not len(missing):
                break
            self._must_run[missing] = True
            lots, before = self._lots(moment)
        runs = np.flatnonzero(lots)
        rows, period, lots = slots.rows[runs], slots.period[runs], lots[runs]
        hours, setups, idle = lots / needs.rate[rows], needs.setups.hours_along(rows), needs.idle[rows, period]
        earliest = packed_starts(hours, setups + idle * self._keeps_idle)
        earliest += setups[:1] * (not needs.plan.sets_up_before_start)
        ride = next_runs(rows, self._carrier[runs], np.arange(len(runs))) if self._rides else np.arange(len(runs))
        waits_for_end, is_first = needs.waits_for_end[rows, period], self._is_first[runs]
        return Sized(runs, rows, lots, before[runs], hours, setups, idle, earliest, ride, waits_for_end, is_first)

    def _lots(self, moment: Floats) -> tuple[Floats, Floats]:
        """Each slot's lot, and what its product had before it. The sums run product by product."""
        needs, rows, until = self._needs, self._rows, moment[self._next]
        closes = self._is_last | (until >= needs.horizon - 1e-9)
        wanted = np.where(closes, np.maximum(*self._total), needs.used_by(rows, until) + self._cushion)
        table = np.zeros((needs.size, self._counts.max() + 1))
        table[rows, self._turn + 1] = needs.rounded_up(rows, wanted - needs.opening[rows])
        table = np.maximum.accumulate(table, axis=1)
        for row in np.flatnonzero(self._is_limited & (self._counts > 0)).tolist():
            table[row, 1 : self._counts[row] + 1] = self._within_limits(row, table[row, 1 : self._counts[row] + 1])
        made = table[rows, self._turn + 1] - table[rows, self._turn]
        lots, before = np.empty((2, len(rows)))
        lots[self._by_product] = np.where((made > self._crumb) | self._must_run[self._by_product], made, 0)
        before[self._by_product] = table[rows, self._turn] + needs.opening[rows]
        return lots, before

    def _within_limits(self, row: int, wanted: Floats) -> list[float]:
        """Makes earlier what a largest lot cannot hold, and raises small lots, which leaves less for the next."""
        needs, first = self._needs, self._firsts[row]
        least, largest, crumb = float(needs.minimum_lot[row]), float(needs.largest_lot[row]), float(self._crumb[first])
        token = max(_TOKEN_SHARE * needs.total[row] / len(wanted), 10 * SHORTEST_RUN * needs.rate[row])
        token = min(largest, max(least, float(needs.multiple[row] or token)))
        must_run = self._must_run[self._by_product[first : first + len(wanted)]].tolist()
        totals, made = wanted.tolist(), 0.0
        for turn in range(len(totals) - 1, 0, -1):
            totals[turn - 1] = max(totals[turn - 1], totals[turn] - largest)
        for turn, total in enumerate(totals):
            if must_run[turn] or total > made + crumb:
                made += min(largest, max(total - made, token if must_run[turn] else least))
            totals[turn] = made
        return totals  # type: ignore[no-any-return]

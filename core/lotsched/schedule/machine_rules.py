"""The rules that the runs on one machine keep, and what their setups and running cost."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lotsched.plan import HOUR_TOLERANCE, Finding, Place, Run, Shop
from lotsched.plan.intervals import merged
from lotsched.plan.wording import counted, figure, multiple_text
from lotsched.schedule.batches import batches_in
from lotsched.schedule.curve import Floats
from lotsched.schedule.pauses import Pauses
from lotsched.schedule.run_columns import RunColumns

_MOST_FINDINGS_A_RULE = 20


@dataclass(frozen=True)
class MachineUse:
    """`load` is the share of the hours without downtime or pauses that runs and setups take."""

    run_hours: float = 0.0
    setup_hours: float = 0.0
    down_hours: float = 0.0
    load: float = 0.0
    setups: int = 0
    setup_cost: float = 0.0
    running_cost: float = 0.0


class MachineAudit:
    """Takes a machine's runs in order, all of products that it can make.

    `violations` counts each run once for each rule that it breaks, listed or not. `campaigns` gives, for each run, the
    quantity of all the runs that share its setup, and `setup_hours` what its own setup needs.

    `begun` has the runs that have begun, by row. What is finished is a fact, and so is the size of a lot under way.
    """

    def __init__(self, shop: Shop, machine: str, runs: RunColumns, span: float, begun: Mapping[int, Run]) -> None:
        self.findings: list[Finding] = []
        self.violations, self.campaigns, self.setup_hours = 0, runs.quantity, runs.quantity[:0]
        self._shop, self._machine, self._runs, self._span = shop, machine, runs, span
        self._names = shop.products
        self._downtime = shop.downtime_of(machine)
        pauses = shop.pauses_of(machine)
        stops = merged([*self._downtime, *pauses]) if pauses else self._downtime
        down_hours = sum(min(end, span) - min(start, span) for start, end in stops)
        if not len(runs.row):
            self.use = MachineUse(down_hours=down_hours)
            return
        made, slot = np.unique(runs.product, return_inverse=True)
        recipes = [shop.recipes[self._names[product], machine] for product in made]
        terms = np.array([(r.rate, r.running_cost, r.min_lot, r.max_lot, r.lot_multiple) for r in recipes])
        self._rate, running_cost, self._min_lot, self._max_lot, self._multiple = terms[slot].T
        self._pauses = Pauses(pauses) if pauses else None
        self._worked = worked = self._hours_between(runs.start, runs.end) * runs.load
        self._run_hours = runs.quantity / self._rate
        self._is_batch = np.array([bool(r.batch_size) for r in recipes])[slot]
        if self._is_batch.any():
            batch_size, batch_hours = np.array([(r.batch_size, r.batch_hours) for r in recipes])[slot].T
            self._run_hours += batches_in(runs.quantity, batch_size) * batch_hours
        self._is_open, self._is_new = np.ones((2, len(runs.row)), dtype=bool)
        for index in np.flatnonzero(np.isin(runs.row, list(begun))) if begun else ():
            run = begun[runs.row[index]]
            self._is_open[index], self._is_new[index] = not run.finished, not (run.finished or run.is_carried_over)
            self._run_hours[index] = recipes[slot[index]].hours_left(run.quantity, run.made_before)
        self._find_setups()
        self._check_times()
        if not all(r.can_pause for r in recipes):
            self._check_unbroken(np.array([not r.can_pause for r in recipes])[slot])
        self._check_lots()
        run_hours, setup_hours = float(worked.sum()), float(self.setup_hours.sum())
        self.use = MachineUse(
            run_hours=run_hours,
            setup_hours=setup_hours,
            down_hours=down_hours,
            load=(run_hours + setup_hours) / max(span - down_hours, HOUR_TOLERANCE),
            setups=0 if shop.plan.SHARES_LOAD else int(np.count_nonzero(self._is_set_up)),
            setup_cost=float(self._setup_cost.sum()),
            running_cost=float(worked @ running_cost),
        )

    def _hours_between(self, starts: Floats, ends: Floats) -> Floats:
        return self._pauses.hours_between(starts, ends) if self._pauses else ends - starts

    def _find_setups(self) -> None:
        shop, names, product = self._shop, self._names, self._runs.product
        before = np.concatenate([product[-1:], product[:-1]])
        if shop.horizon is not None:
            before[0] = len(names)
        pairs, slot = np.unique(before * len(names) + product, return_inverse=True)
        rows = (divmod(pair, len(names)) for pair in pairs.tolist())
        setups = [
            shop.setup_after(self._machine, names[old] if old < len(names) else None, names[new]) for old, new in rows
        ]
        self.setup_hours, self._setup_cost = np.array(setups)[slot].T
        self._carries_on = (before == product) & (self._machine in shop.keeps_setup)
        self._is_set_up = ~self._carries_on
        if shop.horizon is not None and names[product[0]] == shop.set_up_for.get(self._machine):
            left = shop.setup_left.get(self._machine)
            self._is_set_up[0] = self._machine not in shop.keeps_setup if left is None else left > 0

    def _check_times(self) -> None:
        runs, span, shop = self._runs, self._span, self._shop
        first_free = runs.end[-1] - span if shop.horizon is None else -np.inf
        overlap = np.maximum.accumulate(np.append(first_free, runs.end[:-1])) - runs.setup_start
        self._flag(
            overlap > HOUR_TOLERANCE,
            "start",
            lambda i: f"overlaps the run before it by {figure(overlap[i])} h, setup included. Move one of them.",
        )
        allowed = self._hours_between(runs.setup_start, runs.start)
        self._flag(
            self._is_open & (allowed < self.setup_hours - HOUR_TOLERANCE),
            "setup_start",
            lambda i: (
                f"has {figure(allowed[i])} h for a setup of {figure(self.setup_hours[i])} h. Begin the setup earlier."
            ),
        )
        early = -(runs.start if shop.plan.sets_up_before_start else np.minimum(runs.setup_start, runs.start))
        self._flag(
            early > HOUR_TOLERANCE,
            "start",
            lambda i: f"begins {figure(early[i])} h before the plan does. Move it later.",
        )
        limit = "cycle" if shop.horizon is None else "horizon"
        self._flag(
            runs.end > span + HOUR_TOLERANCE,
            "end",
            lambda i: f"ends {figure(runs.end[i] - span)} h after the {limit}. Move it earlier, or shorten it.",
        )
        if self._downtime:
            starts, ends = np.array([*self._downtime, (np.inf, np.inf)]).T
            stop = np.searchsorted(ends, runs.setup_start + HOUR_TOLERANCE, side="right")
            self._flag(
                self._is_open & (runs.end > starts[stop] + HOUR_TOLERANCE),
                "start",
                lambda i: f"runs into the downtime from {shop.plan.when(starts[stop[i]], 'start')}. Move or split it.",
            )

    def _check_unbroken(self, may_not_pause: NDArray[np.bool_]) -> None:
        shop, runs = self._shop, self._runs
        stops = (self._pauses or Pauses(())).first_interruption(runs.start, runs.end, shop.plant_breaks)
        self._flag(
            self._is_open & may_not_pause & np.isfinite(stops),
            "start",
            lambda i: (
                f"may not pause, but work stops at {shop.plan.when(stops[i])}. "
                "Move it to where it fits in one stretch, or split it."
            ),
        )

    def _check_lots(self) -> None:
        runs, quantity = self._runs, self._runs.quantity
        part_load = self._shop.plan.allows_part_load
        self._flag(
            ~((runs.load > 0) & (runs.load <= 1 + 1e-9)) if part_load else runs.load != 1,
            "load",
            lambda i: f"has a load of {figure(runs.load[i])}. Use {'more than 0, up to ' * part_load}1.",
        )
        self._flag(
            self._is_open & ~((quantity > 0) & (np.abs(self._worked - self._run_hours) <= HOUR_TOLERANCE)),
            "quantity",
            lambda i: (
                f"states {figure(quantity[i])}, {self._misfit(i)}. Correct the quantity or the end, or delete the run."
            ),
        )
        self._flag(
            self._is_new & (quantity > self._max_lot * (1 + 1e-12) + 1e-6),
            "quantity",
            lambda i: f"makes {figure(quantity[i])}, over the largest lot of {figure(self._max_lot[i])}. Split it.",
        )
        multiples = np.divide(quantity, self._multiple, out=np.zeros(len(quantity)), where=self._multiple > 0)
        self._flag(
            self._is_new & (np.abs(multiples - np.round(multiples)) > 1e-6 + 1e-12 * multiples),
            "quantity",
            lambda i: f"makes {figure(quantity[i])}, which is no {multiple_text(self._multiple[i])}. Round it.",
        )
        # Runs that share a setup count as one lot.
        leads = np.append(True, ~self._carries_on[1:])
        lot = np.cumsum(leads) - 1
        totals = np.bincount(lot, quantity)
        totals[0] += self._shop.campaign_before(self._machine, self._names[runs.product[0]])
        self.campaigns = together = totals[lot]
        can_grow = np.bincount(lot, self._is_open if self._machine in self._shop.keeps_setup else self._is_new) > 0
        self._flag(
            leads & can_grow[lot] & (together < self._min_lot * (1 - 1e-9)),
            "quantity",
            lambda i: (
                f"makes {figure(together[i])}, under the minimum lot of {figure(self._min_lot[i])}. "
                "Enlarge or merge it."
            ),
        )

    def _misfit(self, index: int) -> str:
        worked = self._worked[index]
        if self._is_batch[index]:
            return f"which takes {figure(self._run_hours[index])} h in batches, but works for {figure(worked)} h"
        return f"but makes {figure(worked * self._rate[index])} in its time"

    def _flag(self, broken: NDArray[np.bool_], column: str, problem: Callable[[int], str]) -> None:
        culprits = broken.nonzero()[0].tolist()
        self.violations += len(culprits)
        for count, index in enumerate(culprits[:_MOST_FINDINGS_A_RULE], 1):
            start = float(self._runs.start[index])
            run = (
                f"{self._names[self._runs.product[index]]} on {self._machine} at {self._shop.plan.when(start, 'start')}"
            )
            rest = len(culprits) - count if count == _MOST_FINDINGS_A_RULE else 0
            more = f" The same holds for {counted(rest, 'later run')}." if rest else ""
            place = Place("runs", int(self._runs.row[index]), column)
            self.findings.append(Finding("error", f"{run} {problem(index)}{more}", place, start))

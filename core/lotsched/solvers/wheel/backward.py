"""A horizon planned backward from the closing stock (Kono, 5.1.2 and 5.2.2).

The last run of a period ends R hours before the period does: the stop lag. Going back run by run, each lot covers the
demand from when it can be used until the product's next lot can, and each gap is the setup plus the idle hours. That
is the paper's E x(k) = F x(k+1) + D u without the matrices. R is set so that the first run starts with the period,
and the stock that the period opens with is what the one before it must leave.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lotsched.plan import Finding, Place, refusal
from lotsched.plan.wording import counted, figure, percent
from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.budget import Budget
from lotsched.solvers.wheel.layout import Layout, refuse_too_many, stock_to_close_with
from lotsched.solvers.wheel.line import Line

_CYCLES = Place("settings", None, "cycles")
_TOLERANCE = 1e-9
_MOST_COUNTS_TRIED = 40


class Backward(NamedTuple):
    """`is_as_asked` unless a count was left untried, or lots were raised to their least."""

    layout: Layout | None
    findings: tuple[Finding, ...]
    is_as_asked: bool


def lay_backward(periods: Sequence[tuple[Line, Indices]], budget: Budget) -> Backward:
    """Takes the line and order of each period that has demand."""
    plan = periods[0][0].plan
    wanted = [plan.settings.cycles or _balanced_count(line, order) for line, order in periods]
    refuse_too_many(sum(count * line.size for count, (line, _) in zip(wanted, periods, strict=True)), "cycles")
    leave, parts, findings, is_as_asked = stock_to_close_with(plan), [], [], True
    following = Layout.joined([])
    for (line, order), count in zip(reversed(periods), reversed(wanted), strict=True):
        period = _Period(line, order, leave[line.rows], following)
        most = period.most_cycles(math.ceil(count))
        # A period that is too short for any cycle is left to the stock from the one before it.
        is_left_out = not most and not plan.settings.cycles and line is not periods[0][0]
        if most < (plan.settings.cycles or 1) and not is_left_out:
            return Backward(None, (period.misfit(math.ceil(count), most),), True)
        counts = [most] if plan.settings.cycles or is_left_out else _nearest_counts(count, most, period)
        part, cycles, is_plain = period.first_within_limits(counts, budget)
        if not is_plain:
            is_as_asked = False
            message = (
                f"Up to {plan.when(line.end)}, the backward method gives lots outside their limits. Lots that were too "
                "small are raised, which leaves extra stock. Try another number of cycles, or widen the limits."
            )
            findings.append(Finding("warning", message, _CYCLES, line.start))
        if not plan.settings.cycles:
            message = f"Planned {counted(cycles, 'cycle')} up to {plan.when(line.end)}. Enter a number to change that."
            findings.append(Finding("info", message, _CYCLES, line.start))
        leave = leave - np.bincount(part.rows, part.lots, len(leave))
        leave[line.rows] = np.maximum(leave[line.rows] + line.demand * period.hours, period.opening_for(part))
        parts.append(part)
        following = part if len(part.rows) else following
    return Backward(Layout.joined(reversed(parts)), tuple(reversed(findings)), is_as_asked)


def _balanced_count(line: Line, order: Indices) -> float:
    cycle = max(line.setup_limit(order), line.shortest_by_lots)
    if cycle in (0, math.inf):
        cause = f"Demand needs {percent(line.load)} of the machine" if cycle else "There is no setup or idle time"
        raise refusal(f"{cause}, so there is no balanced cycle to go by. Enter the cycles per period.", _CYCLES)
    return line.hours / cycle


def _nearest_counts(count: float, most: int, period: "_Period") -> Iterator[int]:
    """Those that fit, given that `most` does."""
    nearest = min(most, max(1, round(count)))
    around = range(max(1, nearest - _MOST_COUNTS_TRIED), nearest + _MOST_COUNTS_TRIED * (most >= count) + 1)
    ranked = sorted(around, key=lambda cycles: abs(cycles - count))[:_MOST_COUNTS_TRIED]
    return (cycles for cycles in ranked if cycles <= most or period.fits(cycles))


class _Period:
    def __init__(self, line: Line, order: Indices, leave: Floats, following: Layout) -> None:
        self.line, self.order, self.hours = line, order, line.hours
        self._gaps = line.least_gaps(order)
        self._covered = (line.travel - leave / line.demand).tolist()
        self._least_lag = 0.0
        if len(following.rows):
            setup = line.setups.hours[line.rows[order[-1]], following.rows[0]]
            self._least_lag = max(0.0, float(line.end + setup - following.starts[0]))

    def _sweep(self, cycles: int, lag: float, raises_lots: bool = False) -> tuple[float, list[float], list[float]]:
        """The hours that the runs span with the lag; and last run first, their starts before the end, and hours."""
        line, order = self.line, self.order
        # A product that is used faster than it is made cannot be used as it is made.
        as_made = ~line.waits_for_end & (line.carrier == np.arange(line.size)) & (line.share < 1)
        factor = line.share / np.where(as_made, 1 - line.share, 1)
        columns = (factor, as_made, line.carrier, line.waits_for_end, line.min_lot / line.rate * raises_lots)
        runs = list(zip(order.tolist(), self._gaps.tolist(), *(c[order].tolist() for c in columns), strict=True))[::-1]
        covered, began, ended = self._covered.copy(), [0.0] * line.size, [0.0] * line.size
        starts, lengths, clock, start = [], [], lag, lag
        for _ in range(cycles):
            for product, gap, share, is_used_as_made, carrier, waits_for_end, least in runs:
                ended[product] = began[product] = clock
                supply = ended[carrier] if waits_for_end else began[carrier]
                hours = share * (supply - covered[product])
                if hours > 0:
                    hours = max(hours, least)
                    covered[product] = supply + hours if is_used_as_made else supply
                else:
                    hours = 0.0
                began[product] = start = clock + hours
                starts.append(start)
                lengths.append(hours)
                clock = start + gap
            if start > 1e30:
                break
        return start, starts, lengths

    def fits(self, cycles: int, raises_lots: bool = False) -> bool:
        return self._sweep(cycles, self._least_lag, raises_lots)[0] <= self.hours + _TOLERANCE

    def most_cycles(self, limit: int) -> int:
        """The most cycles that fit, up to a limit."""
        fitting, failing, step = 0, limit + 1, 1
        while failing - fitting > 1:
            trial = max(failing - step, (fitting + failing) // 2)
            fitting, failing = (trial, failing) if self.fits(trial) else (fitting, trial)
            step *= 4
        return fitting

    def misfit(self, cycles: int, most: int) -> Finding:
        line = self.line
        needed = self._sweep(cycles if most else 1, self._least_lag)[0]
        remedy = (
            f"Plan {counted(most, 'cycle')} or fewer." if most else "Lower the closing stock, or lengthen the plan."
        )
        message = (
            f"From {line.plan.when(line.start, 'start')} to {line.plan.when(line.end)} there are {figure(self.hours)} "
            f"h, and {counted(cycles if most else 1, 'cycle')} would take {figure(needed)} h. {remedy}"
        )
        return Finding("error", message, _CYCLES if most else Place("settings", None, "horizon_hours"), line.start)

    def first_within_limits(self, counts: Iterable[int], budget: Budget) -> tuple[Layout, int, bool]:
        """The runs and count of the first count that keeps the lot limits; failing that, with small lots raised."""
        tried: list[tuple[Layout, int]] = []
        for cycles in counts:
            tried.append((part := self._laid(cycles, False), cycles))
            if self._keeps_limits(part):
                return part, cycles, True
            if budget.is_spent:
                break
        for _, cycles in tried:
            if self.fits(cycles, True) and self._keeps_limits(part := self._laid(cycles, True)):
                return part, cycles, False
            if budget.is_spent:
                break
        return *tried[0], False

    def _keeps_limits(self, part: Layout) -> bool:
        products = np.searchsorted(self.line.rows, part.rows)
        least, most = self.line.min_lot[products], self.line.max_lot[products]
        return bool(((part.lots >= least * (1 - 1e-10)) & (part.lots <= most * (1 + 1e-10))).all())

    def _laid(self, cycles: int, raises_lots: bool) -> Layout:
        """The span is piecewise linear in the lag, and mostly linear, so false position takes a step or a few."""
        short, long = self._least_lag, self.hours
        best = self._sweep(cycles, short, raises_lots)
        long_span = self._sweep(cycles, long, raises_lots)[0]
        for step in range(120):
            if self.hours - best[0] <= _TOLERANCE * max(1, self.hours / 1000) or long_span <= best[0]:
                break
            share = 0.5 if step % 2 else (self.hours - best[0]) / (long_span - best[0])
            lag = short + share * (long - short)
            trial = self._sweep(cycles, lag, raises_lots)
            if trial[0] <= self.hours + _TOLERANCE * max(1, self.hours / 1000):
                short, best = lag, trial
            else:
                long, long_span = lag, trial[0]
        line, products = self.line, np.tile(self.order, cycles)
        starts, hours = np.maximum(line.end - np.array(best[1][::-1]), line.start), np.array(best[2][::-1])
        kept = hours > 1e-8
        return self._with_room(Layout(line.rows[products][kept], starts[kept], (hours * line.rate[products])[kept]))

    def _with_room(self, part: Layout) -> Layout:
        """Leaving out a run that is not needed can lengthen a changeover, which moves the later runs on."""
        if not self.line.setups.depend_on_order or not len(part.rows):
            return part
        hours = part.lots / self.line.rate[np.searchsorted(self.line.rows, part.rows)]
        setups = self.line.setups.hours_along(part.rows)
        packed = np.cumsum(hours + setups) - hours
        return part._replace(starts=packed + np.maximum.accumulate(part.starts - packed))

    def opening_for(self, part: Layout) -> Floats:
        """The stock that lasts until each product's first lot can be used, or all the period if it has none."""
        line = self.line
        products, first = np.unique(np.searchsorted(line.rows, part.rows), return_index=True)
        starts, ends = np.full((2, line.size), line.end)
        starts[products] = part.starts[first]
        ends[products] = part.starts[first] + part.lots[first] / line.rate[products]
        supply = np.where(line.waits_for_end, ends[line.carrier], starts[line.carrier]) + line.travel
        return np.asarray(line.demand * (np.minimum(supply, line.end) - line.start))

"""Sizes and times a list of slots, and says how good that is."""

from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.wheel.budget import Budget
from lotsched.solvers.wheel.layout import Layout, latest_starts
from lotsched.solvers.wheel.line import Flags
from lotsched.solvers.wheel.stock.needs import Needs
from lotsched.solvers.wheel.stock.sizing import Sized, Sizing
from lotsched.solvers.wheel.stock.slots import Slots

_TOLERANCE = 1e-7
# A moment that is put off goes this share of the time between runs further, so that the growth comes to an end.
_OVERSHOOT = 5e-4
_MOST_TRANSPORT_CHANGES = 4


class Score(NamedTuple):
    """Less is better, and each outranks those after it. All but the cost are 0 if all goes well."""

    hours_short: float
    share_over_cap: float
    hours_under_safety: float
    idle_hours_lost: float
    cost: float

    @property
    def keeps_rules(self) -> bool:
        return not (self.hours_short or self.share_over_cap)

    @property
    def is_clean(self) -> bool:
        return not any(self[:-1])


class Rollout(NamedTuple):
    """`slots` are those that run, with the moments at which they do take over."""

    score: Score
    slots: Slots
    keeps_idle: bool
    layout: Layout


def rolled_out(needs: Needs, slots: Slots, keeps_idle: bool, budget: Budget, steps: int, goes_on: bool) -> Rollout:
    """Lots grow in so many `steps` to last until late runs. That ends at a sure shortage, unless it `goes_on`."""
    for changes_left in range(_MOST_TRANSPORT_CHANGES, -1, -1):
        sizing, moment = Sizing(needs, slots, keeps_idle), slots.moment.copy()
        runs = sizing.sized(moment)
        for _ in range(steps):
            arrivals = np.minimum(runs.arrivals(runs.earliest, needs), needs.horizon)
            behind = arrivals > moment[runs.slots] + _TOLERANCE / 10
            if not behind.any() or runs.earliest[-1] + runs.hours[-1] > needs.horizon + _TOLERANCE:
                break
            if budget.out_of_time or (not goes_on and _opens_short(needs, runs, arrivals)):
                break
            moment[runs.slots[behind]] = arrivals[behind] + _OVERSHOOT * needs.horizon / len(arrivals)
            runs = sizing.sized(moment)
        starts = _starts(needs, runs)
        wrong = _travels_later(needs, runs, slots, starts)
        if not wrong.any() or not changes_left:
            break
        period = slots.period.copy()
        period[runs.slots[wrong]] = needs.period_at(starts[wrong])
        slots = slots._replace(period=period)
    score = _score(needs, runs, starts, int(wrong.sum()))
    return Rollout(
        score, slots._replace(moment=moment).take(runs.slots), keeps_idle, Layout(runs.rows, starts, runs.lots)
    )


def _opens_short(needs: Needs, runs: Sized, arrivals: Floats) -> bool:
    """A product's very first slot comes too late, which larger lots only make worse."""
    rows = runs.rows[runs.is_first]
    return bool((needs.used_by(rows, arrivals[runs.is_first] - _TOLERANCE) > needs.opening[rows]).any())


def _starts(needs: Needs, runs: Sized) -> Floats:
    """As late as the safety stock and idle hours allow. Both give way where that would be before the earliest start."""
    due = _due(needs, runs, runs.before - needs.safety[runs.rows]) - needs.travel[runs.rows]
    hours = np.append(runs.hours, 0)
    latest = needs.horizon - hours
    np.minimum.at(latest, runs.ride, due - hours[runs.ride] * runs.waits_for_end)
    return np.maximum(latest_starts(latest[:-1], runs.hours, runs.setups + runs.idle), runs.earliest)


def _due(needs: Needs, runs: Sized, before: Floats) -> Floats:
    """When each lot must begin to arrive: as the stock before it ends, or sooner if it comes slower than it is used."""
    due, takes = needs.lasts_until(runs.rows, before), np.append(runs.hours, 0)[runs.ride] * ~runs.waits_for_end
    slow = np.flatnonzero(runs.lots < needs.peak_demand[runs.rows] * takes)
    if len(slow):
        rows, lots = runs.rows[slow], runs.lots[slow]
        shares = (needs.used[rows] - before[slow, None]) / lots[:, None]
        at_edges = np.where((shares > 1e-9) & (shares < 1 + 1e-9), needs.edges - shares * takes[slow, None], np.inf)
        at_end = needs.lasts_until(rows, before[slow] + lots) - takes[slow]
        due[slow] = np.minimum(due[slow], np.minimum(at_edges.min(axis=1), at_end))
    return due


def _travels_later(needs: Needs, runs: Sized, slots: Slots, starts: Floats) -> Flags:
    """The runs that have come to start in a period whose transport may be slower than was reckoned with."""
    period, reckoned = needs.period_at(starts), needs.carrier[runs.rows, slots.period[runs.slots]]
    carrier, waits = needs.carrier[runs.rows, period], needs.waits_for_end[runs.rows, period]
    return np.where(carrier == reckoned, waits & ~runs.waits_for_end, carrier != runs.rows)


def _score(needs: Needs, runs: Sized, starts: Floats, misjudged: int) -> Score:
    rows, everyone, horizon = runs.rows, np.arange(needs.size), needs.horizon
    ends, arrivals = starts + runs.hours, np.minimum(runs.arrivals(starts, needs), horizon)
    has = needs.opening + np.bincount(rows, runs.lots, needs.size)

    def hours_under(floor: Floats) -> float:
        late = np.append(
            arrivals - _due(needs, runs, runs.before - floor[rows]), horizon - needs.lasts_until(everyone, has - floor)
        )
        return float(late[late > _TOLERANCE].sum())

    unmade = np.maximum(needs.total + needs.closing - has * (1 + 1e-8), 0) / needs.rate
    short = hours_under(0 * has) + float(unmade.sum()) + max(ends.max(initial=0) - horizon, 0) + misjudged
    over = 0.0
    if cap := needs.plan.settings.max_stock_value:
        used = np.interp(ends, needs.edges, needs.value @ needs.used)
        peak = needs.value @ needs.opening + (np.cumsum(needs.value[rows] * runs.lots) - used).max(initial=0)
        over = max(peak / cap - 1, 0)
    idle_lost = np.maximum((runs.setups + runs.idle - starts)[1:] + ends[:-1], 0).sum()
    held = float((needs.holding[rows] * runs.lots) @ np.maximum(horizon - (starts + ends) / 2, 0))
    troubles = (short, over, hours_under(needs.safety) if needs.safety.any() else 0.0, idle_lost)
    short, over, under, idle_lost = (float(value) if value > 5 * _TOLERANCE else 0.0 for value in troubles)
    cost = needs.setups.cost_along(rows) + held + needs.cost_without_runs
    return Score(short, round(over, 7), round(under, 4), round(idle_lost, 4), cost)

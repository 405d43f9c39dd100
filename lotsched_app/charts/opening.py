"""The stretch of time on which the Gantt chart opens."""

import numpy as np

from lotsched.plan.working_time import Span
from lotsched_app.charts.bars import Bars
from lotsched_app.charts.days import next_days

_DAY_COUNTS = (5, 3, 2, 1)
# Three bars in four should take this share of the chart's width, which holds a short name on a laptop.
_LEAST_SHARE, _NARROW_QUANTILE = 0.055, 0.25
# A plan that is little longer than the days chosen is shown whole.
_NEARLY_ALL = 0.8


def opening_hours(bars: Bars, now: float) -> Span | None:
    """As many of the next days as leave most bars room for a name, from the first with work. None for all."""
    plan, horizon, runs = bars.result.plan, bars.shop.horizon, bars.result.runs
    starts, ends = np.array([(run.start, run.end) for run in runs if run.end > now]).reshape(-1, 2).T
    if horizon is None or not len(starts) or (plan.SHARES_LOAD and not plan.clock):
        return None
    # With no calendar the hours need not be hours at all, so days are a help only where all is too dense to read.
    if not plan.clock and np.quantile(ends - starts, _NARROW_QUANTILE) >= _LEAST_SHARE / 2 * horizon:
        return None
    if starts.min() >= next_days(plan, now, 2)[1]:
        now = float(starts.min())
    for days in _DAY_COUNTS:
        first, last = next_days(plan, now, days)
        lengths = (ends - starts)[starts < last]
        if not len(lengths) or np.quantile(lengths, _NARROW_QUANTILE) >= _LEAST_SHARE * (last - first):
            break
    if not plan.clock:
        last = max(last, first + float(np.quantile(ends - starts, _NARROW_QUANTILE)) / _LEAST_SHARE / 2)
    return None if min(last, horizon) - first >= _NEARLY_ALL * horizon else (first, last)

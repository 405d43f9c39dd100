"""Pauses suspend a setup or a run, which then carries on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lotsched.plan import HOUR_TOLERANCE
from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices


class Spans(NamedTuple):
    """Spans of time, each with the position of what it belongs to."""

    owner: Indices
    start: Floats
    end: Floats


class Pauses:
    """One machine's pauses, in order and apart. Its *net hour* is the plan's hour less the pauses so far."""

    def __init__(self, pauses: Sequence[tuple[float, float]]) -> None:
        self._starts, self._ends = np.array(pauses, dtype=np.float64).reshape(-1, 2).T
        self._paused = np.append(0.0, np.cumsum(self._ends - self._starts))
        self._net_starts = np.append(self._starts - self._paused[:-1], np.inf)

    def net(self, hours: ArrayLike) -> Floats:
        hours = np.asarray(hours, dtype=np.float64)
        if not len(self._starts):
            return hours
        over = self._ends.searchsorted(hours, side="right")
        return np.asarray(np.minimum(hours - self._paused[over], self._net_starts[over]))

    def hours_between(self, starts: ArrayLike, ends: ArrayLike) -> Floats:
        """The hours that lie outside the pauses."""
        return self.net(ends) - self.net(starts)

    def start_at(self, net_hours: ArrayLike) -> Floats:
        """When work begins at a net hour: after a pause that lies there."""
        over = self._net_starts[:-1].searchsorted(np.add(net_hours, HOUR_TOLERANCE / 2), side="right")
        return np.asarray(net_hours + self._paused[over])

    def end_at(self, net_hours: ArrayLike) -> Floats:
        """When work ends at a net hour: before a pause that lies there."""
        over = self._net_starts.searchsorted(np.subtract(net_hours, HOUR_TOLERANCE / 2))
        return np.asarray(net_hours + self._paused[over])

    def after(self, start: float, hours: float) -> float:
        """When so many hours of work from `start` are done."""
        return max(start, float(self.end_at(self.net(start) + hours)))

    def before(self, end: float, hours: float) -> float:
        """The latest start that leaves so many hours of work until `end`."""
        return min(end, float(self.start_at(self.net(end) - hours)))

    def resumed(self, hour: float) -> float:
        """The hour itself, or the end of the pause that it lies in."""
        latest = int(self._starts.searchsorted(hour + HOUR_TOLERANCE / 2, side="right")) - 1
        return max(hour, float(self._ends[latest])) if latest >= 0 else hour

    def spans(self, starts: Floats, ends: Floats) -> Spans:
        """The parts of each span that lie outside the pauses. `owner` is a position in `starts`."""
        first = self._ends.searchsorted(starts, side="right")
        counts = np.maximum(self._starts.searchsorted(ends) - first, 0) + 1
        owner = np.arange(len(starts)).repeat(counts)
        stretch = np.arange(len(owner)) + (first + counts - counts.cumsum())[owner]
        begins = np.maximum(starts[owner], np.append(-np.inf, self._ends)[stretch])
        stops = np.minimum(ends[owner], np.append(self._starts, np.inf)[stretch])
        lasts = stops > begins
        return Spans(owner[lasts], begins[lasts], stops[lasts])

    def first_interruption(self, starts: ArrayLike, ends: ArrayLike, breaks: Sequence[float]) -> Floats:
        """When a pause or a break in the plan's clock first parts the work of each span; infinity if none does."""
        stops = np.append(np.union1d(self._starts, breaks), np.inf)
        net_stops = np.append(self.net(stops[:-1]), np.inf)
        following = net_stops.searchsorted(self.net(starts) + HOUR_TOLERANCE, side="right")
        return np.where(net_stops[following] < self.net(ends) - HOUR_TOLERANCE, stops[following], np.inf)

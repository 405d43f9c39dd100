"""Running totals over time, built from steps and ramps."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
_INSTANT = 1e-9


class Flow(NamedTuple):
    """Quantities that each come in evenly between a start and an end, or at once where those are equal."""

    starts: Floats
    ends: Floats
    quantities: Floats

    @staticmethod
    def of(starts: ArrayLike, ends: ArrayLike, quantities: ArrayLike) -> "Flow":
        return Flow(*(np.atleast_1d(np.asarray(values, dtype=np.float64)) for values in (starts, ends, quantities)))

    def times(self, factor: float) -> "Flow":
        return Flow(self.starts, self.ends, self.quantities * factor)


class Curve(NamedTuple):
    """A level over time: straight between `hours`, where it may jump from `before` to `after`."""

    hours: Floats
    before: Floats
    after: Floats

    @staticmethod
    def total(flows: Iterable[Flow], first: float, last: float) -> "Curve":
        """The sum of the flows so far, from hour `first` to hour `last`."""
        bounds = Flow.of([first, last], [first, last], [0, 0])
        starts, ends, quantities = (np.concatenate(column) for column in zip(bounds, *flows, strict=True))
        ramp = ends - starts >= _INSTANT
        hours, slot = np.unique(np.concatenate([starts, ends[ramp]]), return_inverse=True)
        opens, closes, size = slot[: len(starts)], slot[len(starts) :], len(hours)
        speeds = quantities[ramp] / (ends - starts)[ramp]
        slopes = np.cumsum(np.bincount(opens[ramp], speeds, size) - np.bincount(closes, speeds, size))
        jumps = np.bincount(opens[~ramp], quantities[~ramp], size).astype(np.float64)
        after = np.cumsum(jumps + np.concatenate([[0.0], slopes[:-1] * np.diff(hours)]))
        kept = (hours >= first) & (hours <= last)
        return Curve(hours[kept], (after - jumps)[kept], after[kept])

    def raised(self, amount: float) -> "Curve":
        return Curve(self.hours, self.before + amount, self.after + amount)

    def at(self, hours: ArrayLike) -> Floats:
        """The level just after each hour. Outside the curve, the level at its nearer end."""
        wanted = np.clip(hours, self.hours[0], self.hours[-1])
        left = np.searchsorted(self.hours, wanted, side="right") - 1
        right = np.minimum(left + 1, len(self.hours) - 1)
        share = (wanted - self.hours[left]) / np.maximum(self.hours[right] - self.hours[left], 1e-300)
        return np.asarray(self.after[left] + share * (self.before[right] - self.after[left]))

    def settled_at(self, hours: Floats, grace: float) -> Floats:
        """Like `at`, but a jump up to `grace` after an hour counts as being at that hour."""
        latest = self.hours[np.maximum(np.searchsorted(self.hours, hours + grace, side="right") - 1, 0)]
        return self.at(np.maximum(hours, latest))

    def line(self) -> tuple[Floats, Floats]:
        """Points to draw: hours and levels, with an hour twice where the level jumps."""
        kept = np.column_stack([self.before != self.after, np.ones(len(self.hours), dtype=bool)]).ravel()
        return np.repeat(self.hours, 2)[kept], np.column_stack([self.before, self.after]).ravel()[kept]

    def area(self) -> float:
        return float(np.diff(self.hours) @ (self.after[:-1] + self.before[1:]) / 2)

    def area_below_zero(self) -> float:
        low = np.minimum(self.after[:-1], self.before[1:])
        under = low < 0
        low, high = low[under], np.maximum(self.after[:-1], self.before[1:])[under]
        share = np.divide(-low, high - low, out=np.ones(len(low)), where=high > 0)
        return float((np.diff(self.hours)[under] * share) @ -(low + np.minimum(high, 0)) / 2)

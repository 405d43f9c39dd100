"""Running totals over time, built from steps and ramps."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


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

    def raised(self, amount: float) -> "Curve":
        return Curve(self.hours, self.before + amount, self.after + amount)

    def at(self, hours: ArrayLike) -> Floats:
        """The level just after each hour. Outside the curve, the level at its nearer end."""
        wanted = np.minimum(np.maximum(hours, self.hours[0]), self.hours[-1])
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
        return float(area_below_zero(self.after[:-1], self.before[1:], np.diff(self.hours)).sum())


def area_below_zero(left: Floats, right: Floats, widths: Floats) -> Floats:
    """For each straight piece, given the levels at its two ends."""
    low, high = np.minimum(np.minimum(left, right), 0), np.maximum(left, right)
    share = np.divide(-low, high - low, out=np.ones(len(low)), where=high > 0)
    return np.asarray(widths * share * -(low + np.minimum(high, 0)) / 2)

"""Running totals over time, built from steps and ramps."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lotsched.plan import HOUR_TOLERANCE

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

    def negated(self) -> "Curve":
        return Curve(self.hours, -self.before, -self.after)

    def below_zero(self) -> "Curve":
        """The curve where it is below 0, and 0 elsewhere."""
        left, right = self.after[:-1], self.before[1:]
        crosses = np.flatnonzero(left * right < 0)
        zeros = self.hours[crosses] + np.diff(self.hours)[crosses] * left[crosses] / (left - right)[crosses]
        levels = (np.insert(np.minimum(side, 0.0), crosses + 1, 0.0) for side in (self.before, self.after))
        return Curve(np.insert(self.hours, crosses + 1, zeros), *levels)

    def as_flow(self) -> Flow:
        """The jumps and ramps that add up to the curve."""
        jumps = self.after - np.append(0.0, self.before[1:])
        changes = np.append(jumps, self.before[1:] - self.after[:-1])
        moves = changes != 0
        starts, ends = np.append(self.hours, self.hours[:-1]), np.append(self.hours, self.hours[1:])
        return Flow(starts[moves], ends[moves], changes[moves])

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


class Excess(NamedTuple):
    """A limit is passed from hour `first` to hour `last`: by `amount` at most, in the piece that begins at `worst`."""

    first: float
    last: float
    worst: float
    amount: float


def excesses(curve: Curve, rounding: float) -> tuple[Excess, ...]:
    """Each time that a curve lies above 0 by more than rounding, and for more than an instant."""
    lasts = np.diff(curve.hours) > HOUR_TOLERANCE
    starts, ends, left, right = (
        side[lasts] for side in (curve.hours[:-1], curve.hours[1:], curve.after[:-1], curve.before[1:])
    )
    highest = np.maximum(left, right)
    over = highest > rounding
    if not over.any():
        return ()
    goes_on = (right[:-1] > rounding) & (left[1:] > rounding)
    zeros = starts + (ends - starts) * np.clip(left / np.where(left == right, 1.0, left - right), 0, 1)
    begins, stops = np.where(left > rounding, starts, zeros), np.where(right > rounding, ends, zeros)
    firsts, finals = (
        np.flatnonzero(over & ~np.append(False, goes_on)),
        np.flatnonzero(over & ~np.append(goes_on, False)),
    )
    found = []
    for first, final in zip(firsts.tolist(), finals.tolist(), strict=True):
        worst = first + int(highest[first : final + 1].argmax())
        found.append(Excess(float(begins[first]), float(stops[final]), float(starts[worst]), float(highest[worst])))
    return tuple(found)


def area_below_zero(left: Floats, right: Floats, widths: Floats) -> Floats:
    """For each straight piece, given the levels at its two ends."""
    low, high = np.minimum(np.minimum(left, right), 0), np.maximum(left, right)
    share = np.divide(-low, high - low, out=np.ones(len(low)), where=high > 0)
    return np.asarray(widths * share * -(low + np.minimum(high, 0)) / 2)

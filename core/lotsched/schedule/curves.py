"""Many curves in one set of arrays, since a call to numpy for each of thousands of products would take seconds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lotsched.schedule.curve import Curve, Floats, Flow, area_below_zero
from lotsched.schedule.run_columns import Indices

_INSTANT = 1e-9


@dataclass(frozen=True)
class Groups:
    """Cuts an array into stretches. `owner` gives each element's group, and `edges` where each group begins."""

    owner: Indices
    edges: Indices

    @staticmethod
    def of(owner: Indices, count: int) -> "Groups":
        """`owner` must not fall."""
        return Groups(owner, owner.searchsorted(np.arange(count + 1)))

    @property
    def lasts(self) -> Indices:
        return self.edges[1:] - 1

    def doubled(self) -> "Groups":
        return Groups(self.owner.repeat(2), 2 * self.edges)

    def accumulate(self, step: np.ufunc, values: Floats, *, backwards: bool = False) -> Floats:
        """Starts afresh in each group, so that a large one costs a small one no digits."""
        result, direction = np.empty(len(values)), -1 if backwards else 1
        for low, high in pairwise(self.edges.tolist()):
            step.accumulate(values[low:high][::direction], out=result[low:high][::direction])
        return result

    def sums(self, values: Floats) -> Floats:
        return np.bincount(self.owner, values, len(self.edges) - 1).astype(np.float64)

    def first_at_least(self, rising: Floats, owner: Indices, wanted: Floats) -> Indices:
        """For each wanted value, the first place in its owner's group that reaches it, or else the group's last."""
        return np.minimum(_keys(self.owner, rising).searchsorted(_keys(owner, wanted)), self.lasts[owner])


@dataclass(frozen=True)
class Curves:
    """The points of several `Curve`s, one curve after another."""

    groups: Groups
    hours: Floats
    before: Floats
    after: Floats

    @staticmethod
    def totals(flows: Sequence[Sequence[Flow]], marks: Sequence[float]) -> "Curves":
        """For each list of flows, their sum so far. Each curve has a point at each mark, and spans just the marks."""
        empty = Flow.of(marks, marks, [0] * len(marks))
        parts = [flow for own in flows for flow in (empty, *own)]
        starts, ends, quantities = (np.concatenate(column) for column in zip(*parts, strict=True))
        sizes = [len(marks) + sum([len(flow.starts) for flow in own]) for own in flows]
        owner, ramp = np.arange(len(flows)).repeat(sizes), ends - starts >= _INSTANT
        points, slot = np.unique(
            np.concatenate([_keys(owner, starts), _keys(owner[ramp], ends[ramp])]), return_inverse=True
        )
        groups, hours = Groups.of(points.real.astype(np.intp), len(flows)), points.imag
        opens, closes, size = slot[: len(starts)], slot[len(starts) :], len(hours)
        speeds = quantities[ramp] / (ends - starts)[ramp]
        bends = np.bincount(opens[ramp], speeds, size) - np.bincount(closes, speeds, size)
        slopes = groups.accumulate(np.add, bends.astype(np.float64))
        slopes[groups.lasts] = 0
        jumps = np.bincount(opens[~ramp], quantities[~ramp], size)
        after = groups.accumulate(np.add, jumps + np.append(0.0, slopes[:-1] * np.diff(hours)))
        kept = (hours >= min(marks)) & (hours <= max(marks))
        return Curves(Groups.of(groups.owner[kept], len(flows)), hours[kept], (after - jumps)[kept], after[kept])

    def raised(self, amounts: ArrayLike) -> "Curves":
        lift = np.asarray(amounts)[self.groups.owner]
        return replace(self, before=self.before + lift, after=self.after + lift)

    def apart(self) -> list[Curve]:
        """Copies, so that a curve that is kept does not keep all the others in memory."""
        return [
            Curve(self.hours[low:high].copy(), self.before[low:high].copy(), self.after[low:high].copy())
            for low, high in pairwise(self.groups.edges.tolist())
        ]

    def at(self, owner: Indices, hours: Floats) -> Floats:
        """The level of each owner's curve just after an hour. Outside the curve, the level at its nearer end."""
        wanted = np.clip(hours, self.hours[0], self.hours[-1])
        right = self.groups.first_at_least(self.hours, owner, wanted)
        is_point = self.hours[right] == wanted
        left = right - ~is_point
        share = (wanted - self.hours[left]) / np.where(is_point, 1.0, self.hours[right] - self.hours[left])
        return np.asarray(self.after[left] + share * (self.before[right] - self.after[left]))

    def levels(self) -> Floats:
        """Each point's level before and after, to go with `groups.doubled()`."""
        return np.column_stack([self.before, self.after]).ravel()

    def widths(self, until: float) -> Floats:
        """The hours from each point to the next of its curve. `until` must be one of the marks."""
        widths = np.append(np.diff(np.minimum(self.hours, until)), 0.0)
        widths[self.groups.lasts] = 0
        return widths

    def areas(self, until: float) -> Floats:
        return self.groups.sums(self.widths(until) * (self.after + np.roll(self.before, -1)) / 2)

    def areas_below_zero(self, until: float) -> Floats:
        return self.groups.sums(area_below_zero(self.after, np.roll(self.before, -1), self.widths(until)))


def total_of(flows: Sequence[Flow], first: float, last: float) -> Curve:
    """The sum of the flows so far, from hour `first` to hour `last`."""
    return Curves.totals([flows], (first, last)).apart()[0]


def _keys(owner: Indices, values: Floats) -> NDArray[np.complex128]:
    """Keys that sort by owner and then by value, as numpy sorts complex numbers."""
    keys = owner.astype(np.complex128)
    keys.imag = values
    return keys

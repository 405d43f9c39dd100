"""The proof: any tent heights give a lower bound, and the right ones give the cost.

Buy every order at its height p_j, and let the machines sell what they like at ψ(t), the highest tent. No schedule
costs less than   Σ p_j d_j − ∫ (the most that the machines can earn at ψ(t)) dt,   with d_j the quantity ordered.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise

from lotsched.solvers.parallel.demand import Demand
from lotsched.solvers.parallel.plant import Leg, Plant


class Prices:
    """ψ(t) for some heights, as `legs` from hour 0 to the horizon."""

    def __init__(self, demand: Demand, heights: Sequence[float], horizon: float) -> None:
        self._demand = demand
        self._peaks, self.legs = (_ramps if demand.is_punctual else _tents)(demand, heights, horizon)

    def at(self, hour: float) -> float:
        """Where ψ drops at a due date, its value before the drop."""
        return self.legs[max(bisect_left(self.legs, hour, key=lambda leg: leg.start) - 1, 0)].price_at(hour)

    def lower_bound(self, plant: Plant) -> float:
        bought = sum(peak * quantity for peak, quantity in zip(self._peaks, self._demand.quantities, strict=True))
        return self._demand.stock_cost + max(0.0, bought - sum(map(plant.earnings, self.legs)))

    def legs_between(self, start: float, end: float) -> list[Leg]:
        first, last = (bisect_right(self.legs, hour, key=lambda leg: leg.start) for hour in (start, end))
        return [
            leg._replace(start=max(leg.start, start), end=min(leg.end, end))
            for leg in self.legs[max(first - 1, 0) : last]
        ]


def _tents(demand: Demand, heights: Sequence[float], horizon: float) -> tuple[list[float], list[Leg]]:
    h, b, dues = demand.holding_cost, demand.late_cost, demand.dues
    peaks = [min(height, b * (demand.charged_until - due)) for height, due in zip(heights, dues, strict=True)]
    for j in range(1, len(dues)):
        peaks[j] = max(peaks[j], peaks[j - 1] - b * (dues[j] - dues[j - 1]))
    _raise_to_later(peaks, demand)
    valleys = [
        min(max(left + (p - q + h * (right - left)) / (h + b), left), right) if h + b else left
        for (left, p), (right, q) in pairwise(zip(dues, peaks, strict=True))
    ]
    return peaks, [
        leg
        for due, peak, (start, end) in zip(dues, peaks, pairwise([0.0, *valleys, horizon]), strict=False)
        for leg in (Leg(start, due, due, peak, h), Leg(due, end, due, peak, -b))
    ]


def _ramps(demand: Demand, heights: Sequence[float], horizon: float) -> tuple[list[float], list[Leg]]:
    """With deadlines, a tent has no side after its due date."""
    peaks, edges = list(heights), [0.0, *demand.dues]
    _raise_to_later(peaks, demand)
    spans = zip(pairwise(edges), peaks, strict=True)
    legs = [Leg(start, due, due, peak, demand.holding_cost) for (start, due), peak in spans]
    return peaks, [*legs, Leg(edges[-1], horizon, horizon, 0.0, 0.0)]


def _raise_to_later(peaks: list[float], demand: Demand) -> None:
    """A unit is worth at least what it would be to a later order, less the cost of holding it until then."""
    for j in reversed(range(1, len(peaks))):
        peaks[j - 1] = max(peaks[j - 1], peaks[j] - demand.holding_cost * (demand.dues[j] - demand.dues[j - 1]))

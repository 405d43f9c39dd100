"""One turn of a repeating wheel, and what follows from its order and times."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.line import Line

_ROUNDING = 1e-10
# Repeated runs are kept this long at least, since the audit cannot tell shorter ones from none.
SHORTEST_RUN = 1e-5


def next_runs(order: Indices, wanted: Indices, first: Indices) -> Indices:
    """For each `wanted` product, its first run at or after position `first`; `len(order)` where there is none."""
    size = len(order)
    keys = np.append(np.sort(order * (size + 1) + np.arange(size)), np.iinfo(np.intp).max)
    found = keys[np.searchsorted(keys, wanted * (size + 1) + first)] - wanted * (size + 1)
    return np.asarray(np.minimum(found, size))


def rides_of(line: Line, order: Indices) -> Indices:
    """The run that carries each run's lot."""
    positions = np.arange(len(order))
    return next_runs(order, line.carrier[order], positions) if len(line.passengers) else positions


@dataclass(frozen=True)
class Wheel:
    """Runs of the products in `order`, which take `hours` and follow `gaps` of setup and standing still.

    Each lot can be used just as the one before it is used up. The first run starts at hour 0, so its gap ends the
    cycle. Every product's last run comes no later than its carrier's. Where runs are timed together,
    `hours_by_gaps @ gaps` gives the hours for any other gaps.
    """

    line: Line
    order: Indices
    hours: Floats
    gaps: Floats
    hours_by_gaps: Floats | None = None

    @cached_property
    def cycle(self) -> float:
        return float(self.hours.sum() + self.gaps.sum())

    @cached_property
    def ends(self) -> Floats:
        return np.asarray(np.cumsum(self.hours + self.gaps) - self.gaps[0])

    @cached_property
    def starts(self) -> Floats:
        return self.ends - self.hours

    @cached_property
    def lots(self) -> Floats:
        return self.hours * self.line.rate[self.order]

    @cached_property
    def counts(self) -> Indices:
        return np.bincount(self.order)

    @property
    def repeats_runs(self) -> bool:
        return len(self.order) > self.line.size

    @cached_property
    def supply(self) -> Floats:
        """When each lot begins to meet demand."""
        line, ride = self.line, rides_of(self.line, self.order)
        return np.where(line.waits_for_end[self.order], self.ends[ride], self.starts[ride]) + line.travel[self.order]

    @cached_property
    def opening(self) -> Floats:
        """Each product's stock at hour 0, without its safety stock."""
        first = np.empty(self.line.size)
        first[self.order[::-1]] = self.supply[::-1]
        return first * self.line.demand

    @property
    def setup_cost_per_hour(self) -> float:
        return self.line.setups_around(self.order)[1] / self.cycle

    @property
    def holding_cost_per_hour(self) -> float:
        line, order = self.line, self.order
        average_wait = self.supply + self.lots / line.demand[order] / 2 - self.starts - self.hours / 2
        return float((line.holding[order] * self.lots) @ average_wait) / self.cycle + line.safety_cost

    @cached_property
    def cost_per_hour(self) -> float:
        return self.setup_cost_per_hour + self.holding_cost_per_hour

    @property
    def opening_value(self) -> float:
        return float(self.line.value @ self.opening) + self.line.safety_value

    @cached_property
    def peak_value(self) -> float:
        """The value of all stock peaks as a run ends."""
        line = self.line
        gains = np.cumsum(line.value[self.order] * self.lots) - float(line.value @ line.demand) * self.ends
        return self.opening_value + float(gains.max())

    @cached_property
    def breach(self) -> float:
        """The sum of the shares by which limits are broken: 0 for a wheel that keeps them all."""
        line, settings = self.line, self.line.settings
        shares = [
            1 - float(self.hours.min()) / SHORTEST_RUN if self.repeats_runs else 0.0,
            self.cycle / (settings.max_cycle_hours or np.inf) - 1,
            abs(self.cycle / (line.fixed_cycle or self.cycle) - 1),
            self.peak_value / settings.max_stock_value - 1 if settings.max_stock_value else 0.0,
        ]
        if line.has_lot_limits:
            shares.append(1 - float((self.lots / np.maximum(line.min_lot[self.order], 1e-100)).min()))
            shares.append(float((self.lots / line.max_lot[self.order]).max()) - 1)
        return sum(share for share in shares if share > _ROUNDING)

    def from_least_stock(self) -> "Wheel":
        """The same wheel, begun at the run before which stock is worth least, or else at the first product's."""
        line, order = self.line, self.order
        levels = np.cumsum(line.value[order] * self.lots) - line.value[order] * self.lots
        levels -= float(line.value @ line.demand) * self.starts
        firsts = [0] if line.settings.sequence == "listed" else np.lexsort((order, levels)).tolist()
        first = next(first for first in firsts if line.keeps_carriers_last(np.roll(order, -first)))
        runs = np.roll(np.arange(len(order)), -first)
        by_gaps = None if self.hours_by_gaps is None else self.hours_by_gaps[runs[:, None], runs]
        return Wheel(line, order[runs], self.hours[runs], self.gaps[runs], by_gaps)

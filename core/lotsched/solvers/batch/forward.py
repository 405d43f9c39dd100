"""Makes any list of runs workable by putting runs off, whatever that does to the orders."""

import math
from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from operator import attrgetter, itemgetter

from lotsched.plan import HOUR_TOLERANCE, Run
from lotsched.solvers.batch.convert import is_possible
from lotsched.solvers.batch.model import Model


def put_off(model: Model, runs: list[Run], kept: tuple[Run, ...]) -> list[Run]:
    """Each run waits for its machine and its components. What then lies beyond the horizon is left out."""
    floor = _Floor(model, [run for run in kept if is_possible(model, run)])
    placed = (floor.place(run) for run in sorted(runs, key=attrgetter("start")))
    return [run for run in placed if run]


class _Floor:
    """The machines and stocks, as far as runs have been placed."""

    def __init__(self, model: Model, kept: list[Run]) -> None:
        self._model, self._shop = model, model.shop
        shop = model.shop
        self._last = {machine: (model.opens, shop.set_up_for[machine]) for machine in shop.machines}
        self._stops = {machine: shop.downtime_of(machine) for machine in shop.machines}
        self._kept: dict[str, list[Run]] = defaultdict(list)
        self._arrivals: dict[str, list[tuple[float, float, float]]] = defaultdict(list)
        self._drawn: dict[str, float] = defaultdict(float)
        self._reserved: dict[str, list[tuple[float, float]]] = defaultdict(list)
        self._uses = defaultdict(list)
        for use in shop.components:
            self._uses[use.product].append(use)
        for run in sorted(kept, key=attrgetter("start"), reverse=True):
            self._kept[run.machine].append(run)
            self._deliver(run)
            for use in self._uses[run.product]:
                self._reserved[use.component].append((run.start - use.lead_hours, use.quantity * run.quantity))

    def place(self, run: Run) -> Run | None:
        ready = run.start
        for use in self._uses[run.product]:
            there = self._there_by(use.component, use.quantity * run.quantity, run.start - use.lead_hours)
            ready = max(ready, there + use.lead_hours if there > 0 else 0.0)
        placed = self._fit(run, ready) if ready < self._model.horizon else None
        if placed:
            self._last[run.machine] = (placed.end, run.product)
            self._deliver(placed)
            for use in self._uses[run.product]:
                self._drawn[use.component] += use.quantity * placed.quantity
        return placed

    def _deliver(self, run: Run) -> None:
        item = self._shop.items[run.product]
        first = run.start if item.phases[0].transport == "continuous" else run.end
        insort(
            self._arrivals[run.product], (run.end + item.transport_hours, first + item.transport_hours, run.quantity)
        )

    def _there_by(self, name: str, quantity: float, wanted_at: float) -> float:
        """When so much of a component has arrived, beside what other runs draw."""
        reserved = sum(amount for hour, amount in self._reserved[name] if hour <= wanted_at)
        total = self._drawn[name] + reserved + quantity
        lacking, hour, noise = total - self._shop.items[name].opening_stock, 0.0, 1e-9 * total
        for last, first, amount in self._arrivals[name]:
            if lacking <= noise:
                break
            hour = max(hour, first + (last - first) * min(1.0, lacking / amount))
            lacking -= amount
        return hour if lacking <= noise else math.inf

    def _fit(self, run: Run, ready: float) -> Run | None:
        """The run in the first gap between downtime and kept runs that has room for it."""
        machine, horizon, setup = run.machine, self._model.horizon, self._shop.setup
        rate, step, min_lot = self._model.routing(run)[["rate", "step", "min_lot"]].item()
        (free, before), kept, stops = self._last[machine], self._kept[machine], self._stops[machine]
        passed = 0
        while True:
            setup_hours = setup(machine, before, run.product).hours
            start = max(ready, free + setup_hours)
            quantity = min(run.quantity, math.floor((horizon - start) * rate / step + 1e-7) * step)
            if quantity <= 0 or quantity < min(min_lot, run.quantity):
                return None
            end = start + quantity / rate
            first = bisect_right(stops, start - setup_hours + 1e-9, key=itemgetter(1))
            pin = kept[-1 - passed] if passed < len(kept) else None
            if first < bisect_left(stops, end - 1e-9, key=itemgetter(0)):
                free = stops[first][1]
            elif pin and (
                end > pin.setup_start + 1e-9
                or setup(machine, run.product, pin.product).hours > pin.start - pin.setup_start + HOUR_TOLERANCE
            ):
                free, before, passed = max(free, pin.end), pin.product, passed + 1
            else:
                del kept[len(kept) - passed :]
                return Run(machine, run.product, start - setup_hours, start, end, quantity)

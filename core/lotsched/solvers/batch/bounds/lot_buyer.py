"""One product's cheapest lots at the market's prices."""

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds import lot_kernels
from lotsched.solvers.batch.bounds.lot_kernels import HELD, KEPT, NEVER, TAKEN
from lotsched.solvers.batch.bounds.lot_line import Line
from lotsched.solvers.batch.bounds.lot_prices import Market

_EVEN_WINDOWS = 20
_MOST_WINDOWS = 100


class Buyer:
    """One product in the market.

    A product could otherwise sell the machine to itself: a blend of its plans, each a little later than the last, would
    all get the cheap setup that follows its own run. So where it can, it keeps track of when its last run ended.
    """

    def __init__(self, market: Market, name: str) -> None:
        model = market.model
        self._market, self._name, self._product = market, name, model.products[name]
        product, self._largest = self._product, 0.0
        self._machines = list(product.sizes)
        even = np.linspace(0, product.deadlines[-1], _EVEN_WINDOWS + 1).astype(np.int32)[1:]
        self._windows = np.union1d(product.deadlines, even[np.abs(even[:, None] - product.deadlines).min(axis=1) > even[0] / 2])
        line = market.lines[self._machines[0]]
        alone = len(self._machines) == 1 and line.is_alone(name)
        self._in_time = alone and (product.exact or line.can_drop_runs) and len(self._windows) <= _MOST_WINDOWS
        if not self._in_time:
            self._windows = np.unique(product.deadlines)
        self._deadline_of = np.searchsorted(self._windows, product.deadlines).astype(np.int32)
        self._least_steps = np.array([product.least_steps[machine] for machine in self._machines], np.int32)
        self._travel = int(min(model.whole_slots(model.facts.items[name].transport_hours), model.slots))
        self._draws = [
            (use.component, use.quantity * product.step, int(min(model.whole_slots(use.lead_hours), model.slots)))
            for use in model.facts.parts[name]
            if use.component in model.on_hand
        ]

    def plan(self, *, every_size: bool) -> float:
        """The cost of its cheapest lots, whose use it adds to the excess. Only with `every_size` is that a bound."""
        market, product, top = self._market, self._product, len(self._deadline_of)
        most = top if every_size else min(top, int(1.2 * self._largest) + 2)
        at_start, at_end = product.at_start, product.at_end
        for component, quantity, lead in self._draws:
            at_start = at_start + quantity * _shifted(market.unit_worth[component], -lead)
        if self._name in market.unit_worth:
            at_end = at_end - product.step * _shifted(market.unit_worth[self._name], self._travel)
        terms = [self._terms(machine, at_start, at_end) for machine in self._machines]
        runs = np.full((3 if self._in_time else len(terms), len(self._windows), most + 1), NEVER)
        for way, machine in enumerate(self._machines):
            lot_kernels.price_runs(*terms[way], product.sizes[machine][: most + 1], self._windows, runs[way:])
        chain = np.zeros((top + 1, 3), np.int32)
        if self._in_time:
            rebuy = (terms[0][1] - market.barriers[self._machines[0]])[self._windows]
            totals, before = np.full((len(rebuy), top + 1), NEVER), np.empty((3, len(rebuy), top))
            cost = lot_kernels.chain_in_time(runs, self._least_steps[0], self._deadline_of, rebuy, totals, before, chain)
        else:
            totals = np.append(0.0, np.full(top, NEVER))
            cost = lot_kernels.chain_freely(runs, self._least_steps, self._deadline_of, totals, chain)
        if cost > NEVER / 2:
            return np.inf
        links = chain[: chain[:, 0].argmin()].tolist()
        self._largest = max(0.98 * self._largest, *(n for n, _, _ in links))
        last_window = 0
        for n, way, window in reversed(links):
            route, way = (0, way) if self._in_time else (way, TAKEN)
            (ready, *others), machine = terms[route], self._machines[route]
            ends = self._windows[window - 1] + 1 if window else 0, self._windows[window]
            start, end = lot_kernels.place_run(ready[way], *others, n, *product.sizes[machine][n].tolist(), *ends)
            self._use(machine, n, way, start, end, self._windows[last_window])
            last_window = window
        return cost

    def _terms(self, machine: str, at_start: Floats, at_end: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        market, line = self._market, self._market.lines[machine]
        column, worth = line.column[self._name], market.worth[machine]
        own, ready = line.group_of[column], np.full((3 if self._in_time else 1, worth.shape[1]), NEVER)
        lot_kernels.price_setups(worth, line.slots[column], self._setup_costs(line), ready[TAKEN])
        if self._in_time:
            taken, cost = line.slots[column, own], line.costs[column, own]
            ready[KEPT, taken:] = cost + worth[own, : worth.shape[1] - taken]
            ready[HELD, taken:] = cost + market.barriers[machine][: worth.shape[1] - taken]
        recipe = market.model.facts.recipes[self._name][machine]
        return ready, worth[own], at_start, at_end + self._product.step * recipe.running_cost / recipe.rate

    def _setup_costs(self, line: Line) -> Floats:
        column = line.column[self._name]
        costs: Floats = line.costs[column].copy()
        if self._in_time:
            costs[line.group_of[column]] = NEVER
        return costs

    def _use(self, machine: str, n: int, way: int, start: int, end: int, last_end: int) -> None:
        excess, line = self._market.excess, self._market.lines[machine]
        column = line.column[self._name]
        group = own = line.group_of[column]
        begins = start - line.slots[column]
        if way == TAKEN and len(begins) > 1:
            costs = self._setup_costs(line) + self._market.worth[machine][np.arange(len(begins)), begins]
            group = np.where(begins < 0, np.inf, costs).argmin()
        begin = last_end if way == HELD else begins[group]
        excess["hour", machine][begin:end] += 1
        excess["setup", machine][group, begin] += 1
        excess["setup", machine][own, end] -= 1
        for component, quantity, lead in self._draws:
            excess["rent", component][max(start - lead, 0) :] += n * quantity
        if self._name in self._market.unit_worth:
            excess["rent", self._name][end + self._travel :] -= n * self._product.step


def _shifted(values: Floats, slots: int) -> Floats:
    """The value so many slots later, or at the nearer end."""
    return values[np.clip(np.arange(len(values)) + slots, 0, len(values) - 1)] if slots else values

"""One product's cheapest lots at the market's prices."""

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds import lot_chains, lot_kernels
from lotsched.solvers.batch.bounds.lot_kernels import HELD, KEPT, NEVER, TAKEN
from lotsched.solvers.batch.bounds.lot_prices import Market
from lotsched.solvers.batch.bounds.program import Ints

_EVEN_WINDOWS = 40
_MOST_WINDOWS = 120
# Turns the way of a chain's rows from a machine's number into TAKEN.
_AS_TAKEN = np.array([1, TAKEN, 1, 1, 1], np.int32)


class Buyer:
    """One product in the market.

    A product could otherwise sell the machine to itself: a blend of its plans, each a little later than the last, would
    all get the cheap setup that follows its own run. So where it can, it keeps track of when its last run ended.
    """

    def __init__(self, market: Market, name: str) -> None:
        model = market.model
        self._market, self._name, self._product = market, name, model.products[name]
        product = self._product
        # The largest and the earliest run of late, in steps and windows. A guess looks little further.
        self._largest = self._earliest = 0.0
        self._machines = list(product.sizes)
        even = np.linspace(0, product.deadlines[-1], _EVEN_WINDOWS + 1).astype(np.int32)[1:]
        self._windows = np.union1d(
            product.deadlines, even[np.abs(even[:, None] - product.deadlines).min(axis=1) > even[0] / 2]
        )
        line = market.lines[self._machines[0]]
        alone = len(self._machines) == 1 and line.is_alone(name)
        self._in_time = alone and (product.exact or line.can_drop_runs) and len(self._windows) <= _MOST_WINDOWS
        if not self._in_time:
            self._windows = np.unique(product.deadlines)
        self._deadline_of = np.searchsorted(self._windows, product.deadlines).astype(np.int32)
        self._least_steps = np.array([product.least_steps[machine] for machine in self._machines], np.int32)
        lines = {machine: market.lines[machine] for machine in self._machines}
        self._setup_costs = {machine: on.costs[on.column[name]].copy() for machine, on in lines.items()}
        if self._in_time:
            self._setup_costs[self._machines[0]][line.group_of[line.column[name]]] = NEVER
            taken = product.sizes[self._machines[0]][:, 1] + line.slots[line.column[name]].max()
            begins = np.append(0, self._windows[:-1] + 1)[:, None] - np.resize(taken, len(product.deadlines) + 1)
            clear = np.searchsorted(self._windows, np.minimum.accumulate(begins, axis=1), side="right")
            self._clear = np.minimum(clear, np.arange(len(clear))[:, None]).astype(np.int32)
        self._travel = min(int(model.whole_slots(model.facts.items[name].transport_hours)), model.slots)
        self._draws = [
            (use.component, use.quantity * product.step, min(int(model.whole_slots(use.lead_hours)), model.slots))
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
        rebuy = terms[0][1][self._windows] - market.barriers[self._machines[0]][self._windows]
        runs = np.full((4 if self._in_time else len(terms), len(rebuy), most + 1), NEVER)
        for route, machine in enumerate(self._machines):
            lot_kernels.price_runs(
                *terms[route], product.sizes[machine][: most + 1], self._windows, rebuy, runs[route:]
            )
        chain = np.zeros((top + 1, 5), np.int32)
        if self._in_time:
            reach = len(rebuy) if every_size else int(1.2 * self._earliest) + 3
            tables = rebuy, self._clear, np.full((len(rebuy), top + 1), NEVER), np.empty((3, len(rebuy) + 1)), chain
            cost = lot_chains.chain_in_time(runs, self._least_steps[0], self._deadline_of, reach, *tables)
        else:
            totals = np.full(top + 1, NEVER)
            totals[0] = 0
            cost = lot_chains.chain_freely(runs, self._least_steps, self._deadline_of, totals, chain)
        if cost > NEVER / 2:
            return np.inf
        chain = chain[: chain[:, 0].argmin()]
        steps = chain[:, 0]
        self._largest = max(0.97 * self._largest, steps.max())
        self._earliest = max(0.97 * self._earliest, (self._deadline_of[top - steps.cumsum()] - chain[:, 2]).max())
        for route, machine in enumerate(self._machines):
            own = chain if self._in_time else chain[chain[:, 1] == route] * _AS_TAKEN
            lot_kernels.place_runs(*terms[route], product.sizes[machine], self._windows, rebuy, own)
            self._use(machine, own)
        return cost

    def _terms(self, machine: str, at_start: Floats, at_end: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        market, line = self._market, self._market.lines[machine]
        column, worth = line.column[self._name], market.worth[machine]
        own, ready = line.group_of[column], np.full((3 if self._in_time else 1, worth.shape[1]), NEVER)
        lot_kernels.price_setups(worth, line.slots[column], self._setup_costs[machine], ready[TAKEN])
        if self._in_time:
            taken, cost = line.slots[column, own], line.costs[column, own]
            ready[KEPT, taken:] = cost + worth[own, : worth.shape[1] - taken]
            ready[HELD, taken:] = cost + market.barriers[machine][: worth.shape[1] - taken]
        recipe = market.model.facts.recipes[self._name][machine]
        return ready, worth[own], at_start, at_end + self._product.step * recipe.running_cost / recipe.rate

    def _use(self, machine: str, chain: Ints) -> None:
        market, line = self._market, self._market.lines[machine]
        column, (steps, _, _, starts, ends) = line.column[self._name], chain.T
        setups = market.worth[machine], line.slots[column], self._setup_costs[machine], line.group_of[column]
        used = market.excess["hour", machine], market.excess["setup", machine]
        lot_kernels.use_machine(chain, self._windows, *setups, *used)
        for component, quantity, lead in self._draws:
            np.add.at(market.taken[component], np.maximum(starts - lead, 0), steps * quantity)
        if self._name in market.taken:
            arrivals = np.minimum(ends + self._travel, market.model.slots)
            np.subtract.at(market.taken[self._name], arrivals, steps * self._product.step)


def _shifted(values: Floats, slots: int) -> Floats:
    """The value so many slots later, or at the nearer end."""
    return values[np.clip(np.arange(len(values)) + slots, 0, len(values) - 1)] if slots else values

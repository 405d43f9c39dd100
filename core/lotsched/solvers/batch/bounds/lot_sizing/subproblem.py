"""One product's subproblem: its cheapest lots at the current multipliers, by dynamic programming."""

from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.lot_sizing.dual import LagrangianDual, Relaxed
from lotsched.solvers.batch.bounds.lot_sizing.run_kernels import (
    CHANGEOVER,
    END,
    ENTRY,
    NEVER,
    REPEAT_FAR,
    REPEAT_NEAR,
    REPEAT_SAME,
    START,
    STEPS,
    WINDOW,
    add_machine_use,
    cost_runs,
    cost_setups,
    place_runs,
)
from lotsched.solvers.batch.bounds.lot_sizing.sequence_kernels import cheapest_lots, cheapest_tracked_lots
from lotsched.solvers.lp.program import Ints


class _RunTerms(NamedTuple):
    """The parts of a run's cost on one machine, as `run_kernels` defines them."""

    entry: Floats
    credit: Floats
    at_start: Floats
    at_end: Floats


class Subproblem:
    """Where it can, a subproblem tracks the window in which the product's last run ended.

    Without that, a mix of its solutions, each a little later than the last, could supply one another with the cheap
    setup that follows the product's own run, and the bound would be weak. Tracking needs one machine on which the
    product is a group of its own.
    """

    def __init__(self, dual: LagrangianDual, name: str) -> None:
        model, data = dual.model, dual.model.data
        data.checkpoint()
        self._dual, self._name, self._params = dual, name, data.params.lots
        self._product = product = model.products[name]
        self._machines = list(product.durations)
        # The largest and the earliest of the recent runs, in steps and windows. They limit a heuristic solve.
        self._largest = self._earliest = 0.0
        even = np.linspace(0, product.deadlines[-1], self._params.even_windows + 1).astype(np.int32)[1:]
        far_from_deadlines = np.abs(even[:, None] - product.deadlines).min(axis=1) > even[0] / 2
        self._windows = np.union1d(product.deadlines, even[far_from_deadlines])
        machine = dual.machines[self._machines[0]]
        self._tracks_last_run = (
            len(self._machines) == 1
            and machine.is_own_group(name)
            and (product.exact or machine.can_drop_runs)
            and len(self._windows) <= self._params.max_windows
        )
        if not self._tracks_last_run:
            self._windows = np.unique(product.deadlines)
        self._deadline_of = np.searchsorted(self._windows, product.deadlines).astype(np.int32)
        self._min_steps = np.array([product.min_steps[on] for on in self._machines], np.int32)
        self._changeover_costs = {
            on: dual.machines[on].setup_costs[dual.machines[on].column[name]].copy() for on in self._machines
        }
        if self._tracks_last_run:
            column = machine.column[name]
            self._changeover_costs[self._machines[0]][machine.group_of[column]] = NEVER
            longest = product.durations[self._machines[0]][:, 1] + machine.setup_slots[column].max()
            begins = np.append(0, self._windows[:-1] + 1)[:, None] - np.resize(longest, len(product.deadlines) + 1)
            far = np.searchsorted(self._windows, np.minimum.accumulate(begins, axis=1), side="right")
            self._far_windows = np.minimum(far, np.arange(len(far))[:, None]).astype(np.int32)
        self._transport_slots = min(int(model.whole_slots(data.items[name].transport_hours)), model.slots)
        self._draws = [
            (use.component, use.quantity * product.step, min(int(model.whole_slots(use.lead_hours)), model.slots))
            for use in data.components[name]
            if use.component in model.stock_with_no_runs
        ]

    def solve(self, *, exactly: bool) -> float:
        """The cost of the cheapest lots, which it records in the dual. It is a bound only if solved `exactly`."""
        dual, product, params = self._dual, self._product, self._params
        dual.model.data.checkpoint()
        at_start, at_end = product.at_start, product.at_end
        for component, quantity, lead in self._draws:
            at_start = at_start + quantity * _shifted(dual.unit_charge[component], -lead)
        if self._name in dual.unit_charge:
            at_end = at_end - product.step * _shifted(dual.unit_charge[self._name], self._transport_slots)
        terms = [self._run_terms(machine, at_start, at_end) for machine in self._machines]
        hold = terms[0].credit[self._windows] - dual.downtime_penalty[self._machines[0]][self._windows]
        cost, lots = self._cheapest(terms, hold, exactly)
        if cost > NEVER / 2:
            return np.inf
        steps = lots[:, STEPS]
        early = self._deadline_of[len(self._deadline_of) - steps.cumsum()] - lots[:, WINDOW]
        self._largest = max(params.reach_decay * self._largest, steps.max(initial=0))
        self._earliest = max(params.reach_decay * self._earliest, early.max(initial=0))
        for route, machine in enumerate(self._machines):
            own = lots
            if not self._tracks_last_run:
                own = lots[lots[:, ENTRY] == route]
                own[:, ENTRY] = CHANGEOVER
            place_runs(*terms[route], product.durations[machine], self._windows, hold, own)
            self._record(machine, own)
        return cost

    def _cheapest(self, terms: list[_RunTerms], hold: Floats, exactly: bool) -> tuple[float, Ints]:
        params, total, windows = self._params, len(self._deadline_of), len(self._windows)
        largest = total if exactly else min(total, int(params.reach_factor * self._largest) + params.extra_steps)
        runs = np.full((REPEAT_NEAR + 1 if self._tracks_last_run else len(terms), windows, largest + 1), NEVER)
        for route, machine in enumerate(self._machines):
            cost_runs(*terms[route], self._product.durations[machine][: largest + 1], self._windows, hold, runs[route:])
        lots = np.zeros((total + 1, END + 1), np.int32)
        if self._tracks_last_run:
            reach = windows if exactly else int(params.reach_factor * self._earliest) + params.extra_windows
            tables = self._far_windows, np.full((windows, total + 1), NEVER), np.empty((3, windows + 1)), lots
            cost = cheapest_tracked_lots(runs, self._min_steps[0], self._deadline_of, reach, hold, *tables)
        else:
            totals = np.append(0.0, np.full(total, NEVER))
            cost = cheapest_lots(runs, self._min_steps, self._deadline_of, totals, lots)
        return cost, lots[: lots[:, STEPS].argmin()]

    def _run_terms(self, name: str, at_start: Floats, at_end: Floats) -> _RunTerms:
        dual, machine = self._dual, self._dual.machines[name]
        column, potential, edges = machine.column[self._name], dual.potential[name], dual.model.slots + 1
        own, entry = machine.group_of[column], np.full((REPEAT_FAR + 1 if self._tracks_last_run else 1, edges), NEVER)
        cost_setups(potential, machine.setup_slots[column], self._changeover_costs[name], entry[CHANGEOVER])
        if self._tracks_last_run:
            slots, cost = machine.setup_slots[column, own], machine.setup_costs[column, own]
            entry[REPEAT_SAME, slots:] = cost + potential[own, : edges - slots]
            entry[REPEAT_FAR, slots:] = cost + dual.downtime_penalty[name][: edges - slots]
        recipe = dual.model.data.recipes[self._name][name]
        running = self._product.step * recipe.running_cost / recipe.rate
        return _RunTerms(entry, potential[own], at_start, at_end + running)

    def _record(self, name: str, lots: Ints) -> None:
        dual, machine, steps = self._dual, self._dual.machines[name], lots[:, STEPS]
        column, excess = machine.column[self._name], dual.machine_excess
        setups = machine.setup_slots[column], self._changeover_costs[name], machine.group_of[column]
        used = excess[Relaxed.CAPACITY, name], excess[Relaxed.CHANGEOVER, name]
        add_machine_use(lots, self._windows, dual.potential[name], *setups, *used)
        for component, quantity, lead in self._draws:
            np.add.at(dual.net_draws[component], np.maximum(lots[:, START] - lead, 0), steps * quantity)
        if self._name in dual.net_draws:
            arrivals = np.minimum(lots[:, END] + self._transport_slots, dual.model.slots)
            np.subtract.at(dual.net_draws[self._name], arrivals, steps * self._product.step)


def _shifted(values: Floats, slots: int) -> Floats:
    """The value so many slots later, or at the nearer end."""
    return values[np.clip(np.arange(len(values)) + slots, 0, len(values) - 1)] if slots else values

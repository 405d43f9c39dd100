"""Whether a plan's best schedule keeps to a grid of time slots, and which runs it can then have.

Fix the order and size of all runs, and which of them arrive within the horizon. If every duration and date is a whole
number of slots, the rules on their times are difference constraints with whole bounds, and the cost is linear between
slots. So some best schedule has whole times only, and a model of those schedules is exact.

That leaves out resources, stores, shelf life and runs that may not span the plant's time off. With those the model is a
relaxation: its bound holds, and its schedule counts only if the audit accepts it.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.plan_data import PlanData
from lotsched.solvers.batch.bounds.requirements import SHORTAGE_TOLERANCE, requirements_by
from lotsched.solvers.batch.bounds.slots import slot_count

Indices = NDArray[np.intp]


class CandidateRuns(NamedTuple):
    """A product's possible runs, in units of its lot `multiple`, each of which takes `slots`.

    After q units, the next must be done by slot `deadlines[q]`. It makes at least `required` units and fewer than
    `len(deadlines)`. Run i makes `size[i]` more after `before[i]`, from slot `start[i]` to `end[i]`, at `cost[i]`.
    """

    machine: str
    multiple: float
    slots: int
    required: int
    deadlines: Indices
    before: Indices
    size: Indices
    start: Indices
    end: Indices
    cost: Floats


class Grid:
    def __init__(self, data: PlanData, slots: int) -> None:
        self.data, self.slots, self.slot_hours = data, slots, data.horizon / slots
        self.hours = np.linspace(0, data.horizon, slots + 1)
        self.lots: dict[str, CandidateRuns] = {}

    @property
    def run_count(self) -> int:
        return sum(len(lots.size) for lots in self.lots.values())

    def in_slots(self, hours: ArrayLike) -> Indices:
        return np.asarray(np.round(np.divide(hours, self.slot_hours)), dtype=np.intp)

    def is_open(self, machine: str, begin: Indices, end: Indices) -> NDArray[np.bool_]:
        """Whether each stretch lies within the horizon, and clear of downtime."""
        hours = np.round(self.data.open_hours(machine, self.hours) / self.slot_hours)
        return np.asarray(hours[np.clip(end, 0, self.slots)] - hours[np.clip(begin, 0, self.slots)] == end - begin) & (
            begin >= 0
        )


def grid_of(data: PlanData, max_runs: int) -> Grid | None:
    """None if the plan has no such grid, or too many runs on it."""
    params = data.params.network
    max_slots = min(params.max_slots, params.max_cells // len(data.names))
    if not _has_whole_lots(data) or (slots := slot_count(data, max_slots)) is None:
        return None
    grid, room = Grid(data, slots), max_runs
    for name, requirement in requirements_by(data, grid.hours).items():
        data.checkpoint()
        if (lots := _candidate_runs(grid, name, requirement.finished, room)) is None:
            return None
        grid.lots[name], room = lots, room - len(lots.size)
        if data.components[name] or data.users[name]:
            # These runs are linked unit by unit, so large ones have more entries in the model.
            room -= int(lots.size.sum()) // params.multiples_per_extra_run
        if room < 0:
            return None
    return grid


def _has_whole_lots(data: PlanData) -> bool:
    for name, item in data.items.items():
        data.checkpoint()
        if len(data.recipes[name]) != 1 or not data.multiple(name) or item.safety_stock:
            return False
        if data.has_deliveries(name) or not data.runs_at_its_rate(name):
            return False
        if not data.moves_in_lots(name):
            # Part of a lot multiple could be needed between two slots.
            counts = np.append(data.orders(name)[1], item.opening_stock) / data.multiple(name)
            if data.users[name] or item.late_cost is not None or not np.allclose(counts, counts.round(), 0, 1e-9):
                return False
    if data.kept or data.frozen_until or data.shop.setup_left:
        return False
    if max(map(len, data.made_on.values())) >= data.params.setups.max_groups:
        return False
    return all(data.setups(machine).table is not None for machine in data.made_on)


def _candidate_runs(grid: Grid, name: str, finished: Floats, room: int) -> CandidateRuns | None:
    data, item = grid.data, grid.data.items[name]
    ((machine, recipe),) = data.recipes[name].items()
    multiple, slots = recipe.lot_multiple, int(grid.in_slots(recipe.lot_multiple / recipe.rate))
    in_lots, possible = data.moves_in_lots(name), grid.slots // slots
    minimum = math.ceil(data.minimum_lot(name, machine) / multiple - 1e-6)
    # Where cutting a run in two is free and changes nothing, single units stand for all runs.
    by_unit = machine in data.shop.keeps_setup and not in_lots and not data.components[name]
    largest = int(min(1 if by_unit else possible, recipe.max_lot / multiple + 1e-6))
    costs = _run_costs(grid, name, np.arange(largest + 1)[:, None] * slots)

    drawn = sum(
        use.quantity * grid.lots[use.product].multiple * (len(grid.lots[use.product].deadlines) - 1)
        for use in data.users[name]
    )
    useful = math.ceil((data.orders(name)[1].sum() + drawn + item.closing_stock - item.opening_stock) / multiple - 1e-9)
    # Surplus need not be listed where making less is never dearer. It can be, if it uses up dear components.
    rises = np.diff(costs, axis=0)
    less_is_cheaper = not (rises < -1e-9).any() if in_lots else not data.components[name]
    needed = np.ceil(np.maximum.accumulate(finished) / multiple - SHORTAGE_TOLERANCE)
    top = (useful + minimum - 1 if useful > 0 else 0) if less_is_cheaper and data.can_drop_runs(machine) else possible
    top = min(top, possible)
    deadlines = np.minimum(np.searchsorted(needed, np.arange(top + 1), side="right"), grid.slots)

    runs, latest = [np.zeros((3, 0), np.intp)], deadlines
    for size in range(1, min(largest, top) + 1):
        before = np.arange(top - size + 1)
        latest = latest[:-1] if in_lots or size == 1 else np.minimum(latest[:-1] + slots, deadlines[size - 1 : -1])
        counts = np.maximum(latest - (before + size) * slots + 1, 0) * (size >= minimum)
        if (room := room - counts.sum()) < 0:
            return None
        before = np.repeat(before, counts)
        delay = np.arange(len(before)) - np.repeat(np.cumsum(counts) - counts, counts)
        runs.append(np.array([before, np.full(len(before), size), before * slots + delay]))
    before, sizes, start = np.hstack(runs)
    end = start + sizes * slots
    fit = grid.is_open(machine, start, end)
    fitting = before[fit], sizes[fit], start[fit], end[fit], costs[sizes, end][fit]
    return CandidateRuns(machine, multiple, slots, int(needed[-1]), deadlines, *fitting)


def _run_costs(grid: Grid, name: str, taken: Indices) -> Floats:
    """By length and end: running cost and holding to the horizon, less the holding saved on its components."""
    data, (recipe,) = grid.data, grid.data.recipes[name].values()
    end = np.arange(grid.slots + 1)
    start = np.maximum(end - taken, 0)
    weights = data.charged_hours(grid.hours[1:] - (0 if data.shop.stock_count_hours else grid.slot_hours / 2))
    held = np.append(0.0, np.cumsum(weights)) * grid.slot_hours * recipe.rate * data.items[name].holding_cost
    costs = held[end] - held[start] + recipe.running_cost * taken * grid.slot_hours
    for use in data.components[name]:
        spared = use.quantity * data.items[use.component].holding_cost * recipe.rate * taken * grid.slot_hours
        costs -= spared * data.charged_hours(grid.hours[start] - use.lead_hours)
    return np.where(end >= taken, costs, np.nan)

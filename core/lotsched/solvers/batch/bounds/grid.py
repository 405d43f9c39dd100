"""Whether a plan's best schedule keeps to a grid of time slots, and which runs it can then have.

Fix the order and size of all runs. If every duration and date is a whole number of slots, the rules on their times
are differences with whole bounds, and cost is linear between slots. So some best schedule has whole times only.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.facts import Facts
from lotsched.solvers.batch.bounds.needs import FORGIVEN, needs_by

_MOST_SLOTS = 1000
_MOST_PRODUCTS_A_MACHINE = 39
_MOST_RUNS = 400_000
Whole = NDArray[np.intp]


class Lots(NamedTuple):
    """A product's possible runs, in units of its lot `multiple`, each of which takes `slots`.

    After q units, the next must be done by slot `deadlines[q]`. It makes at least `required` units and fewer than
    `len(deadlines)`. Run i makes `size[i]` more after `before[i]`, from slot `start[i]` to `end[i]`, at `cost[i]`.
    """

    machine: str
    multiple: float
    slots: int
    required: int
    deadlines: Whole
    before: Whole
    size: Whole
    start: Whole
    end: Whole
    cost: Floats


class Grid:
    def __init__(self, facts: Facts, slots: int) -> None:
        self.facts, self.slots, self.slot_hours = facts, slots, facts.horizon / slots
        self.hours = np.linspace(0, facts.horizon, slots + 1)
        self.lots: dict[str, Lots] = {}

    def in_slots(self, hours: ArrayLike) -> Whole:
        return np.asarray(np.round(np.divide(hours, self.slot_hours)), dtype=np.intp)

    def is_open(self, machine: str, begin: Whole, end: Whole) -> NDArray[np.bool_]:
        """Whether each stretch lies within the horizon, and clear of downtime."""
        hours = np.round(self.facts.open_hours(machine, self.hours) / self.slot_hours)
        return np.asarray(hours[np.clip(end, 0, self.slots)] - hours[np.clip(begin, 0, self.slots)] == end - begin) & (
            begin >= 0
        )


def grid_of(facts: Facts) -> Grid | None:
    """None if the plan has no such grid, or too many runs on it."""
    slots = slot_count(facts, _MOST_SLOTS) if _has_whole_lots(facts) else None
    if slots is None:
        return None
    grid, room = Grid(facts, slots), _MOST_RUNS
    for name, need in needs_by(facts, grid.hours).items():
        if (lots := _lots_of(grid, name, need.finished, room)) is None:
            return None
        grid.lots[name], room = lots, room - len(lots.size) - _is_tied(facts, name) * int(lots.size.sum()) // 4
        if room < 0:
            return None
    return grid


def _is_tied(facts: Facts, name: str) -> bool:
    """Runs that draw or supply a component are tied unit by unit, so large ones take more room."""
    return bool(facts.parts[name] or facts.users[name])


def _has_whole_lots(facts: Facts) -> bool:
    for name, item in facts.items.items():
        if len(facts.recipes[name]) != 1 or not facts.multiple(name) or item.safety_stock:
            return False
        if not facts.moves_in_lots(name):
            # Part of a lot multiple could be needed between two slots.
            counts = np.append(facts.orders(name)[1], item.opening_stock) / facts.multiple(name)
            if facts.users[name] or item.late_cost is not None or not np.allclose(counts, counts.round(), 0, 1e-9):
                return False
    crowded = max(map(len, facts.made_on.values())) > _MOST_PRODUCTS_A_MACHINE
    return not (crowded or facts.kept or facts.frozen_until)


def slot_count(facts: Facts, most: int) -> int | None:
    """The fewest slots in which every date and duration is whole, or None if that is more than `most`."""
    shop = facts.shop
    moments = [shop.stock_count_hours or 0.0, *(use.lead_hours for use in shop.components)]
    moments += [min(hour, facts.horizon) for stop in shop.downtime for hour in (stop.start, stop.end)]
    moments += [recipe.lot_multiple / recipe.rate for recipe in shop.recipes.values()]
    for name, item in facts.items.items():
        moments += [item.transport_hours, *facts.orders(name)[0].tolist()]
    for machine in facts.made_on:
        moments += np.unique(facts.setups(machine)[..., 0]).tolist()
    slots = 1
    for hour in set(moments):
        share = Fraction(hour / facts.horizon).limit_denominator(most)
        slots = math.lcm(slots, share.denominator)
        if slots > most or not math.isclose(share, hour / facts.horizon, rel_tol=1e-12):
            return None
    return slots


def _lots_of(grid: Grid, name: str, finished: Floats, room: int) -> Lots | None:
    facts, item = grid.facts, grid.facts.items[name]
    ((machine, recipe),) = facts.recipes[name].items()
    multiple, slots = recipe.lot_multiple, int(grid.in_slots(recipe.lot_multiple / recipe.rate))
    in_lots, possible = facts.moves_in_lots(name), grid.slots // slots
    least = math.ceil(facts.least_lot(name, machine) / multiple - 1e-6)
    # Where cutting a run in two is free and changes nothing, single units stand for all runs.
    by_unit = machine in facts.shop.keeps_setup and not in_lots and not facts.parts[name]
    largest = int(min(1 if by_unit else possible, recipe.max_lot / multiple + 1e-6))
    costs = _run_costs(grid, name, np.arange(largest + 1)[:, None] * slots)

    drawn = sum(
        use.quantity * grid.lots[use.product].multiple * (len(grid.lots[use.product].deadlines) - 1)
        for use in facts.users[name]
    )
    useful = math.ceil(
        (facts.orders(name)[1].sum() + drawn + item.closing_stock - item.opening_stock) / multiple - 1e-9
    )
    rises = np.diff(costs, axis=0)
    cheaper_smaller = not (rises < -1e-9).any() if in_lots else not facts.parts[name]
    needed = np.ceil(np.maximum.accumulate(finished) / multiple - FORGIVEN)
    top = (useful + least - 1 if useful > 0 else 0) if cheaper_smaller and facts.can_drop_runs(machine) else possible
    top = min(top, possible)
    deadlines = np.minimum(np.searchsorted(needed, np.arange(top + 1), side="right"), grid.slots)

    runs, latest = [np.zeros((3, 0), np.intp)], deadlines
    for size in range(1, min(largest, top) + 1):
        before = np.arange(top - size + 1)
        latest = latest[:-1] if in_lots or size == 1 else np.minimum(latest[:-1] + slots, deadlines[size - 1 : -1])
        counts = np.maximum(latest - (before + size) * slots + 1, 0) * (size >= least)
        if (room := room - counts.sum()) < 0:
            return None
        before = np.repeat(before, counts)
        delay = np.arange(len(before)) - np.repeat(np.cumsum(counts) - counts, counts)
        runs.append(np.array([before, np.full(len(before), size), before * slots + delay]))
    before, sizes, start = np.hstack(runs)
    end = start + sizes * slots
    fit = grid.is_open(machine, start, end)
    fitting = before[fit], sizes[fit], start[fit], end[fit], costs[sizes, end][fit]
    return Lots(machine, multiple, slots, int(needed[-1]), deadlines, *fitting)


def _run_costs(grid: Grid, name: str, taken: Whole) -> Floats:
    """By length and end: running, and holding to the horizon, less the holding that its components are spared."""
    facts, (recipe,) = grid.facts, grid.facts.recipes[name].values()
    end = np.arange(grid.slots + 1)
    start = np.maximum(end - taken, 0)
    weights = facts.weight_from(grid.hours[1:] - (0 if facts.shop.stock_count_hours else grid.slot_hours / 2))
    held = np.append(0.0, np.cumsum(weights)) * grid.slot_hours * recipe.rate * facts.items[name].holding_cost
    costs = held[end] - held[start] + recipe.running_cost * taken * grid.slot_hours
    for use in facts.parts[name]:
        spared = use.quantity * facts.items[use.component].holding_cost * recipe.rate * taken * grid.slot_hours
        costs -= spared * facts.weight_from(grid.hours[start] - use.lead_hours)
    return np.where(end >= taken, costs, np.nan)

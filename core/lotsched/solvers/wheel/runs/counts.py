"""Promising runs per cycle: each product's own best cycle, rounded to a whole share of the wheel's."""

from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.line import Line
from lotsched.solvers.wheel.runs.bound import own_cycles
from lotsched.solvers.wheel.runs.timing import Guess

MOST_RUNS = 700
# Counts that divide each other are easy to space evenly. Others come closer to each product's own cycle.
_MENUS = (2 ** np.arange(9), np.array([1, 2, 3, 6, 12, 24, 48]), np.array([1, 2, 4, 6, 12, 24]), np.arange(1, 129))
_CYCLES_TRIED = 60


class Counts(NamedTuple):
    """`ideal` is what they would come to if all runs could be evenly spaced."""

    counts: Indices
    ideal: Guess


def ideal_of(line: Line, counts: Indices, gap_hours: float, setup_cost: float) -> Guess:
    """No wheel with these counts and setups is cheaper."""
    slope, cycle = float((line.holding_slope / counts).sum()), gap_hours / (1 - line.load)
    if line.fixed_cycle:
        cycle = max(cycle, line.fixed_cycle)
    elif line.settings.cycle == "lowest_cost" or line.has_lot_limits:
        wanted = (setup_cost / (slope + 1e-100)) ** 0.5
        if line.has_lot_limits:
            longest = float((line.max_lot / line.demand * counts).min())
            wanted = max(min(wanted, longest), float((line.min_lot / line.demand * counts).max()))
        cycle = max(cycle, min(wanted, line.settings.max_cycle_hours or 1e7))
    cycle = max(cycle, 1e-4)
    return Guess(cycle, setup_cost / cycle + slope * cycle + line.standing_cost)


def promising_counts(line: Line, once_order: Indices, once_cycle: float) -> list[Counts]:
    """Setups are reckoned as in the once-a-cycle order, and with changeovers also as shared evenly by all."""
    tables, before = line.setup_tables(), np.roll(once_order, 1)[np.argsort(once_order)]
    hours, cost = (table[before, np.arange(line.size)] for table in tables)
    reckonings = [(hours, cost)]
    if line.setups.depend_on_order:
        reckonings.append((np.full(line.size, hours.mean()), np.full(line.size, cost.mean())))
    found = {}
    for hours, cost in reckonings:
        own = own_cycles(line, hours, cost * (line.settings.cycle != "shortest")).cycles
        own = np.minimum(own, 50 * once_cycle)
        for cycles in _under_cap(line, own):
            for counts in _rounded(line, cycles):
                found[counts.tobytes()] = Counts(
                    counts, ideal_of(line, counts, float(hours @ counts), float(cost @ counts))
                )
    return list(found.values())


def _under_cap(line: Line, own: Floats) -> list[Floats]:
    """The own cycles, and shorter ones that would keep a cap on stock value."""
    held = float(line.value @ (line.demand * own)) / 2
    room = (
        (line.settings.max_stock_value or np.inf) - line.safety_value - float(line.value @ (line.demand * line.travel))
    )
    scales = [scale for share in (0.7, 0.9) if 0 < (scale := share * room / (held + 1e-100)) < 1]
    return [own * scale for scale in (1.0, *scales)]


def _rounded(line: Line, own: Floats) -> list[Indices]:
    longest = min(line.settings.max_cycle_hours or np.inf, 2 * own.max(), MOST_RUNS / (1 / own).sum())
    cycles = np.geomspace(min(own.min(), longest / 2), longest, _CYCLES_TRIED)[:, None]
    wanted = cycles / own
    if line.fixed_cycle:
        cycles = np.full((_CYCLES_TRIED, 1), line.fixed_cycle)
        wanted = cycles / own * np.geomspace(1 / 3, 1.5, _CYCLES_TRIED)[:, None]
    fewest = np.ceil(cycles * line.demand / line.max_lot - 1e-9)
    most = np.maximum(cycles * line.demand // np.maximum(line.min_lot * (1 - 1e-9), 1e-100), 1)
    found = []
    for menu in _MENUS:
        step = np.searchsorted(np.sqrt(menu[:-1] * menu[1:]), wanted)
        step = np.clip(step, np.searchsorted(menu, fewest), np.searchsorted(menu, most, side="right") - 1)
        found += list(menu[step])
    found.append(np.ones(line.size, dtype=np.intp))
    return [counts for counts in (_as_fixed(line, counts) for counts in found) if counts.sum() <= MOST_RUNS]


def _as_fixed(line: Line, counts: Indices) -> Indices:
    """Keeps the counts that the planner fixed, and gives each lot that waits a carrier's run of its own."""
    counts = np.where(line.fixed_runs, line.fixed_runs, counts)
    if len(line.passengers):
        np.maximum.at(counts, line.carrier, line.fixed_runs)
        counts = np.where(line.fixed_runs, line.fixed_runs, np.minimum(counts, counts[line.carrier]))
    return counts

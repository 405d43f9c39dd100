"""Runs laid over a horizon, as arrays."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from lotsched.plan import Place, Run, Schedule, WheelPlan, refusal
from lotsched.plan.limits import MAX_RUNS
from lotsched.plan.wording import figure
from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.line import Setups, column
from lotsched.solvers.wheel.turn import Wheel


class Layout(NamedTuple):
    """Runs in order: their products' rows in the plan, their starts and their lots."""

    rows: Indices
    starts: Floats
    lots: Floats

    @staticmethod
    def joined(parts: Iterable["Layout"]) -> "Layout":
        empty = Layout(np.empty(0, dtype=np.intp), np.empty(0), np.empty(0))
        return Layout._make(np.concatenate(columns) for columns in zip(empty, *parts, strict=True))

    def schedule_over_horizon(self, setups: Setups, cycle: float | None) -> Schedule:
        return self.schedule(setups.plan, setups.hours_along(self.rows), cycle)

    def schedule(self, plan: WheelPlan, setup_hours: Floats, cycle: float | None) -> Schedule:
        machine, names = plan.machines[0].name, [product.name for product in plan.products]
        # The audit allows no rounding at all on a large lot's upper limit.
        lots = np.minimum(self.lots, np.maximum(column(plan, "max_lot", np.inf)[self.rows], self.lots * (1 - 1e-9)))
        ends = self.starts + lots / column(plan, "rate")[self.rows]
        columns = (self.rows, self.starts - setup_hours, self.starts, ends, lots)
        fields = zip(*(values.tolist() for values in columns), strict=True)
        return Schedule(tuple([Run(machine, names[row], a, b, c, lot) for row, a, b, c, lot in fields]), cycle)


def one_turn(wheel: Wheel) -> Schedule:
    line = wheel.line
    layout = Layout(line.rows[wheel.order], np.maximum(wheel.starts, 0), wheel.lots)
    cycle = line.fixed_cycle if line.fixed_cycle and not wheel.breach else wheel.cycle
    return layout.schedule(line.plan, line.setups_around(wheel.order)[0], cycle)


def latest_starts(latest: Floats, hours: Floats, gaps: Floats) -> Floats:
    """Starts each run by its `latest`, and early enough for the gap before the next."""
    packed = packed_starts(hours, gaps)
    return np.asarray(packed + np.minimum.accumulate((latest - packed)[::-1])[::-1])


def packed_starts(hours: Floats, gaps: Floats) -> Floats:
    """The starts of runs that follow each other from hour 0 with just these gaps before them."""
    return np.asarray(np.cumsum(hours + gaps) - hours - gaps[:1])


def refuse_too_many(runs: float, setting: str) -> None:
    if runs > MAX_RUNS:
        remedy = "Plan fewer cycles" if setting == "cycles" else "Lengthen the cycle"
        message = (
            f"The schedule would have {figure(round(runs))} runs, over the limit of {MAX_RUNS:,}. "
            f"{remedy}, or plan for fewer hours."
        )
        raise refusal(message, Place("settings", None, setting))


def stock_to_close_with(plan: WheelPlan) -> Floats:
    """Closing stock beyond the safety stock, which counts toward it."""
    return np.maximum(column(plan, "closing_stock") - column(plan, "safety_stock"), 0)

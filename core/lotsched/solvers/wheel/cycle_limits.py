"""What holds a wheel's cycle up or down, and findings that say so."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lotsched.plan import Finding, Place
from lotsched.plan.limits import MAX_HOURS
from lotsched.plan.wording import figure, percent
from lotsched.solvers.wheel.details import CycleLimit
from lotsched.solvers.wheel.line import Line
from lotsched.solvers.wheel.once import SHORTEST_CYCLE, stock_limit, wheel_at
from lotsched.solvers.wheel.turn import Wheel


def stretched(wheel: Wheel, cycle: float) -> Wheel:
    """The same runs in another cycle, no shorter than the setup limit."""
    line, order = wheel.line, wheel.order
    if wheel.hours_by_gaps is None:
        return wheel_at(line, order, cycle)
    least = line.least_gaps(order)
    spare = np.maximum(wheel.gaps - least, 0) + 1e-12
    gaps = least + spare / spare.sum() * max(0.0, cycle * (1 - line.load) - float(least.sum()))
    return replace(wheel, hours=np.maximum(wheel.hours_by_gaps @ gaps, 1e-12), gaps=gaps)


def cycle_limits(wheel: Wheel) -> list[CycleLimit]:
    """The tightest limit of each sort. Those on lots take each lot to grow in step with the cycle."""
    line, order, settings = wheel.line, wheel.order, wheel.line.settings
    limits = []
    if needed := line.setup_limit(order):
        place = line.place(order[line.least_gaps(order).argmax()], "setup_hours")
        label = "the setups and idle hours" if line.idle.any() else "the setups"
        limits.append(CycleLimit(needed, True, label, "shorten the setups", place))
    least, most = (lots[order] / wheel.lots * wheel.cycle for lots in (line.min_lot, line.max_lot))
    if least.any():
        product = order[least.argmax()]
        label = f"the minimum lot of {line.name(product)} ({figure(line.min_lot[product])})"
        limits.append(CycleLimit(float(least.max()), True, label, "lower that lot", line.place(product, "min_lot")))
    if np.isfinite(most).any():
        product = order[most.argmin()]
        label = f"the largest lot of {line.name(product)} ({figure(line.max_lot[product])})"
        remedy = "raise that lot" if settings.runs_per_cycle == "best" else "raise that lot or run it more often"
        limits.append(CycleLimit(float(most.min()), False, label, remedy, line.place(product, "max_lot")))
    if settings.max_cycle_hours:
        place = Place("settings", None, "max_cycle_hours")
        limits.append(CycleLimit(settings.max_cycle_hours, False, "the longest cycle", "raise that limit", place))
    if (cap := settings.max_stock_value) and line.value.any():
        reach = np.array([[max(needed, SHORTEST_CYCLE)], [MAX_HOURS + needed]])
        hours = float(stock_limit(lambda cycle: np.array([stretched(wheel, cycle[0]).peak_value]), cap, *reach)[0])
        label = f"the cap on stock value ({figure(line.plan.settings.max_stock_value or 0)})"
        limits.append(CycleLimit(hours, False, label, "raise the cap", Place("settings", None, "max_stock_value")))
    return limits


def binding_findings(wheel: Wheel) -> Iterator[Finding]:
    """Names the limits that keep the cycle from where the settings would put it."""
    line = wheel.line
    if line.is_full:
        message = "Demand takes exactly 100 % of the machine. Any cycle works, but lost time can never be made up."
        yield Finding("warning", message, line.place(line.share.argmax(), "demand_rate"))
    if line.fixed_cycle:
        return
    for limit in cycle_limits(wheel):
        asked_for = line.settings.cycle == "shortest" and limit.place.column == "setup_hours"
        if math.isclose(limit.hours, wheel.cycle, rel_tol=1e-5) and not asked_for:
            held, other = ("up", "shorter") if limit.is_least else ("down", "longer")
            message = (
                f"The cycle is held {held} at {figure(wheel.cycle)} h by {limit.label}. "
                f"For a {other} one, {limit.remedy}."
            )
            yield Finding("info", message, limit.place)


def conflict_findings(wheel: Wheel) -> Iterator[Finding]:
    """Names the two limits that no cycle can keep at once."""
    line, limits = wheel.line, cycle_limits(wheel)
    if fixed := line.fixed_cycle:
        place = Place("settings", None, "cycle")
        limits += [CycleLimit(fixed, side, "the cycle entered", "change the cycle", place) for side in (True, False)]
    floors = [limit for limit in limits if limit.is_least]
    floor = max(floors, key=lambda limit: limit.hours, default=None)
    cap = line.settings.max_stock_value or math.inf
    named = False
    for ceiling in limits:
        if floor and not ceiling.is_least and ceiling.place.column != "max_stock_value" and ceiling.hours < floor.hours:
            named = True
            message = (
                f"The cycle must be at least {figure(floor.hours)} h for {floor.label}, and at most "
                f"{figure(ceiling.hours)} h for {ceiling.label}. Either {floor.remedy}, or {ceiling.remedy}."
            )
            yield Finding("error", message, ceiling.place)
    if wheel.peak_value > cap * (1 + 1e-9):
        cause = f"With the {figure(wheel.cycle)} h cycle needed for {floor.label}" if floor else "With any cycle"
        message = (
            f"{cause}, stock is worth up to {figure(wheel.peak_value)}, over the cap of {figure(cap)}. "
            f"Raise the cap, or {_lower_peak_remedy(wheel, cap) or (floor.remedy if floor else 'hold less stock')}."
        )
        yield Finding("error", message, Place("settings", None, "max_stock_value"))
    elif not named:
        message = "No wheel was found whose lots all keep their limits. Widen the limits, or free the runs per cycle."
        yield Finding("error", message, Place("products", None, "runs_per_cycle"))


def _lower_peak_remedy(wheel: Wheel, cap: float) -> str | None:
    line = wheel.line.with_settings(idle="lowest_peak")
    if wheel.repeats_runs or (peak := wheel_at(line, wheel.order, wheel.cycle).peak_value) > cap:
        return None
    return f"place the spare time for the least peak, which is {figure(peak)}"


def overload_finding(line: Line) -> Finding:
    """Why the machine has no time for any wheel."""
    machine, largest = line.plan.machines[0].name, line.share.argmax()
    if line.is_overloaded:
        message = (
            f"Demand needs {percent(line.load)} of {machine}; {line.name(largest)} alone takes "
            f"{percent(line.share[largest])}. A wheel needs over {percent(1 - 1 / line.load)} less demand, or faster "
            "rates. Or plan a fixed horizon, backward or from the stock on hand."
        )
    else:
        message = (
            f"Demand takes {percent(line.load)} of {machine}, which leaves no time for setups. Lower the demand, "
            "raise a rate, or plan a fixed horizon, backward or from the stock on hand."
        )
    return Finding("error", message, line.place(largest, "demand_rate"))

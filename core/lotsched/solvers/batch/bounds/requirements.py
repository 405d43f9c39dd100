"""Cumulative net requirements: the least that every schedule that keeps the rules has made by each moment."""

from collections.abc import Container
from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.plan_data import PlanData, hours_within, total_by

# The audit takes a shortage of this share for rounding, so no requirement may be rounded up for less.
SHORTAGE_TOLERANCE = 2e-6


class Requirement(NamedTuple):
    """By each moment: the quantity that has left the machines, and the quantity in runs that have started."""

    finished: Floats
    started: Floats


def requirements_by(data: PlanData, hours: Floats, only: Container[str] | None = None) -> dict[str, Requirement]:
    """`hours` rise to the horizon. With `only`, other products need and draw nothing, and nothing is kept or paused.

    A product that may be late is required only for its closing stock. What is required by some hour cannot all be made
    in that hour, so production is scheduled backwards at the full rate of all the product's machines. Its components
    are required when those runs start, less the lead time. What is required of a bought item is what it lacks.
    """
    requirements: dict[str, Requirement] = {}
    paused: dict[str, Floats] = {}
    for name in data.names:
        data.checkpoint()
        item, recipes = data.items[name], data.recipes[name]
        if only is not None and name not in only:
            requirements[name] = Requirement(np.zeros(len(hours)), np.zeros(len(hours)))
            continue
        arrival = hours + item.transport_hours
        gross = data.ordered_by(name, arrival)
        for use in data.users[name]:
            latest = np.searchsorted(hours, arrival + use.lead_hours + 1e-9, side="right") - 1
            gross = gross + use.quantity * requirements[use.product].started[latest]
        total = gross[-1] + item.closing_stock
        supply = data.supplied_by(name, arrival)
        finished = np.zeros(len(hours)) if item.late_cost is not None else gross - supply
        if item.closing_stock:
            finished[-1] = total - supply[-1]
        # A receipt does not make up for what was needed before it.
        finished = np.maximum.accumulate(finished)
        slack = SHORTAGE_TOLERANCE * max(total, 1.0)
        finished[finished <= slack] = 0
        whole = _in_whole_lots(data, name, finished, slack)
        finished = whole if data.moves_in_lots(name) else np.append(finished[:-1], whole[-1])
        capacity = sum(recipe.rate for recipe in recipes.values()) * hours
        for machine, recipe in recipes.items() if only is None else ():
            if data.shop.pauses_of(machine):
                if machine not in paused:
                    paused[machine] = hours_within(data.shop.pauses_of(machine), hours)
                capacity = capacity - recipe.rate * paused[machine]
        made = np.maximum.accumulate((finished - capacity)[::-1])[::-1] + capacity
        made[made <= slack + 1e-12 * capacity] = 0
        started = _in_whole_lots(data, name, made, slack)
        if only is None and (kept := data.kept_of[name]):
            starts, quantities = np.array(sorted((run.start, run.quantity) for run in kept)).T
            started = np.maximum(started, total_by(starts, quantities, hours))
        requirements[name] = Requirement(finished, started)
    return requirements


def _in_whole_lots(data: PlanData, name: str, quantities: Floats, slack: float) -> Floats:
    minimum = min((data.minimum_lot(name, machine) for machine in data.recipes[name]), default=0.0)
    quantities = np.where(quantities > 0, np.maximum(quantities, minimum), 0.0)
    if multiple := data.multiple(name):
        return np.asarray(np.maximum(np.ceil((quantities - slack) / multiple), 0) * multiple)
    return quantities

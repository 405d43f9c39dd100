"""The least that every schedule has made of each product by each moment, components included."""

from collections.abc import Container
from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.facts import Facts

# The audit forgives a shortage of this share, so no need may be rounded up for less.
FORGIVEN = 2e-6


class Need(NamedTuple):
    """By each moment: the quantity that has left the machines, and the quantity in runs that have begun."""

    finished: Floats
    begun: Floats


def needs_by(facts: Facts, hours: Floats, only: Container[str] | None = None) -> dict[str, Need]:
    """`hours` rise to the horizon. With `only`, other products need nothing and draw nothing, and no run is kept.

    A unit that is needed by some hour cannot all be made at that hour, so part of it is needed sooner: at the full
    rate of all its machines, backwards. Its components are needed when its run begins, less the lead time.
    """
    needs: dict[str, Need] = {}
    for name in facts.names:
        item, recipes = facts.items[name], facts.recipes[name]
        if only is not None and name not in only:
            needs[name] = Need(np.zeros(len(hours)), np.zeros(len(hours)))
            continue
        arrival = hours + item.transport_hours
        taken = facts.ordered_by(name, arrival)
        for use in facts.users[name]:
            latest = np.searchsorted(hours, arrival + use.lead_hours + 1e-9, side="right") - 1
            taken = taken + use.quantity * needs[use.product].begun[latest]
        total = taken[-1] + item.closing_stock
        finished = np.zeros(len(hours)) if item.late_cost is not None else taken - item.opening_stock
        if item.closing_stock:
            finished[-1] = total - item.opening_stock
        slack = FORGIVEN * max(total, 1.0)
        finished[finished <= slack] = 0
        whole = _in_whole_lots(facts, name, finished, slack)
        finished = whole if facts.moves_in_lots(name) else np.append(finished[:-1], whole[-1])
        ahead = sum(recipe.rate for recipe in recipes.values()) * hours
        made = np.maximum.accumulate((finished - ahead)[::-1])[::-1] + ahead
        made[made <= slack + 1e-12 * ahead] = 0
        begun = _in_whole_lots(facts, name, made, slack)
        if only is None:
            begun = np.maximum(begun, sum(run.quantity * (hours >= run.start) for run in facts.kept_of[name]))
        needs[name] = Need(finished, begun)
    return needs


def _in_whole_lots(facts: Facts, name: str, quantities: Floats, slack: float) -> Floats:
    least = min((facts.least_lot(name, machine) for machine in facts.recipes[name]), default=0.0)
    quantities = np.where(quantities > 0, np.maximum(quantities, least), 0.0)
    if multiple := facts.multiple(name):
        return np.asarray(np.maximum(np.ceil((quantities - slack) / multiple), 0) * multiple)
    return quantities

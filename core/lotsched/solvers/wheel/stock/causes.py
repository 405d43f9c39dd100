"""Proofs that no schedule at all can start from the stock on hand."""

import numpy as np

from lotsched.plan import Finding, Place
from lotsched.plan.wording import figure, listed
from lotsched.solvers.wheel.stock.needs import Needs

_TOLERANCE = 1e-5
_MOST_MOMENTS = 400


def proof_of_trouble(needs: Needs) -> Finding | None:
    return _too_much_stock(needs) or _too_far(needs) or _too_much_work(needs)


def _too_much_stock(needs: Needs) -> Finding | None:
    cap = needs.plan.settings.max_stock_value or np.inf
    for stock, name in ((needs.opening, "on hand"), (needs.closing, "to close with")):
        if (value := float(needs.value @ stock)) > cap * (1 + _TOLERANCE):
            message = f"The stock {name} is worth {figure(value)}, over the cap of {figure(cap)}. Raise the cap."
            return Finding("error", message, Place("settings", None, "max_stock_value"))
    return None


def _too_far(needs: Needs) -> Finding | None:
    rows = np.arange(needs.size)
    runs_out = needs.lasts_until(rows, needs.opening)
    carrier, least, waits = needs.carrier[:, 0], needs.minimum_lot / needs.rate, needs.waits_for_end.all(axis=1)
    always_rides = (carrier != rows) & (needs.carrier == carrier[:, None]).all(axis=1)
    by_carrier = least + needs.setups.hours.min(axis=0)[carrier] + least[carrier] * waits
    soonest = needs.travel + np.where(always_rides, by_carrier, least * waits)
    row = int((soonest - runs_out).argmax())
    lacking = float(needs.used_by(rows, soonest)[row] - needs.opening[row])
    if lacking <= _TOLERANCE * max(1.0, needs.total[row]):
        return None
    message = (
        f"The stock of {needs.plan.products[row].name} lasts until {needs.plan.when(runs_out[row])}, and no lot can "
        f"arrive before {needs.plan.when(soonest[row])}. Open with at least {figure(lacking)} more."
    )
    return Finding("error", message, Place("products", row, "opening_stock"), float(runs_out[row]))


def _too_much_work(needs: Needs) -> Finding | None:
    """By any hour, each product that has run out needs its demand made, and all but the first need a setup."""
    rows, plan = np.arange(needs.size), needs.plan
    setups = needs.setups.hours.min(axis=0)
    runs_out = needs.lasts_until(rows, needs.opening) - needs.travel
    hours = np.unique(np.minimum(np.append(np.maximum(runs_out, 0) + 10 * _TOLERANCE, needs.edges), needs.horizon))
    for hour in [*hours[:-1][:_MOST_MOMENTS].tolist(), needs.horizon]:
        lacking = needs.used_by(rows, hour + needs.travel) + needs.closing * (hour == needs.horizon) - needs.opening
        short = np.flatnonzero(lacking > 1e-9 * needs.total)
        # All but the run in progress have made a whole minimum lot.
        beyond = (np.maximum(needs.minimum_lot - lacking, 0) / needs.rate)[short]
        work = float((lacking / needs.rate + setups)[short].sum() + beyond.sum())
        work -= setups[short].max(initial=0) + beyond.max(initial=0)
        if work > hour + _TOLERANCE * max(1.0, hour):
            names = listed([plan.products[row].name for row in short[np.argsort(runs_out[short], kind="stable")]])
            message = (
                f"By {plan.when(round(hour, 3))} the machine would have to work {figure(work)} h, setups included, to "
                f"supply {names}. That is {figure(work - hour)} h more than there is. Open with more stock, or lower "
                f"the {'closing stock or the ' * bool(hour == needs.horizon and needs.closing.any())}demand."
            )
            row = int(short[runs_out[short].argmax()])
            return Finding("error", message, Place("products", row, "opening_stock"), hour)
    return None

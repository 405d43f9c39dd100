"""Shelf life: each lot is used up within so many clock hours of its run's end, the oldest lot first."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from lotsched.plan import HOUR_TOLERANCE, Finding, Place, Shop
from lotsched.plan.shop import Item
from lotsched.plan.stock_ages import DatedLot
from lotsched.plan.wording import figure
from lotsched.schedule.curve import Floats, Flow
from lotsched.schedule.flows import Flows
from lotsched.schedule.run_columns import RunColumns
from lotsched.schedule.run_times import RunTimes

# What is left of a lot is rounding up to this share of it.
_ROUNDING = 1e-6


class Expiry(NamedTuple):
    """Of the lot that the run in `row` ends at the hour `made`, `quantity` is left when its time is up at `hour`."""

    row: int
    item: str
    made: float
    hour: float
    quantity: float


def expiries_of(shop: Shop, times: RunTimes, flows: Mapping[str, Flows], span: float) -> tuple[Expiry, ...]:
    found = [
        expiry
        for item in shop.items.values()
        if item.max_wait_hours is not None
        for expiry in _expiries(shop, item, times.by_item[item.index], flows[item.name], span)
    ]
    return tuple(sorted(found, key=lambda expiry: expiry.hour))


def _expiries(shop: Shop, item: Item, runs: RunColumns, flows: Flows, span: float) -> Iterator[Expiry]:
    limits = np.array([shop.expires_at(item.name, end) for end in runs.end.tolist()])
    older = [Flow(runs.end, runs.end, runs.quantity), *flows.received]
    left = item.opening_stock + _total_by(older, runs.end) + _total_by(flows.needed, limits + HOUR_TOLERANCE)
    expires = (limits + HOUR_TOLERANCE < span) & (left > _ROUNDING * np.maximum(1.0, runs.quantity))
    for index in np.flatnonzero(expires):
        quantity = float(min(left[index], runs.quantity[index]))
        yield Expiry(int(runs.row[index]), item.name, float(runs.end[index]), float(limits[index]), quantity)


def _total_by(flows: list[Flow], hours: Floats) -> Floats:
    """The sum, up to each hour, of flows that come at once."""
    total = np.zeros(len(hours))
    for flow in flows:
        order = np.argsort(flow.starts)
        total += np.append(0.0, flow.quantities[order].cumsum())[flow.starts[order].searchsorted(hours, side="right")]
    return total


def expiry_findings(shop: Shop, expiries: tuple[Expiry, ...]) -> Iterator[Finding]:
    when = shop.plan.when
    for row, name, made, hour, quantity in expiries:
        message = (
            f"{name} made by {when(made)} waits too long: {figure(quantity)} are left at {when(hour)}, and its shelf "
            f"life of {figure(shop.items[name].max_wait_hours or 0)} h ends before they are used. "
            "Make it later or in smaller lots, or use it sooner."
        )
        yield Finding("error", message, Place("runs", row, "end"), hour)


def overaged_lots(lots: Iterable[DatedLot], flows: Mapping[str, Flows]) -> list[DatedLot]:
    """The lots from before the plan that are not used in time, each with the quantity that is left of it."""
    overaged = []
    for lot in lots:
        left = lot.total + float(_total_by(flows[lot.item].needed, np.array([max(0, lot.use_by) + HOUR_TOLERANCE]))[0])
        if left > _ROUNDING * max(1.0, lot.quantity):
            overaged.append(lot._replace(quantity=min(left, lot.quantity)))
    return overaged


def overage_findings(shop: Shop, lots: Iterable[DatedLot]) -> Iterator[Finding]:
    for lot in lots:
        message = (
            f"{lot.item} from before the plan waits too long: {figure(lot.quantity)} are left when its shelf life ends "
            f"at {shop.plan.when(lot.use_by)}. Use it sooner, or write it off by taking it out of the stock."
        )
        yield Finding("error", message, lot.place, max(0.0, lot.use_by))


def write_off_findings(shop: Shop) -> Iterator[Finding]:
    for name, quantity in shop.written_off.items():
        message = (
            f"{figure(quantity)} of the opening stock of {name} expire before any order needs them, and are not "
            "counted. Sell them sooner, or write them off."
        )
        yield Finding("warning", message, Place("products", shop.items[name].row, "opening_stock"))

"""When each order is complete. A product's needs are served in the order in which they fall due."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from lotsched.plan import HOUR_TOLERANCE, Finding, Place, Shop
from lotsched.plan.wording import counted, figure
from lotsched.plan.working_time import DatedHour
from lotsched.schedule.curve import Curve
from lotsched.schedule.flows import Flows
from lotsched.schedule.stock import Stock

_MOST_LISTED = 200


class Delivery(NamedTuple):
    """How an order fares. `complete` is None if some of it is still `unmet` at the horizon.

    `late_quantity` is what is missing when it falls due, and `late_hours` runs to its completion or the horizon.
    """

    complete: float | None
    late_quantity: float
    late_hours: float
    unmet: float

    @property
    def on_time(self) -> bool:
        return not self.late_quantity


# A stock stands for the flows that it came from, and those settle the product's deliveries.
_by_stock: WeakKeyDictionary[Stock, list[Delivery]] = WeakKeyDictionary()


def deliveries_of(shop: Shop, flows: Mapping[str, Flows], stocks: Mapping[str, Stock], span: float) -> list[Delivery]:
    """A delivery for each order of the plan, in the plan's order."""
    products, waiting = [order.product for order in shop.orders], {}
    for name in set(products):
        if (deliveries := _by_stock.get(stock := stocks[name])) is None:
            deliveries = _by_stock[stock] = _of_product(flows[name], stock, span)
        waiting[name] = iter(deliveries)
    return [next(waiting[name]) for name in products]


def _of_product(flows: Flows, stock: Stock, span: float) -> list[Delivery]:
    orders = flows.needed[0]
    by_due = np.argsort(orders.starts, kind="stable")
    dues, quantities = orders.starts[by_due], -orders.quantities[by_due]
    last = span + HOUR_TOLERANCE
    supply = Curve.total(flows.arrived, 0.0, last).raised(stock.opening)
    # The first need is the orders themselves; the others are draws as a component.
    wanted = np.cumsum(quantities)
    if draws := flows.needed[1:]:
        wanted -= Curve.total(draws, 0.0, last).at(dues - HOUR_TOLERANCE) * (dues > 0)
    missing, unmet = (np.clip(wanted - supply.at(hour), 0, quantities) for hour in (dues + HOUR_TOLERANCE, last))
    missing[missing <= stock.tolerance] = unmet[unmet <= stock.tolerance] = 0
    hours, levels = supply.line()
    levels = np.maximum.accumulate(levels)
    right = np.minimum(np.searchsorted(levels, wanted - stock.tolerance), len(levels) - 1)
    left = np.maximum(right - 1, 0)
    share = np.minimum(wanted - levels[left], levels[right] - levels[left])
    share /= np.maximum(levels[right] - levels[left], 1e-300)
    complete = np.minimum(hours[left] + np.maximum(share, 0) * (hours[right] - hours[left]), span)
    complete = np.where(missing > 0, complete, np.minimum(complete, dues))
    late_hours = np.where(unmet > 0, span, complete) - dues
    figures = np.column_stack([complete, missing, np.maximum(late_hours, 0), unmet])[np.argsort(by_due)]
    return [Delivery(None if unmet else done, late, hours, unmet) for done, late, hours, unmet in figures.tolist()]


def order_findings(shop: Shop, deliveries: list[Delivery], late: Sequence[int]) -> Iterator[Finding]:
    forbidden = [row for row in late if shop.items[shop.orders[row].product].late_cost is None]
    for row in forbidden[:_MOST_LISTED]:
        message = (
            f"{_lateness(shop, row, deliveries[row])} Move the due date, add capacity, or give the product a late cost."
        )
        yield Finding("error", message, Place("orders", row, "due"), shop.orders[row].due)
    if len(forbidden) > _MOST_LISTED:
        message = f"{counted(len(forbidden) - _MOST_LISTED, 'more order')} cannot be on time either."
        yield Finding("error", message, Place("orders", forbidden[_MOST_LISTED], "due"))
    if priced := sorted(set(late) - set(forbidden)):
        row = max(priced, key=lambda row: deliveries[row].late_quantity * deliveries[row].late_hours)
        lead = f"{len(priced):,} of {len(deliveries):,} orders are late, at their late cost. The worst: " * (
            len(priced) > 1
        )
        yield Finding(
            "warning", lead + _lateness(shop, row, deliveries[row]), Place("orders", row, "due"), shop.orders[row].due
        )
    dated = shop.orders if shop.plan.calendar else ()
    overdue = [row for row, order in enumerate(dated) if isinstance(order.due, DatedHour) and order.due.before_start]
    if overdue:
        message = (
            f"Due before the plan starts, and so needed at once: {counted(len(overdue), 'order')}. Check the dates."
        )
        yield Finding("warning", message, Place("orders", overdue[0], "due"), 0.0)


def _lateness(shop: Shop, row: int, delivery: Delivery) -> str:
    order, when = shop.orders[row], shop.plan.when
    title = f"Order {order.reference}" if order.reference else "The order"
    outcome = (
        f"{figure(delivery.unmet)} are still missing at the horizon"
        if delivery.complete is None
        else f"it is complete {figure(delivery.late_hours)} h late, at {when(delivery.complete)}"
    )
    return (
        f"{title} for {figure(order.quantity)} of {order.product}, due at {when(order.due)}, "
        f"is {figure(delivery.late_quantity)} short then; {outcome}."
    )

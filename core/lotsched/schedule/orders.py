"""When each order is complete.

A product's orders are served in the order in which they fall due. One that is on time leaves when it is due. While
one is late, runs that use the product as a component draw first.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from lotsched.plan import HOUR_TOLERANCE, Finding, Place, Shop
from lotsched.plan.wording import counted, figure
from lotsched.plan.working_time import DatedHour
from lotsched.schedule.curve import Curve, Floats, Flow
from lotsched.schedule.flows import Flows
from lotsched.schedule.stock import Shortage, Stock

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
    """A delivery for each of the shop's `due_orders`."""
    products, waiting = [order.product for order in shop.due_orders], {}
    for name in set(products):
        if (deliveries := _by_stock.get(stock := stocks[name])) is None:
            deliveries = _by_stock[stock] = _of_product(flows[name], stock, span)
        waiting[name] = iter(deliveries)
    return [next(waiting[name]) for name in products]


def _of_product(flows: Flows, stock: Stock, span: float) -> list[Delivery]:
    # The first need is the orders themselves; the others are draws as a component.
    orders, *draws = flows.needed
    by_due = np.argsort(orders.starts, kind="stable")
    dues, quantities = orders.starts[by_due], -orders.quantities[by_due]
    last = span + HOUR_TOLERANCE
    supply = Curve.total(flows.arrived, 0.0, last).raised(stock.opening)
    wanted = ordered = np.cumsum(quantities)
    if draws:
        wanted = ordered - Curve.total(draws, 0.0, last).at(dues - HOUR_TOLERANCE) * (dues > 0)
    missing, unmet = (np.clip(wanted - supply.at(hour), 0, quantities) for hour in (dues + HOUR_TOLERANCE, last))
    missing[missing <= stock.tolerance] = 0
    hours, levels = supply.line()
    complete = np.minimum(_reached(hours, np.maximum.accumulate(levels), wanted, stock.tolerance), span)
    if draws and missing.any():
        hours, levels = _left_by_draws(flows, stock, last).line()
        lasting = np.minimum.accumulate(levels[::-1])[::-1]
        # An order that is on time shows that all before it have left.
        latest = np.minimum.accumulate(np.where(missing > 0, np.inf, dues)[::-1])[::-1]
        after_draws = np.minimum(_reached(hours, lasting, ordered, stock.tolerance), latest)
        complete = np.where(missing > 0, np.minimum(after_draws, span), complete)
        unmet = np.clip(ordered - levels[-1], 0, quantities) * np.isinf(latest)
    unmet[unmet <= stock.tolerance] = 0
    complete = np.where(missing > 0, complete, np.minimum(complete, dues))
    late_hours = np.where(unmet > 0, span, complete) - dues
    figures = np.column_stack([complete, missing, np.maximum(late_hours, 0), unmet])[np.argsort(by_due)]
    return [Delivery(None if unmet else done, late, hours, unmet) for done, late, hours, unmet in figures.tolist()]


def _reached(hours: Floats, levels: Floats, wanted: Floats, tolerance: float) -> Floats:
    """When a line that never falls reaches each wanted level, or else its last hour."""
    right = np.minimum(np.searchsorted(levels, wanted - tolerance), len(levels) - 1)
    left = np.maximum(right - 1, 0)
    rise = levels[right] - levels[left]
    share = np.divide(wanted - levels[left], rise, out=np.ones(len(rise)), where=rise > 0)
    return np.asarray(hours[left] + np.clip(share, 0, 1) * (hours[right] - hours[left]))


def _left_by_draws(flows: Flows, stock: Stock, last: float) -> Curve:
    """The stock if no order were served. Each draw is put off a little, for a lot that is a rounding error late."""
    draws = [Flow(starts + HOUR_TOLERANCE, ends + HOUR_TOLERANCE, drawn) for starts, ends, drawn in flows.needed[1:]]
    return Curve.total([*flows.arrived, *draws], 0.0, last).raised(stock.opening)


def draw_shortage(flows: Flows, stock: Stock, deliveries: Sequence[Delivery], span: float) -> Shortage | None:
    """What runs lack of a product that also has late orders. `deliveries` are those of its own orders."""
    orders, *draws = flows.needed
    if not draws:
        return None
    by_due = np.argsort(orders.starts, kind="stable")
    on_time = np.array([delivery.on_time for delivery in deliveries])[by_due]
    shipped = np.maximum.accumulate(np.append(0.0, np.cumsum(-orders.quantities[by_due]) * on_time))
    hours = np.sort(np.concatenate([draw.starts for draw in draws]))
    gone = shipped[np.searchsorted(orders.starts[by_due], hours + HOUR_TOLERANCE, side="right")]
    lacking = gone - _left_by_draws(flows, stock, span + HOUR_TOLERANCE).at(hours + HOUR_TOLERANCE)
    if not (is_short := lacking > stock.tolerance).any():
        return None
    return Shortage(float(hours[is_short.argmax()]), float(hours[lacking.argmax()]), float(lacking.max()))


def lateness_of(shop: Shop, deliveries: Sequence[Delivery], late: Sequence[int], span: float) -> float:
    """`Rank.lateness`."""
    orders = shop.due_orders
    return math.fsum(
        deliveries[row].late_hours + span * deliveries[row].unmet / orders[row].quantity
        for row in late
        if shop.items[orders[row].product].late_cost is None
    )


def order_findings(shop: Shop, deliveries: list[Delivery], late: Sequence[int]) -> Iterator[Finding]:
    forbidden = [row for row in late if shop.items[shop.due_orders[row].product].late_cost is None]
    for row in forbidden[:_MOST_LISTED]:
        message = (
            f"{_lateness(shop, row, deliveries[row])} Move the due date, add capacity, or give the product a late cost."
        )
        yield Finding("error", message, _place(shop, row), shop.due_orders[row].due)
    if len(forbidden) > _MOST_LISTED:
        message = f"{counted(len(forbidden) - _MOST_LISTED, 'more order')} cannot be on time either."
        yield Finding("error", message, _place(shop, forbidden[_MOST_LISTED]))
    if priced := sorted(set(late) - set(forbidden)):
        row = max(priced, key=lambda row: deliveries[row].late_quantity * deliveries[row].late_hours)
        lead = f"{len(priced):,} of {len(deliveries):,} orders are late, at their late cost. The worst: " * (
            len(priced) > 1
        )
        yield Finding(
            "warning", lead + _lateness(shop, row, deliveries[row]), _place(shop, row), shop.due_orders[row].due
        )
    dated = shop.due_orders if shop.plan.calendar else ()
    overdue = [row for row, order in enumerate(dated) if isinstance(order.due, DatedHour) and order.due.before_start]
    if overdue:
        message = (
            f"Due before the plan starts, and so needed at once: {counted(len(overdue), 'order')}. Check the dates."
        )
        yield Finding("warning", message, _place(shop, overdue[0]), 0.0)
    if shop.later_rows:
        message = (
            f"Due after the horizon, and so left out: {counted(len(shop.later_rows), 'order')}. "
            "Plan for more hours to take in later orders."
        )
        yield Finding("info", message, Place("orders", shop.later_rows[0], "due"))


def _place(shop: Shop, row: int) -> Place:
    return Place("orders", shop.due_rows[row], "due")


def _lateness(shop: Shop, row: int, delivery: Delivery) -> str:
    order, when = shop.due_orders[row], shop.plan.when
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

"""A product's stock over time, what it costs, and the rules that it keeps."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakValueDictionary

import numpy as np

from lotsched.plan import HOUR_TOLERANCE, Finding, Place, Shop
from lotsched.plan.shop import Item
from lotsched.plan.wording import figure
from lotsched.schedule.curve import Curve, Floats
from lotsched.schedule.flows import Flows


@dataclass(frozen=True, eq=False)
class Stock:
    """`on_hand` counts unfinished and travelling lots too. `usable` is what has arrived; below 0 it is a shortage.

    Differences under `tolerance` are rounding. `lowest` is the least usable stock that lasts, and its hour.
    """

    opening: float
    on_hand: Curve
    usable: Curve
    tolerance: float
    holding_cost: float
    late_cost: float
    lowest: tuple[float, float]

    @property
    def highest(self) -> float:
        return float(max(self.on_hand.before.max(), self.on_hand.after.max(), 0.0))


class Shortage(NamedTuple):
    """Stock that a run or a steady demand lacks: from `first_hour`, and at worst `quantity` at `worst_hour`."""

    first_hour: float
    worst_hour: float
    quantity: float


# An edit changes the flows of few products. The others' stocks are taken from any audit that is still in use.
_in_use: WeakValueDictionary[object, Stock] = WeakValueDictionary()


def stock_of(shop: Shop, item: Item, flows: Flows, span: float, opening: float | None) -> Stock:
    """With no `opening`, the product opens with the least stock that its runs need."""
    causes = item, flows.fingerprint(), span, opening, shop.horizon, shop.stock_count_hours, shop.unmet_hours
    if (stock := _in_use.get(causes)) is None:
        stock = _in_use[causes] = _worked_out(shop, item, flows, span, opening)
    return stock


def _worked_out(shop: Shop, item: Item, flows: Flows, span: float, opening: float | None) -> Stock:
    last = span if shop.horizon is None else span + HOUR_TOLERANCE
    on_hand = Curve.total([flows.made, *flows.needed], 0.0, span)
    usable = Curve.total([*flows.arrived, *flows.needed], 0.0, last)
    made = float(flows.made.quantities.sum())
    if opening is None:
        opening = item.safety_stock - min(0.0, _lowest(usable, span)[0])
        if shop.horizon is not None:
            opening = max(opening, item.closing_stock - float(on_hand.after[-1]))
        opening = opening if opening > 1e-10 * made else 0.0
    on_hand, usable = on_hand.raised(opening), usable.raised(opening)
    if every := shop.stock_count_hours:
        counts = every * np.arange(1, round(span / every) + 1, dtype=np.float64)
        short = every * float(np.maximum(-usable.settled_at(counts, HOUR_TOLERANCE), 0).sum())
        held = every * float(on_hand.settled_at(counts, HOUR_TOLERANCE).sum())
    else:
        short = _until(usable, span).area_below_zero()
        held = on_hand.area()
    tolerance = 1e-6 * max(1.0, opening + made)
    unmet = -float(usable.after[-1])
    overdue = short + (unmet * shop.unmet_hours if unmet > tolerance else 0.0)
    costs = item.holding_cost * (held + short), (item.late_cost or 0) * overdue
    return Stock(opening, on_hand, usable, tolerance, *costs, _lowest(usable, span))


def shortage_of(item: Item, stock: Stock, span: float) -> Shortage | None:
    """For a product that has no late orders to explain a stock below 0."""
    low, low_hour = stock.lowest
    if low >= -stock.tolerance or item.late_cost is not None:
        return None
    return Shortage(_first_under(stock.usable, span, 0.0, stock.tolerance), low_hour, -low)


def closing_shortfall(shop: Shop, item: Item, stock: Stock) -> float:
    """The share of the closing stock that is missing."""
    if shop.horizon is None or not item.closing_stock:
        return 0.0
    missing = item.closing_stock - float(stock.on_hand.after[-1])
    return min(1.0, missing / item.closing_stock) if missing > stock.tolerance else 0.0


def cycle_gain(shop: Shop, stock: Stock) -> float:
    """How much more than it uses a repeating wheel makes in a cycle, or 0 if that is only rounding."""
    gain = float(stock.on_hand.after[-1]) - stock.opening if shop.horizon is None else 0.0
    return gain if abs(gain) > stock.tolerance else 0.0


def stock_findings(shop: Shop, item: Item, stock: Stock, span: float, shortage: Shortage | None) -> Iterator[Finding]:
    name, when, tolerance = item.name, shop.plan.when, stock.tolerance
    low, low_hour = stock.lowest

    def at(column: str) -> Place:
        return Place("products", item.row, column)

    is_overdue = low < -tolerance and item.late_cost is None
    if shortage:
        message = (
            f"{name} runs out at {when(shortage.first_hour)}, and is {figure(shortage.quantity)} short by "
            f"{when(shortage.worst_hour)}. Make it earlier, make more, or open with more stock."
        )
        yield Finding("error", message, at("opening_stock"), shortage.first_hour)
    elif item.safety_stock and low < item.safety_stock - tolerance and not is_overdue:
        hour = _first_under(stock.usable, span, item.safety_stock, tolerance)
        message = (
            f"{name} dips under its safety stock of {figure(item.safety_stock)} from {when(hour)}, "
            f"down to {figure(max(low, 0))} at {when(low_hour)}. Make it earlier, or open with more stock."
        )
        yield Finding("warning", message, at("safety_stock"), hour)
    if gain := cycle_gain(shop, stock):
        message = (
            f"A cycle makes {figure(abs(gain))} {'more' if gain > 0 else 'less'} {name} than it uses, "
            "so the wheel cannot repeat. Match its lots to the demand."
        )
        yield Finding("error", message, at("demand_rate"))
    if closing_shortfall(shop, item, stock):
        closing = float(stock.on_hand.after[-1])
        message = (
            f"{name} ends with {figure(max(closing, 0))}, under its closing stock of {figure(item.closing_stock)}. "
            "Make more, or lower the closing stock."
        )
        yield Finding("error", message, at("closing_stock"), span)
    asks_for_stock = not shop.starts_from_stock and any(other.opening_stock for other in shop.items.values())
    if stock.opening > item.opening_stock + tolerance and asks_for_stock:
        message = (
            f"The schedule needs {figure(stock.opening)} of {name} at the start, and {figure(item.opening_stock)} are "
            "on hand. Build that stock first, or plan a horizon from the stock on hand."
        )
        yield Finding("warning", message, at("opening_stock"), 0.0)


def _until(curve: Curve, span: float) -> Curve:
    """The curve without the moment of grace that follows the horizon."""
    inside = int(np.searchsorted(curve.hours, span))
    level = curve.before[inside] if curve.hours[inside] == span else curve.at(span)
    return Curve(
        np.append(curve.hours[:inside], span),
        np.append(curve.before[:inside], level),
        np.append(curve.after[:inside], level),
    )


def _lasting(curve: Curve, span: float) -> tuple[Floats, Floats]:
    """The hours and levels at both ends of each piece that lasts, and at the very end.

    A lot that arrives a rounding error after its order is not late.
    """
    lasts = np.diff(np.minimum(curve.hours, span)) > HOUR_TOLERANCE
    hours = np.column_stack([curve.hours[:-1], curve.hours[1:]])[lasts].ravel()
    levels = np.column_stack([curve.after[:-1], curve.before[1:]])[lasts].ravel()
    return np.minimum(np.append(hours, span), span), np.append(levels, curve.after[-1])


def _lowest(curve: Curve, span: float) -> tuple[float, float]:
    hours, levels = _lasting(_until(curve, span), span)
    levels[-1] = curve.after[-1]
    index = int(levels.argmin())
    return float(levels[index]), float(hours[index])


def _first_under(curve: Curve, span: float, floor: float, tolerance: float) -> float:
    hours, levels = _lasting(curve, span)
    index = int(np.argmax(levels < floor - tolerance))
    if index == 0 or levels[index - 1] <= floor:
        return float(hours[max(index - 1, 0)])
    return float(np.interp(floor, levels[[index, index - 1]], hours[[index, index - 1]]))

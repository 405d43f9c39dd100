"""Stores and tanks: the space that their products take never passes the capacity."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from lotsched.plan import HOUR_TOLERANCE, Finding, Place, Shop
from lotsched.plan.shop import Arrival
from lotsched.plan.wording import figure
from lotsched.schedule.curve import Curve, Excess, Flow, excesses
from lotsched.schedule.curves import total_of
from lotsched.schedule.stock import Stock, count_hours

# A level over the capacity by this share of it is rounding.
ROUNDING = 1e-5


class StoreUse(NamedTuple):
    """`level` is the space taken, by unfinished and travelling lots too. `overflows` are the times it is too much."""

    level: Curve
    capacity: float
    overflows: tuple[Excess, ...]


def store_uses(
    shop: Shop, stocks: Mapping[str, Stock], span: float, receipts: Iterable[Arrival]
) -> dict[str, StoreUse]:
    uses, made_before = {}, list(filter(shop.is_made_before, receipts))
    for name, store in shop.stores.items():
        flows = []
        for item in store.items:
            stock, space = stocks[item], shop.items[item].space
            flows.append(stock.on_hand.as_flow().times(space))
            if min(stock.usable.before.min(), stock.usable.after.min()) < 0:
                # What is owed has not left the store, and frees no space.
                flows.append(stock.usable.below_zero().as_flow().times(-space))
        for item, hour, quantity, _ in (arrival for arrival in made_before if arrival.item in store.items):
            flows.append(Flow.of([0.0, hour], [0.0, hour], [quantity, -quantity]).times(shop.items[item].space))
        level = total_of(flows, 0.0, span)
        uses[name] = StoreUse(level, store.capacity, _overflows(shop, level, store.capacity, span))
    return uses


def _overflows(shop: Shop, level: Curve, capacity: float, span: float) -> tuple[Excess, ...]:
    rounding = ROUNDING * capacity
    if not shop.stock_count_hours:
        return excesses(level.raised(-capacity), rounding)
    counts = count_hours(shop.stock_count_hours, span)
    over = level.settled_at(counts, HOUR_TOLERANCE) - capacity
    return tuple(
        Excess(hour, hour, hour, amount)
        for hour, amount in zip(counts.tolist(), over.tolist(), strict=True)
        if amount > rounding
    )


def store_findings(shop: Shop, uses: Mapping[str, StoreUse], stocks: Mapping[str, Stock]) -> Iterator[Finding]:
    when = shop.plan.when
    for name, use in uses.items():
        store = shop.stores[name]
        for first, last, worst, amount in use.overflows:
            held = {item: stocks[item].on_hand.at([worst, last - HOUR_TOLERANCE]).max() for item in store.items}
            largest = max(held, key=lambda item: held[item] * shop.items[item].space)
            supply = f"Have {largest} delivered" if shop.items[largest].is_bought else f"Make {largest}"
            time = f"from {when(first, 'start')} to {when(last)}" if last > first else f"at the count at {when(first)}"
            message = (
                f"{name} is too full {time}: it holds up to {figure(use.capacity + amount)}, which is "
                f"{figure(amount)} over its capacity of {figure(use.capacity)}. "
                f"{supply} later or in smaller lots, use it sooner, or raise the capacity."
            )
            yield Finding("error", message, Place("stores", store.row, "capacity"), first)

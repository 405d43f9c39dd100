"""Receipts, and what must be bought besides: just what would be short, when it is needed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from lotsched.plan import HOUR_TOLERANCE, Finding, Place, Shop
from lotsched.plan.shop import Arrival, Item
from lotsched.plan.wording import counted
from lotsched.schedule.curve import Flow
from lotsched.schedule.curves import total_of

# A shortage under this quantity, or this share of all that is needed, is rounding and is not bought.
_SMALLEST_PURCHASE = 5e-7
_SMALLEST_SHARE = 1e-12


class Purchase(NamedTuple):
    """`needed` and `order_by` are working hours."""

    product: str
    quantity: float
    needed: float
    order_by: float


def receipts_of(arrivals: Iterable[Arrival]) -> dict[str, Flow]:
    """By item, for those that have any."""
    listed = defaultdict(list)
    for name, hour, quantity, _ in arrivals:
        listed[name].append((hour, hour, quantity))
    return {name: Flow.of(*zip(*sorted(own), strict=True)) for name, own in listed.items()}


def to_buy(item: Item, flows: Sequence[Flow], span: float) -> Flow:
    """The purchases that cover an item's receipts and needs, from the hour when it can first be had."""
    if item.buy_from is None or item.buy_from > span + HOUR_TOLERANCE:
        return Flow.of([], [], [])
    stock = total_of(flows, 0.0, span + HOUR_TOLERANCE).raised(item.opening_stock)
    hours = np.unique(np.minimum(np.append(stock.hours, item.buy_from), span))
    hours = hours[hours >= item.buy_from - HOUR_TOLERANCE]
    short = -stock.at(hours + HOUR_TOLERANCE)
    short[-1] += item.closing_stock
    total = np.maximum.accumulate(np.maximum(short, 0.0))
    rounding = max(_SMALLEST_PURCHASE, _SMALLEST_SHARE * sum(np.abs(flow.quantities).sum() for flow in flows))
    buys = np.diff(total, prepend=0.0) > rounding
    return Flow(hours[buys], hours[buys], np.diff(total[buys], prepend=0.0))


def purchases_of(shop: Shop, bought: Mapping[str, Flow]) -> tuple[Purchase, ...]:
    """In the order in which they must be placed."""
    purchases = [
        Purchase(name, quantity, hour, max(0.0, shop.order_by(name, hour)))
        for name, flow in bought.items()
        for hour, quantity in zip(flow.starts.tolist(), flow.quantities.tolist(), strict=True)
    ]
    return tuple(sorted(purchases, key=lambda purchase: (purchase.order_by, purchase.needed)))


def receipt_findings(shop: Shop) -> Iterator[Finding]:
    if later := shop.later_receipt_rows:
        message = (
            f"Due after the horizon, and so left out: {counted(len(later), 'receipt')}. "
            "Plan for more hours to take in later receipts."
        )
        yield Finding("info", message, Place("receipts", later[0], "due"))

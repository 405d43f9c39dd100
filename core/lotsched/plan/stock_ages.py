"""Stock that was made before the plan starts, and has only part of its shelf life left. The oldest is used first."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter
from typing import NamedTuple

from lotsched.plan.batch import BatchPlan
from lotsched.plan.findings import Place
from lotsched.plan.runs import HOUR_TOLERANCE

# What is left of a lot is rounding up to this share of it.
_ROUNDING = 1e-6


class AgedLot(NamedTuple):
    """Lots are used in the order of their `turn`. That is the hour of `use_by`, unless the lot does not expire."""

    turn: float
    use_by: float
    quantity: float
    place: Place | None = None


class DatedLot(NamedTuple):
    """By the hour `use_by`, `total` of the item must have been used: this lot's `quantity`, and all that is older."""

    item: str
    use_by: float
    quantity: float
    total: float
    place: Place | None


def opening_lots(plan: BatchPlan) -> dict[str, list[AgedLot]]:
    """The opening stock of each product that has ages, the oldest first.

    A stock count may differ from the rows. What they list too much is taken from the oldest lots, and what they do not
    list is older than all of them.
    """
    listed: dict[str, list[AgedLot]] = defaultdict(list)
    for row, age in enumerate(plan.stock_ages):
        own = listed[age.product]
        use_by = math.inf if age.use_by is None else float(age.use_by)
        turn = use_by if age.use_by is not None else own[-1].turn if own else -math.inf
        own.append(AgedLot(turn, use_by, age.quantity, Place("stock_ages", row, "quantity")))
    lots = {}
    for product in (product for product in plan.products if product.name in listed):
        unlisted = AgedLot(-math.inf, math.inf, product.opening_stock)
        lots[product.name] = newest([unlisted, *in_turn(listed[product.name])], product.opening_stock)
    return lots


def in_turn(lots: Iterable[AgedLot]) -> list[AgedLot]:
    return sorted(lots, key=attrgetter("turn"))


def newest(lots: Sequence[AgedLot], quantity: float) -> list[AgedLot]:
    """What is left of lots in turn, once they have been used down to a quantity."""
    left = []
    for lot in reversed(lots):
        if (part := min(lot.quantity, quantity)) > _ROUNDING * lot.quantity:
            left.append(lot._replace(quantity=part))
        quantity -= part
    return left[::-1]


def unused_parts(lots: Sequence[AgedLot], needed_by: Callable[[float], float], before: float) -> list[float]:
    """For lots in turn, how much of each is left when its time is up. Only lots that expire `before` an hour count."""
    parts, total = [], 0.0
    for lot in lots:
        left = total + lot.quantity - needed_by(lot.use_by) if lot.use_by + HOUR_TOLERANCE < before else 0.0
        parts.append(min(left, lot.quantity) if left > _ROUNDING * max(1.0, lot.quantity) else 0.0)
        total += lot.quantity - parts[-1]
    return parts


def dated_lots(item: str, lots: Iterable[AgedLot], horizon: float) -> list[DatedLot]:
    """Those that expire within the horizon."""
    dated, total = [], 0.0
    for lot in in_turn(lots):
        total += lot.quantity
        if lot.quantity and lot.use_by + HOUR_TOLERANCE < horizon:
            dated.append(DatedLot(item, lot.use_by, lot.quantity, total, lot.place))
    return dated

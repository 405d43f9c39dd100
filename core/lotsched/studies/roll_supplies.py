"""Receipts, purchases and shared resources in a plan that is rolled forward."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from lotsched.plan import HOUR_TOLERANCE, BatchPlan, Shop
from lotsched.schedule.buying import Purchase

Row = dict[str, Any]
_DIGITS = 9


@dataclass
class Supply:
    """A receipt, or a purchase that has been ordered. `row` is how the plan states it."""

    item: str
    hour: float
    quantity: float
    row: Row


def supplies_of(
    shop: Shop, plan: BatchPlan, rows: list[Row], purchases: Iterable[Purchase], hour: float
) -> list[Supply]:
    """A purchase that had to be ordered by `hour` is taken to have been."""
    supplies = [
        Supply(shop.item_name(receipt.product, receipt.step), float(receipt.due), receipt.quantity, row)
        for receipt, row in zip(plan.receipts, rows, strict=True)
    ]
    for product, quantity, needed, order_by in purchases:
        if order_by <= hour + HOUR_TOLERANCE:
            row = {"product": product, "due": needed, "reference": "Ordered as planned"}
            supplies.append(Supply(product, needed, quantity, row))
    return supplies


def supplied_by(supplies: Iterable[Supply], hour: float) -> dict[str, float]:
    totals: dict[str, float] = defaultdict(float)
    for supply in supplies:
        if supply.hour <= hour + HOUR_TOLERANCE:
            totals[supply.item] += supply.quantity
    return totals


def open_receipts(supplies: list[Supply], spent: Mapping[str, float], hour: float) -> list[Row]:
    """What comes after `hour`, less what is `spent` already by runs that count as done. The earliest goes first."""
    owed, rows = defaultdict(float, spent), []
    for supply in sorted(supplies, key=attrgetter("hour")):
        if supply.hour > hour + HOUR_TOLERANCE:
            taken = min(supply.quantity, owed[supply.item])
            owed[supply.item] -= taken
            if left := tidy(supply.quantity - taken):
                rows.append(supply.row | {"due": moved(supply.row["due"], hour), "quantity": left})
    return rows


def capacity_changes_from(plan: BatchPlan, rows: list[Row], hour: float) -> list[Row]:
    """The change that is in force for each resource moves to hour 0."""
    in_force, later = {}, []
    for change, row in sorted(zip(plan.resource_steps, rows, strict=True), key=lambda pair: pair[0].order):
        if change.start > hour + HOUR_TOLERANCE:
            later.append(row | {"start": moved(row["start"], hour)})
        else:
            in_force[change.resource] = row | {"start": 0}
    return [*in_force.values(), *later]


def moved(typed: str | float, hour: float, *, may_be_past: bool = False) -> str | float:
    """A date stays the same date."""
    if isinstance(typed, str):
        return typed
    return tidy(typed - hour if may_be_past else max(0.0, typed - hour))


def tidy(number: float) -> float:
    rounded = round(float(number), _DIGITS)
    return int(rounded) if rounded.is_integer() else rounded

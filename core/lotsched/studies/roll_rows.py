"""Times and rows of a plan as seen from a later hour."""

from collections.abc import Sequence
from typing import Any

from lotsched.plan import HOUR_TOLERANCE, BatchPlan, Shop

Row = dict[str, Any]
_DIGITS = 9


def moved(typed: str | float, hour: float, *, may_be_past: bool = False) -> str | float:
    """A date stays the same date."""
    if isinstance(typed, str):
        return typed
    return tidy(typed - hour if may_be_past else max(0.0, typed - hour))


def tidy(number: float) -> float:
    rounded = round(float(number), _DIGITS)
    return int(rounded) if rounded.is_integer() else rounded


def served(quantity: float, stock: float, tolerance: float) -> tuple[float, float]:
    """What is still owed of an order that takes what stock there is, and the stock that is left."""
    owed = 0.0 if quantity - stock <= tolerance else quantity if stock <= tolerance else quantity - stock
    return owed, stock - (quantity - owed)


def open_orders(shop: Shop, rows: Sequence[Row], owed: dict[int, float], hour: float) -> list[Row]:
    """`owed` has, by row, what is left of each order that is due by the hour. One that is overdue keeps its date."""
    kept = []
    for index, (row, order) in enumerate(zip(rows, shop.plan.orders, strict=True)):
        row = row | {"due": moved(row["due"], hour, may_be_past=True)}
        if index not in owed:
            kept.append(row)
        elif owed[index]:
            kept.append(row if owed[index] == order.quantity else row | {"quantity": tidy(owed[index])})
    return kept


def downtime_from(plan: BatchPlan, rows: Sequence[Row], hour: float) -> list[Row]:
    return [
        row | {"start": moved(row.get("start", 0), hour), "end": moved(row["end"], hour)}
        for row, stop in zip(rows, plan.downtime, strict=True)
        if stop.end > hour + HOUR_TOLERANCE
    ]


def capacity_changes_from(plan: BatchPlan, rows: Sequence[Row], hour: float) -> list[Row]:
    """The change that is in force for each resource moves to hour 0."""
    in_force, later = {}, []
    for change, row in sorted(zip(plan.resource_steps, rows, strict=True), key=lambda pair: pair[0].order):
        if change.start > hour + HOUR_TOLERANCE:
            later.append(row | {"start": moved(row["start"], hour)})
        else:
            in_force[change.resource] = row | {"start": 0}
    return [*(in_force[name] for name in sorted(in_force)), *later]


def capacity_steps_from(shop: Shop, rows: Sequence[Row], hour: float) -> list[Row]:
    """The same for the one resource of a parallel plan."""
    steps = sorted(zip(shop.resource_steps, rows, strict=True), key=lambda pair: pair[0].start)
    later = [row | {"start": moved(row["start"], hour)} for step, row in steps if step.start > hour + HOUR_TOLERANCE]
    return [steps[-len(later) - 1][1] | {"start": 0}, *later] if steps else []

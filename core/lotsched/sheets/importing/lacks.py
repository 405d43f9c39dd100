"""What a plan that was just imported still needs before its schedule is worth much."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from lotsched.plan import KINDS, units_of
from lotsched.plan.columns import fields_of
from lotsched.plan.shared_rows import ORDERS
from lotsched.plan.wording import counted, listed, quoted
from lotsched.sheets.numbers import tidy

_MOST_WEEKS_PLANNED = 26
_PERCENT, _SETUP_HOUR = "yearly_holding_percent", "setup_cost_per_hour"


class Lack(NamedTuple):
    """`setting` is the one that would supply it, if any."""

    text: str
    setting: str | None = None


def lacks(draft: Mapping[str, Any]) -> Iterator[Lack]:
    kind, settings = KINDS[draft["kind"]], draft.get("settings") or {}
    tables = {table.name for table in kind.TABLES}
    labels = {name: quoted(field.column.label) for name, field in fields_of(kind.SETTINGS).items()}

    def has(table: str, *names: str) -> bool:
        return any(row.get(name) for row in draft.get(table) or () for name in names)

    if "orders" in tables and not draft.get("orders"):
        yield Lack("Orders. Import a list of them, or type them in.")
    if not draft.get("calendar"):
        yield Lack("A calendar. Without one, machines work round the clock and times are hours.")
    if _is_hours(settings) and (beyond := sum(hour > settings["horizon_hours"] for hour in _due_hours(draft))):
        yield Lack(f"Time for {counted(beyond, 'order')} due after the plan's end. Raise {labels['horizon_hours']}.")
    if "routings" in tables and (unmade := _unmade(draft)):
        yield Lack(f"A way to get {listed(unmade)}: a routing, or for what is bought, a time to buy or a receipt.")
    if not has("products", "holding_cost"):
        if not (_PERCENT in labels and has("products", "unit_value")):
            yield Lack("Holding costs, without which stock is free. Enter them in Products.")
        elif not settings.get(_PERCENT):
            yield Lack(f"A cost of holding stock. Enter {labels[_PERCENT]}; 15 to 30 is usual.", _PERCENT)
    is_priced = has("routings", "setup_cost") or has("products", "setup_cost") or has("changeovers", "cost")
    if _SETUP_HOUR in labels and not is_priced and not settings.get(_SETUP_HOUR):
        yield Lack(f"A cost of setups. Enter {labels[_SETUP_HOUR]}.", _SETUP_HOUR)


def horizon_for_orders(draft: Mapping[str, Any]) -> float | None:
    """The whole weeks that reach the last order, if the plan is shorter than that."""
    settings, week = draft.get("settings") or {}, units_of(draft).hours_in("week")
    if not _is_hours(settings) or (last := max(_due_hours(draft), default=0)) <= 0:
        return None
    hours = tidy(week * min(math.ceil(last / week), _MOST_WEEKS_PLANNED))
    return hours if hours > settings["horizon_hours"] else None


def _is_hours(settings: Mapping[str, Any]) -> bool:
    return isinstance(settings.get("horizon_hours"), int | float)


def _due_hours(draft: Mapping[str, Any]) -> list[float]:
    clock, column = units_of(draft).clock, ORDERS.fields["due"].column
    dues = [due for row in draft.get("orders") or () if isinstance(due := row.get("due"), str | int | float)]
    hours = {}
    for due in set(dues):
        with suppress(ValueError):
            hours[due] = float(column.hour_of(due, clock)) if isinstance(due, str) else due
    return [hours[due] for due in dues if due in hours]


def _unmade(draft: Mapping[str, Any]) -> list[str]:
    def names(table: str, column: str) -> set[str]:
        return {str(row.get(column)) for row in draft.get(table) or ()}

    needed = (names("orders", "product") | names("components", "component")) - names("routings", "product")
    needed -= names("receipts", "product")
    products = draft.get("products") or ()
    return [quoted(row["name"]) for row in products if str(row.get("name")) in needed and row.get("buy_hours") is None]

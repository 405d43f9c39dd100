"""Columns that a plan does not keep, but that say how to read a row: its status, its unit, its base quantity."""

from lotsched.plan.columns import Column, Field, Holds, Table, Unit
from lotsched.sheets.importing.matching import ORDER_LISTS


def _field(name: str, label: str, holds: Holds = "number", unit: Unit = Unit.NONE, *, positive: bool = False) -> Field:
    return Field(name, name, Column(label, "", holds, unit, positive), required=False, default=None)


_UNIT = _field("unit", "Unit of the quantity", "text")
_BASE_QUANTITY = _field("base_quantity", "Base quantity", unit=Unit.QUANTITY, positive=True)
_OF_ORDERS = (
    _field("open_quantity", "Open quantity", unit=Unit.QUANTITY),
    _field("delivered", "Delivered", unit=Unit.QUANTITY),
    _field("status", "Status", "text"),
    _field("closed", "Closed or cancelled", "text"),
    _field("year", "Year", "text"),
    _UNIT,
)
_OF_STOCK = (
    _field("more_stock", "Further stock, to add", unit=Unit.QUANTITY),
    _field("location", "Location of the stock", "text"),
    _field("counted_on", "Date of the stock", "text"),
)
_OF_TABLES = {
    "orders": (_field("key_figure", "Key figure", "text"),),
    "components": (_BASE_QUANTITY, _UNIT, _field("base_unit", "Unit of the base quantity", "text")),
}
# Several columns may hold one of these.
REPEATABLE = ("status", "closed", "location", "more_stock")
# These are used as the sheet has them, and not read as values.
UNREAD = ("status", "closed", "location", "key_figure", "year")


def qualifiers_of(table: Table, fields: set[str]) -> dict[str, Field]:
    """`fields` are those that the sheet may fill."""
    found = [*_OF_ORDERS * (table.name in ORDER_LISTS), *_OF_TABLES.get(table.name, ())]
    found += _OF_STOCK * ("opening_stock" in fields)
    if "unit_value" in fields:
        found.append(_field("price_unit", "Price unit", positive=True))
    if "rate" in fields:
        found += [_field("run_time", "Run time", unit=Unit.HOURS, positive=True), _BASE_QUANTITY]
    if table.name != "receipts" and "step" in fields:
        found.append(_field("operation", "Name of the step", "text"))
    return {field.name: field for field in found}

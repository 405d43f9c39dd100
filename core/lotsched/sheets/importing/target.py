"""The table that a sheet is to fill, in the plan that it belongs to."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from lotsched.plan import KINDS, refusal, units_of
from lotsched.plan.columns import Field, Table
from lotsched.plan.names import names_in
from lotsched.plan.wording import did_you_mean, listed, quoted
from lotsched.sheets.importing.headers import Vocabulary
from lotsched.sheets.importing.names import Names, folded

_OTHER_NAMES = {
    "products": ("items", "articles", "skus", "parts", "materials"),
    "machines": ("lines", "work centres", "work centers"),
    "orders": ("order book", "open orders", "sales orders"),
    "routings": ("routes", "rates"),
    "components": ("bom", "bill of materials"),
    "changeovers": ("changeover matrix", "setups", "setup matrix"),
    "downtime": ("maintenance",),
    "receipts": ("purchase orders", "open purchase orders", "deliveries in", "work in progress", "wip"),
    "resources": ("operators", "tools", "moulds", "molds"),
    "stores": ("tanks", "warehouses", "silos"),
}


def table_named(draft: Mapping[str, Any], name: str) -> Table | None:
    """Takes a table's name in files, its label, or what a sheet for it is often called."""
    wanted = folded(name).replace("_", "").replace("-", "").rstrip("s")
    for table in KINDS[draft["kind"]].TABLES:
        names = (table.name.replace("_", ""), table.label, *_OTHER_NAMES.get(table.name, ()))
        if wanted in (folded(other).rstrip("s") for other in names):
            return table
    return None


def _optional(field: Field) -> Field:
    """On a product sheet a routing may be left out, and its machine may be new."""
    return replace(field, required=False, column=replace(field.column, refers_to=()))


class Target:
    """`fields` are those that a sheet may fill. A batch plan's product sheet may hold the routings too."""

    def __init__(self, draft: Mapping[str, Any], name: str) -> None:
        tables = {table.name: table for table in KINDS[draft["kind"]].TABLES}
        if (table := table_named(draft, name)) is None:
            raise refusal(
                f"A {draft['kind']} plan has no table {quoted(name)}. "
                f"Use {listed(list(tables), 'or', len(tables))}.{did_you_mean(name, tables)}"
            )
        self.draft, self.table, self.units = draft, table, units_of(draft)
        self.routings = tables.get("routings") if table.name == "products" else None
        extra = self.routings.fields if self.routings else {}
        self.fields = table.fields | {name: _optional(field) for name, field in extra.items() if name != "product"}
        self.required = [name for name, field in table.fields.items() if field.required]
        if table.name == "routings":
            self.required.append("rate")  # unless there are batches: see `Layout.missing`
        self._names: dict[tuple[str, ...], Names] = {}

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(map(self._as_offered, self.fields.values()))

    def _as_offered(self, field: Field) -> Field:
        """An item list often has a column "Warehouse", which must not stop its import into a plan with no stores."""
        column = field.column
        if column.rule and column.refers_to and not names_in(self.draft, column.refers_to):
            return replace(field, column=replace(column, synonyms=()))
        return field

    def names_for(self, field: Field) -> Names:
        """The plan's names that a cell of this field may spell."""
        own = {"name": (self.table.name,), "family": ("families",), "machine": ("machines",)}.get(field.name, ())
        sources = field.column.refers_to or own
        if sources not in self._names:
            self._names[sources] = Names(names_in(self.draft, sources))
        return self._names[sources]

    def only_name(self, name: str) -> str | None:
        """Where the plan has one product or machine, a sheet need not name it."""
        field = self.fields[name]
        known = list(self.names_for(field).exact) if name in ("product", "machine") else []
        return known[0] if len(known) == 1 else None

"""The table that a sheet is to fill, in the plan that it belongs to."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from lotsched.plan import KINDS, refusal, units_of
from lotsched.plan.columns import Field, Table
from lotsched.plan.names import names_in
from lotsched.plan.wording import did_you_mean, listed, quoted
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.headers import Vocabulary
from lotsched.sheets.importing.matching import ORDER_LISTS
from lotsched.sheets.importing.names import Names
from lotsched.sheets.importing.phrases import ranked, words_of
from lotsched.sheets.importing.qualifiers import qualifiers_of
from lotsched.sheets.importing.words.headers import TABLES


def table_named(draft: Mapping[str, Any], name: str, *, loosely: bool = False) -> Table | None:
    """Takes a table's name in files, its label, or what a sheet for it is often called.

    `loosely`, it may be part of the name, as in "Open orders week 2", and the longest such part decides.
    """
    wanted, found = _stems(name), []
    for table in KINDS[draft["kind"]].TABLES:
        others = (phrase for _, phrase in ranked(TABLES.get(table.name, {})))
        for stems in map(_stems, (table.name, table.label, *others)):
            if stems.replace(" ", "") == wanted.replace(" ", ""):
                return table
            if loosely and f" {stems} " in f" {wanted} ":
                found.append((len(stems), table))
    return max(found, key=lambda match: match[0])[1] if found else None


def _stems(name: str) -> str:
    return " ".join(word.rstrip("s") for word in words_of(name))


def _optional(field: Field) -> Field:
    """On a product sheet a routing may be left out, and its machine may be new."""
    return replace(field, required=False, column=replace(field.column, refers_to=()))


class Target:
    """`fields` are those that a sheet's columns may hold: the table's, and the qualifiers that say how to read them.

    A batch plan's product sheet may hold the routings too. A file that merges needs only what finds its rows.
    """

    def __init__(self, draft: Mapping[str, Any], name: str, choices: Choices | None = None) -> None:
        tables = {table.name: table for table in KINDS[draft["kind"]].TABLES}
        if (table := table_named(draft, name)) is None:
            raise refusal(
                f"A {draft['kind']} plan has no table {quoted(name)}. "
                f"Use {listed(list(tables), 'or', len(tables))}.{did_you_mean(name, tables)}"
            )
        self.draft, self.table, self.units = draft, table, units_of(draft)
        self.routings = tables.get("routings") if table.name == "products" else None
        extra = self.routings.fields if self.routings else {}
        kept = table.fields | {name: _optional(field) for name, field in extra.items() if name != "product"}
        self.qualifiers = qualifiers_of(table, set(kept))
        self.fields = kept | self.qualifiers
        self.required = [name for name, field in table.fields.items() if field.required]
        if table.name == "routings":
            self.required.append("rate")  # unless there are batches: see `Layout.missing`
        self.updates = bool(choices and choices.mode == "update" and draft.get(table.name))
        if self.updates and table.key:
            self.required = [name for name in self.required if name in table.key]
        self._names: dict[tuple[str, ...], Names] = {}

    @property
    def holds_orders(self) -> bool:
        return self.table.name in ORDER_LISTS

    @cached_property
    def vocabulary(self) -> Vocabulary:
        # An item list often has a column "Warehouse", which must not stop its import into a plan with no stores.
        unused = [
            name
            for name, field in self.fields.items()
            if field.column.rule and field.column.refers_to and not names_in(self.draft, field.column.refers_to)
        ]
        return Vocabulary(self.fields.values(), self.table.name, unused)

    @cached_property
    def product_units(self) -> dict[str, str]:
        rows = self.draft.get("products") or ()
        return {str(row.get("name")): row["unit"] for row in rows if isinstance(row.get("unit"), str) and row["unit"]}

    def names_for(self, field: Field) -> Names:
        """The plan's names that a cell of this field may spell."""
        own = {"name": (self.table.name,), "family": ("families",), "machine": ("machines",)}.get(field.name, ())
        sources = field.column.refers_to or own
        if sources not in self._names:
            products = self.draft.get("products") or () if field.column.refers_to == ("products",) else ()
            described = [(row.get("description"), row.get("name")) for row in products]
            self._names[sources] = Names(names_in(self.draft, sources), described)
        return self._names[sources]

    def only_name(self, name: str) -> str | None:
        """Where the plan has one product or machine, a sheet need not name it."""
        field = self.fields[name]
        known = list(self.names_for(field).exact) if name in ("product", "machine") else []
        return known[0] if len(known) == 1 else None

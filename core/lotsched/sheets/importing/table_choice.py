"""Which table a sheet is for."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from lotsched.plan import KINDS
from lotsched.plan.optional_rules import OptionalRule
from lotsched.sheets.files.grid import Sheet
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.header_search import find_layout
from lotsched.sheets.importing.headers import VAGUE
from lotsched.sheets.importing.layout import known_below
from lotsched.sheets.importing.target import Target, table_named


class Merit(NamedTuple):
    """How well a sheet fits a table, the best last. `size` counts the columns that fit."""

    is_named: bool
    size: int
    is_whole: bool
    known_names: int
    own_fields: int


def table_merits(draft: Mapping[str, Any], sheet: Sheet, file_name: str = "") -> dict[str, Merit]:
    targets = [Target(draft, table.name) for table in KINDS[draft["kind"]].TABLES]
    return {target.table.name: _merit(sheet, target, file_name) for target in targets}


def likeliest_table(draft: Mapping[str, Any], sheet: Sheet, file_name: str = "", hint: str | None = None) -> str:
    """The `hint` holds unless another table fits clearly better."""
    if not sheet.rows:
        return hint or "products"
    merits = table_merits(draft, sheet, file_name)
    best = max(merits, key=merits.__getitem__)
    return hint if hint in merits and merits[hint][:3] >= merits[best][:3] else best


def table_for(draft: Mapping[str, Any], sheet: Sheet, file_name: str) -> str | None:
    """None for a sheet of notes or sums. One that is named for a table is taken for it, so that its faults show."""
    if not sheet.rows:
        return "products"  # so that the import says that there is nothing in it
    named = table_named(draft, sheet.name)
    if named and sheet.name.strip().casefold() == named.label.casefold():
        return named.name
    merits = table_merits(draft, sheet, file_name)
    best = max(merits, key=merits.__getitem__)
    if merits[best].is_named or (merits[best].size > 1 and (merits[best].is_whole or not named)):
        return best
    return named.name if named else None


def _merit(sheet: Sheet, target: Target, file_name: str) -> Merit:
    layout = find_layout(sheet, target, Choices())
    layout.drop_partial_routings(target)
    grade, size, _ = layout.fit(target)
    named = (table_named(target.draft, name, loosely=True) for name in (sheet.name, *layout.above(sheet), file_name))
    is_named = next(filter(None, named), None) is target.table and grade > 0
    # Any list with a column of products would pass as the products, and its quantities as their stock.
    is_named = is_named and (
        size > 1 or len(layout.titles) < 4 or table_named(target.draft, sheet.name) is target.table
    )
    has_vague_stock = any(layout.columns[column].rank >= VAGUE for column in layout.columns_of("opening_stock"))
    is_unlikely = target.table.rule is OptionalRule.CARRIED_OVER or (
        has_vague_stock and not layout.columns_of("location")
    )
    if is_unlikely and not is_named:
        grade, size = 0, min(size, 1)
    fields = {column: meaning.field for column, meaning in layout.columns.items()}
    strangers = sum(
        not known_below(layout, sheet, target, column, field.name)
        for column, field in fields.items()
        if field.column.refers_to and (field.name == "product" or target.names_for(field).exact)
    )
    own = sum(field.name in target.table.fields for field in fields.values())
    return Merit(is_named, size, grade > 0, -strangers, own)

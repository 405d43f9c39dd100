"""Which table a file is for."""

from collections.abc import Mapping
from typing import Any

from lotsched.plan import KINDS
from lotsched.sheets.files.book import Book
from lotsched.sheets.files.grid import Sheet
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.header_search import find_layout
from lotsched.sheets.importing.layout import known_below
from lotsched.sheets.importing.target import Target, table_named

Merit = tuple[int, ...]


def likeliest_table(draft: Mapping[str, Any], book: Book, file_name: str = "", hint: str | None = None) -> str:
    """The `hint` holds unless another table fits clearly better. Raises `PlanError`."""
    merits = table_merits(draft, book, file_name)
    best = max(merits, key=merits.__getitem__, default=hint or KINDS[draft["kind"]].TABLES[0].name)
    return hint if hint in merits and merits[hint][:3] >= merits[best][:3] else best


def table_merits(draft: Mapping[str, Any], book: Book, file_name: str = "") -> dict[str, Merit]:
    sheets = [sheet for name in book.shown if (sheet := book.sheet(name)).rows]
    targets = [Target(draft, table.name) for table in KINDS[draft["kind"]].TABLES] if sheets else []
    return {target.table.name: max(_merit(sheet, target, file_name) for sheet in sheets) for target in targets}


def _merit(sheet: Sheet, target: Target, file_name: str) -> Merit:
    """Whether it bears the table's name, how many headers fit, whether the needed ones do, and how well."""
    layout = find_layout(sheet, target, Choices())
    grade, size, _ = layout.fit(target)
    is_named = any(table_named(target.draft, name) is target.table for name in (sheet.name, file_name))
    fields = {column: meaning.field for column, meaning in layout.columns.items()}
    strangers = sum(
        not known_below(layout, sheet, target, column, field.name)
        for column, field in fields.items()
        if field.column.refers_to
    )
    return (
        is_named and grade > 0,
        size,
        grade > 0,
        -strangers,
        sum(field.name in target.table.fields for field in fields.values()),
    )

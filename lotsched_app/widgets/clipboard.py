"""Blocks of cells as Excel puts them on the clipboard: tabs between cells, and quotes around awkward ones."""

import csv
import io
from collections.abc import Iterable, Sequence

from lotsched.plan import Draft
from lotsched.plan.names import NAME_COLUMNS, names_in
from lotsched.sheets.numbers import readings

_FORMULA_STARTS = ("=", "+", "-", "@")


def block_text(block: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows([_guarded(cell) for cell in row] for row in block)
    return text.getvalue()


def block_of(text: str) -> list[list[str]]:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:  # Excel leaves a name such as `"A" grade` as it is
        rows = [line.split("\t") for line in text.splitlines()]
    return [[_unguarded(cell) for cell in row] or [""] for row in rows]


def is_header_row(cells: Sequence[str], draft: Draft) -> bool:
    """A product may well be called "Item", so one word like a header is not always enough."""
    from lotsched.sheets.importing.headers import is_known_header

    words = [cell.strip() for cell in cells if cell.strip()]
    known = sum(map(is_known_header, words))
    leads = bool(words) and is_known_header(words[0]) and words[0] not in names_in(draft, list(NAME_COLUMNS))
    return (leads or known > 1) and not any(map(readings, words))


def _guarded(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running a name as a formula."""
    return f"'{cell}" if cell.startswith(_FORMULA_STARTS) and not readings(cell) else cell


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA_STARTS) else cell

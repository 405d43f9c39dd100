"""A file or pasted text to import. It is read once, however often the choices change."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from lotsched.plan.names import names_in
from lotsched.sheets.dates import date_readings
from lotsched.sheets.files.book import Book, open_book, read_file
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.headers import is_known_header
from lotsched.sheets.importing.names import Names


class Spreadsheet:
    def __init__(self, origin: Path | bytes | str) -> None:
        self.path = origin.absolute() if isinstance(origin, Path) else None
        self.name = origin.name if isinstance(origin, Path) else "the pasted cells"
        self._origin = origin
        self._books: dict[tuple[str | None, str | None], Book] = {}

    def book(self, draft: Mapping[str, Any], choices: Choices) -> Book:
        """Raises `PlanError`."""
        if isinstance(self._origin, Path):
            self._origin = read_file(self._origin)
        key = choices.encoding, choices.separator
        if key not in self._books:
            # Each holds the whole file, so only the plain reading and the latest are kept.
            self._books = {other: book for other, book in self._books.items() if not any(other)}
            self._books[key] = open_for(draft, self._origin, choices)
        return self._books[key]

    def forget(self) -> None:
        """The next use reads the file again."""
        self._origin, self._books = self.path or self._origin, {}


def open_for(draft: Mapping[str, Any], content: bytes | str, choices: Choices) -> Book:
    """Opens a file's content, or pasted text. Raises `PlanError`."""
    names = Names(names_in(draft, ("products", "machines", "families")))
    return open_book(content, partial(_may_head_a_column, names), names.exact, choices.encoding, choices.separator)


def _may_head_a_column(names: Names, text: str) -> bool:
    return is_known_header(text) or text.strip() in names or bool(date_readings(text))

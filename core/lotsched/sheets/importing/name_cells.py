"""Cells that hold names and other text."""

import unicodedata

from lotsched.plan.limits import MAX_NAME_LENGTH
from lotsched.plan.wording import did_you_mean, listed, quoted
from lotsched.sheets.files.grid import Cell, cell_text
from lotsched.sheets.importing.names import Names, folded
from lotsched.sheets.importing.report import Report
from lotsched.sheets.importing.strips import Strip
from lotsched.sheets.numbers import Unreadable

# Finding the nearest name is slow, and a long list of unknown names has one cause.
_MOST_SUGGESTIONS = 20


class NameCells:
    """A name takes the plan's own spelling. Where the column refers to another table, it must be known there."""

    def __init__(self, strip: Strip, known: Names, report: Report) -> None:
        self._strip, self._known, self._report = strip, known, report
        self._refers_to = strip.field.column.refers_to
        self._is_name = bool(self._refers_to) or strip.field.name in ("name", "family", "machine")
        self._spellings: dict[str, str] = {}
        self._suggestions = 0
        self._has_padded = False

    def read(self, cell: Cell) -> str:
        text = cell if isinstance(cell, str) else cell_text(cell)
        if len(text) > MAX_NAME_LENGTH:
            raise Unreadable(f"is too long. Use at most {MAX_NAME_LENGTH} characters.")
        if not text.isascii() and text.encode(errors="replace").decode() != text:
            raise Unreadable("holds a broken character. Type it again.")
        return self._name(text) if self._is_name else text

    def _name(self, text: str) -> str:
        matches = self._known.matches(text)
        lost_zeros = bool(matches) and folded(matches[0]) != folded(text)
        if not self._refers_to and (len(matches) != 1 or (lost_zeros and matches[0] in self._strip.distinct)):
            return self._spellings.setdefault(folded(text), unicodedata.normalize("NFC", text).replace("\xa0", " "))
        if not matches:
            self._suggestions += 1
            hint = did_you_mean(text, self._known.exact) if self._suggestions <= _MOST_SUGGESTIONS else ""
            remedy = f"Correct it, or add it to {self._refers_to[0].capitalize()} first."
            raise Unreadable(f"is not among the {' or '.join(self._refers_to)}.{hint} {remedy}")
        if len(matches) > 1:
            raise Unreadable(f"could be {listed([quoted(name) for name in matches], 'or')}. Spell it as one of them.")
        if lost_zeros and not self._has_padded:
            self._has_padded = True
            self._report.note(
                f"Codes were matched without their leading zeros: {quoted(text)} is {quoted(matches[0])}."
            )
        return matches[0]

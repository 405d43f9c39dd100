"""Cells that hold names and other text."""

import unicodedata

from lotsched.plan.limits import MAX_NAME_LENGTH
from lotsched.plan.wording import did_you_mean, listed, quoted
from lotsched.sheets.files.grid import Cell, cell_text
from lotsched.sheets.importing.names import Names, code_and_name, folded
from lotsched.sheets.importing.report import Report
from lotsched.sheets.importing.strips import Strip
from lotsched.sheets.numbers import Unreadable

# Finding the nearest name is slow, and a long list of unknown names has one cause.
_MOST_SUGGESTIONS = 20


class UnknownName(Unreadable):
    """`name` is how it would be spelt if it were added to `table`."""

    def __init__(self, message: str, table: str, name: str) -> None:
        super().__init__(message)
        self.table, self.name = table, name


class NameCells:
    """A name takes the plan's own spelling. Where the column refers to another table, it must be known there."""

    def __init__(self, strip: Strip, known: Names, report: Report) -> None:
        self._strip, self._known, self._report = strip, known, report
        self._refers_to = strip.field.column.refers_to
        self._is_name = bool(self._refers_to) or strip.field.name in ("name", "family", "machine")
        self._spellings: dict[str, str] = {}
        self._suggestions = 0
        self._noted: set[str] = set()

    def read(self, cell: Cell) -> str:
        text = cell if isinstance(cell, str) else cell_text(cell)
        if len(text) > MAX_NAME_LENGTH:
            raise Unreadable(f"is too long. Use at most {MAX_NAME_LENGTH} characters.")
        if not text.isascii() and text.encode(errors="replace").decode() != text:
            raise Unreadable("holds a broken character. Type it again.")
        return self._name(text) if self._is_name else text

    def _name(self, text: str) -> str:
        matches = self._known.matches(text) or self._known.described_as(text)
        is_respelt = bool(matches) and folded(matches[0]) != folded(text)
        if not self._refers_to and (len(matches) != 1 or (is_respelt and matches[0] in self._strip.distinct)):
            return self._new_name(text)
        if not matches:
            self._suggestions += 1
            hint = did_you_mean(text, self._known.exact) if self._suggestions <= _MOST_SUGGESTIONS else ""
            remedy = f"Correct it, or add it to {self._refers_to[0].capitalize()} first."
            message = f"is not among the {' or '.join(self._refers_to)}.{hint} {remedy}"
            raise UnknownName(message, self._refers_to[0], self._new_name(text))
        if len(matches) > 1:
            raise Unreadable(f"could be {listed([quoted(name) for name in matches], 'or')}. Spell it as one of them.")
        if is_respelt:
            how = "without their leading zeros" if text.isdecimal() else "by their codes or descriptions"
            self._note_once(f"Names were matched {how}", text, matches[0])
        return matches[0]

    def _new_name(self, text: str) -> str:
        parts = code_and_name(text) if self._strip.field.name != "family" else None
        if parts and not self._refers_to:
            self._note_once("The code in brackets was taken for the name", text, parts[0])
        text = parts[0] if parts else text
        return self._spellings.setdefault(
            folded(text), " ".join(unicodedata.normalize("NFC", text).replace("\xa0", " ").splitlines())
        )

    def _note_once(self, what: str, text: str, name: str) -> None:
        if what not in self._noted:
            self._noted.add(what)
            self._report.note(f"{what}: {quoted(text)} is {quoted(name)}.")

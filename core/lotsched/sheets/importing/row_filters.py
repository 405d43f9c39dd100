"""Which rows of a sheet are demand: not the closed and cancelled lines, nor the rows of other key figures."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from lotsched.plan.wording import counted, did_you_mean, listed, quoted
from lotsched.sheets.files.grid import Sheet, cell_at, cell_text, column_letters
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.column_choice import columns_called
from lotsched.sheets.importing.content import holds_dates, holds_flags, holds_words
from lotsched.sheets.importing.layout import Layout
from lotsched.sheets.importing.names import folded
from lotsched.sheets.importing.phrases import has_stem, is_among, mentions, words_of
from lotsched.sheets.importing.report import Report, Spot
from lotsched.sheets.importing.strips import DASHES
from lotsched.sheets.importing.target import Target
from lotsched.sheets.importing.values import refuse_formula_error
from lotsched.sheets.importing.words import cells as words
from lotsched.sheets.numbers import Unreadable, readings
from lotsched.sheets.typed_cells import parse_flag

# A column with more different values is no status and no key figure.
_MOST_VALUES = 30


class RowFilter(NamedTuple):
    """A column whose values decide which rows are taken. `key` finds it in `Choices.only`."""

    column: int
    key: str
    values: list[str]
    taken: list[str]


@dataclass
class Sorting:
    """By position in the sheet. A closed row is still read, since it may close an order that the plan has."""

    closed: set[int] = field(default_factory=set)
    foreign: set[int] = field(default_factory=set)
    filters: list[RowFilter] = field(default_factory=list)


def sort_rows(
    sheet: Sheet, layout: Layout, target: Target, choices: Choices, positions: list[int], report: Report
) -> Sorting:
    sorter = _Sorter(sheet, layout, target, positions, report)
    chosen: dict[int, Sequence[str]] = {}
    for key, values in choices.only.items():
        if not (columns := columns_called(key, layout.titles)):
            hint = did_you_mean(key, layout.titles) or " Give its header or its letter."
            report.refuse(f"There is no column {quoted(key)}.{hint}", Spot(layout.header), "only")
        chosen |= dict.fromkeys(columns, values)
    for column, values in chosen.items():
        sorter.by_choice(column, values)
    unused = layout.unused if target.holds_orders else []
    for column in (*layout.columns_of("status", "closed", "key_figure"), *unused):
        if column not in chosen:
            sorter.by_words(column, may_be_figure=target.table.name == "orders")
    versions = [
        at for at in layout.unused if layout.columns_of("component") and has_stem(layout.titles[at], words.BOM_VERSION)
    ]
    for column in (*layout.columns_of("location", "counted_on"), *versions):
        if column not in chosen:
            sorter.offer_all(column)
    if layout.matrix and target.table.name == "orders":
        sorter.warn_of_twins()
    return sorter.sorting


def is_closed(status: str, *, is_purchase: bool = False) -> bool | None:
    """None if the status is not known."""
    if is_among(status, words.CLOSED_PHRASES):
        return True
    if has_stem(status, words.CANCELLED):
        return not has_stem(status, words.PARTLY)
    if not status or is_among(status, words.OPEN_PHRASES) or has_stem(status, f"{words.PARTLY} {words.STILL_OPEN}"):
        return False
    if has_stem(status, words.ARRIVED):
        return is_purchase
    return True if has_stem(status, words.CLOSED) else False if has_stem(status, words.OPEN) else None


def _figure(label: str, *, is_strict: bool) -> str | None:
    """In a list, "Make to stock" may be said of an order, so there only a short label counts."""
    if is_strict and len(words_of(label)) > 2:
        return None
    kinds = {"other": words.OTHER_FIGURES, "forecast": words.FORECAST, "demand": words.DEMAND}
    return next((kind for kind, stems in kinds.items() if has_stem(label, stems)), None)


class _Sorter:
    def __init__(self, sheet: Sheet, layout: Layout, target: Target, positions: list[int], report: Report) -> None:
        self._is_closed = partial(is_closed, is_purchase=target.table.name == "receipts")
        self._sheet, self._layout, self._positions, self._report = sheet, layout, positions, report
        self.sorting = Sorting()

    def by_choice(self, column: int, wanted: Collection[str]) -> None:
        counts, taken = self._counts(column), {folded(value) for value in wanted}
        if counts and taken.isdisjoint(map(folded, counts)):
            self._ask(
                column, counts, f"No row has {listed([quoted(value) for value in wanted], 'or') or 'been chosen'}."
            )
            return
        closes = column in self._layout.columns_of("status", "closed") or any(map(self._is_closed, counts))
        self._leave_out(column, counts, [value for value in counts if folded(value) not in taken], closes=closes)

    def warn_of_twins(self) -> None:
        """Rows of a matrix that nothing tells apart may be key figures whose labels are missing."""
        matrix = self._layout.matrix
        labels = [at for at in range(len(self._layout.titles)) if matrix and at not in matrix.columns]
        seen: dict[object, int] = {}
        for position in self._positions:
            first = seen.setdefault(tuple(cell_at(self._sheet.rows[position], at) for at in labels), position)
            if first != position:
                message = f"This is for the same product as row {self._sheet.numbers[first]}, and both count as orders."
                self._report.warn(message, Spot(self._sheet.numbers[position]))
                return

    def offer_all(self, column: int) -> None:
        if 1 < len(counts := self._counts(column)) <= _MOST_VALUES:
            self._offer(column, counts, list(counts))

    def by_words(self, column: int, *, may_be_figure: bool) -> None:
        meaning = self._layout.columns.get(column)
        if meaning is None and not holds_words(self._layout.sample(self._sheet, column)):
            return
        counts, name = self._counts(column), meaning and meaning.field.name
        if name in ("status", "closed") and self._has_formula_error(column, counts):
            return
        if name == "closed":
            self._by_flag(column, counts)
        elif name == "status":
            self._by_status(column, counts)
        elif len(counts) <= _MOST_VALUES and not (may_be_figure and self._by_figure(column, counts, bool(name))):
            self._by_unnamed_status(column, counts)

    def _counts(self, column: int) -> Counter[str]:
        cells = Counter(cell_at(self._sheet.rows[position], column) for position in self._positions)
        counts: Counter[str] = Counter()
        for cell, count in cells.items():
            counts[cell_text(cell)] += count
        return counts

    def _has_formula_error(self, column: int, counts: Counter[str]) -> bool:
        for value in counts:
            try:
                refuse_formula_error(value)
            except Unreadable as fault:
                self._report.refuse(f"{quoted(value)} {fault}", Spot(0, column))
                return True
        return False

    def _by_flag(self, column: int, counts: Counter[str]) -> None:
        """A tick, a date or a reason closes a line. A number may be a quantity that was cancelled."""

        def is_marked(value: str) -> bool:
            try:
                return parse_flag(value)
            except Unreadable:
                return bool(value) and value not in DASHES and set(readings(value).values()) != {0}

        marked = [value for value in counts if is_marked(value)]
        is_reason = mentions(self._layout.titles[column], "reason absagegrund motif motivo abgru")
        unclear = [
            quoted(value)
            for value in marked
            if not (is_reason or holds_flags([value]) or holds_dates([value]) or self._is_closed(value))
        ]
        if unclear:
            self._ask(column, counts, f"It is not known whether {listed(unclear, 'or')} means that a line is closed.")
        else:
            self._leave_out(column, counts, marked, closes=True)

    def _by_status(self, column: int, counts: Counter[str]) -> None:
        verdicts = {value: self._is_closed(value) for value in counts}
        letters = {value.lower() for value in counts if value}
        if letters <= words.STATUS_LETTERS.keys() and mentions(
            self._layout.titles[column], "overall gbsta lfsta gesamtstatus"
        ):
            verdicts = {value: words.STATUS_LETTERS.get(value.lower(), False) for value in counts}
        unknown = [quoted(value) for value, verdict in verdicts.items() if verdict is None]
        closed = [value for value, verdict in verdicts.items() if verdict]
        if unknown and not closed and len(counts) > 1:
            self._ask(column, counts, f"It is not known whether {listed(unknown, 'or')} means that a line is open.")
            return
        if unknown:
            message = (
                f"Lines with {listed(unknown, 'or')} were taken as open. If they are not, choose the rows to take."
            )
            self._report.warn(message, Spot(self._layout.header, column), "only")
        self._leave_out(column, counts, closed, closes=True)

    def _by_unnamed_status(self, column: int, counts: Counter[str]) -> None:
        """Under a header that is not known, only a column of nothing but statuses is one."""
        verdicts = {value: self._is_closed(value) for value in counts}
        closed = [value for value, verdict in verdicts.items() if verdict]
        if not closed or has_stem(self._layout.titles[column], words.OTHER_STATUS):
            return
        if None not in verdicts.values() and any(verdict is False and value for value, verdict in verdicts.items()):
            self._leave_out(column, counts, closed, closes=True)
            return
        self._offer(column, counts, list(counts))
        message = f"This is no known column of statuses, so {listed(list(map(quoted, closed)))} counted as open."
        self._report.warn(
            f"{message} If that is wrong, choose the rows to take.", Spot(self._layout.header, column), "only"
        )

    def _by_figure(self, column: int, counts: Counter[str], is_named: bool) -> bool:
        """Whether the column tells key figures apart."""
        is_matrix = self._layout.matrix is not None
        kinds = {value: _figure(value, is_strict=not is_matrix and not is_named) for value in counts}
        found = Counter(kinds.values())
        is_mixed = bool(found["other"] or found["forecast"]) and len(counts) > 1
        is_plain = (
            2 * found[None] <= len(counts) if is_matrix else not found[None] and found["demand"] + found["forecast"] > 0
        )
        if not ((is_named and (len(counts) > 1 or found["other"])) or (is_mixed and is_plain)):
            if is_matrix and len(counts) > 1 and self._repeats_products(column, counts):
                self._offer(column, counts, list(counts))
                message = "Products have several rows, which differ in this column. All were taken as orders."
                self._report.warn(message, Spot(self._layout.header, column), "only")
            return False
        wanted = "demand" if found["demand"] else "forecast"
        if found[None] or not found[wanted] or (is_matrix and found[wanted] > 1):
            self._ask(
                column, counts, f"The rows hold different figures: {listed([quoted(v) for v in counts], most=10)}."
            )
        else:
            self._leave_out(column, counts, [value for value, kind in kinds.items() if kind != wanted], closes=False)
        return True

    def _repeats_products(self, column: int, counts: Counter[str]) -> bool:
        named = self._layout.columns_of("product", "customer", "reference")
        rows = [self._sheet.rows[position] for position in self._positions]
        products = {tuple(cell_at(row, at) for at in named) for row in rows}
        return len({tuple(cell_at(row, at) for at in (*named, column)) for row in rows}) > len(products)

    def _offer(self, column: int, counts: Counter[str], taken: list[str]) -> None:
        titles = self._layout.titles
        is_unique = titles[column] and columns_called(titles[column], titles) == [column]
        key = titles[column] if is_unique else column_letters(column)
        self.sorting.filters.append(RowFilter(column, key, list(counts)[: 2 * _MOST_VALUES], taken))

    def _ask(self, column: int, counts: Counter[str], problem: str) -> None:
        self._offer(column, counts, [])
        self._report.refuse(f"{problem} Choose the rows to take.", Spot(self._layout.header, column), "only")

    def _leave_out(self, column: int, counts: Counter[str], values: list[str], *, closes: bool) -> None:
        self._offer(column, counts, [value for value in counts if value not in values])
        if not values:
            return
        unwanted, rows = set(values), self._sheet.rows
        found = {position for position in self._positions if cell_text(cell_at(rows[position], column)) in unwanted}
        (self.sorting.closed if closes else self.sorting.foreign).update(found)
        details = listed([f"{counts[value]:,} with {quoted(value) if value else 'none'}" for value in values])
        message = f"{counted(len(found), 'line')} left out{' as not open' * closes}: {details}."
        if closes:
            self._report.note(message, column)
        else:
            self._report.warn(message, Spot(0, column), "only")

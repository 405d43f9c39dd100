"""The calendar editor's pages for shifts by machine, extra shifts and capacity by shift."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from datetime import date, timedelta
from itertools import count
from typing import Any

from PySide6.QtCore import QDate, Signal
from PySide6.QtWidgets import QLineEdit, QPushButton, QWidget

from lotsched.plan import Draft
from lotsched.plan.calendar import DAYS
from lotsched.plan.columns import fields_of
from lotsched.plan.limits import MAX_NAME_LENGTH
from lotsched.plan.names import names_in
from lotsched.plan.plant_rows import ResourceRow
from lotsched.plan.validation import units_of
from lotsched.sheets.dates import iso_text, parse_date
from lotsched.sheets.numbers import Unreadable
from lotsched_app.exchange.boxes import choice_box, day_picker, scrolling
from lotsched_app.exchange.calendar_changes import holiday_lines
from lotsched_app.exchange.machine_picker import MachinePicker
from lotsched_app.exchange.shift_rows import ShiftRow, ShiftRows, Typed
from lotsched_app.look import theme
from lotsched_app.model.cell_text import CellText
from lotsched_app.model.table_edits import filled, rows_of
from lotsched_app.widgets.layouts import across, down, named
from lotsched_app.widgets.messages import plain_label

_EARLY_SHIFT = {"days": list(DAYS[:5]), "start": "06:00", "end": "14:00"}
_LATE_SHIFT = {"days": list(DAYS[:5]), "start": "14:00", "end": "22:00"}
_CAPACITY = fields_of(ResourceRow)["capacity"].column
_SATURDAY = 5


class ListPage(QWidget):
    """Edits one of the calendar's tables. `rows` line up with what `typed` gives."""

    changed = Signal()

    def __init__(self, advice: str, verb: str, content: QWidget) -> None:
        super().__init__()
        self.add_button = QPushButton(theme.icon("add"), verb, autoDefault=False)
        top = across(12)
        top.addWidget(plain_label(advice, "muted", wraps=True), 1)
        top.addWidget(self.add_button)
        layout = down(10, self, (0, 10, 0, 0))
        layout.addLayout(top)
        layout.addWidget(scrolling(content), 1)

    @property
    def rows(self) -> list[ShiftRow]:
        raise NotImplementedError

    def typed(self) -> list[Typed]:
        return [row.shift() for row in self.rows]


class _RowsPage(ListPage):
    def __init__(self, advice: str, verb: str, shifts: ShiftRows, new_row: Callable[[], Typed]) -> None:
        super().__init__(advice, verb, shifts)
        self._shifts = shifts
        shifts.changed.connect(self.changed)
        self.add_button.clicked.connect(lambda: shifts.add(new_row()).boxes[0].setFocus())

    @property
    def rows(self) -> list[ShiftRow]:
        return self._shifts.rows


class ExtraShiftRow(ShiftRow):
    """With no `machines` to choose from, the shift is for all."""

    def __init__(self, shift: Mapping[str, Any], machines: Sequence[str], first_day: Callable[[], QDate]) -> None:
        day = named(QLineEdit(holiday_lines([shift.get("date") or ""])), "Date of the extra shift")
        day.setFixedWidth(day.fontMetrics().horizontalAdvance("Wed 22 May 2027") + 26)
        typed = shift.get("machines") or []
        picker = MachinePicker(machines, [*map(str, typed if isinstance(typed, list) else [typed])], "All machines")
        pick = day_picker("Pick the date", first_day, lambda picked: day.setText(holiday_lines([picked])))
        super().__init__(shift, [day, pick], [picker] if picker.items else [], weekly=False)
        self.day, self.machines = day, picker
        day.textChanged.connect(self.changed)
        picker.changed.connect(self.changed)

    def lines(self) -> dict[str, QLineEdit]:
        return self.times | {"date": self.day}

    def shift(self) -> Typed:
        day = self.day.text().strip()
        with suppress(Unreadable):
            day = iso_text(parse_date(day))[:10]
        return filled(
            {"date": day or None, **super().shift()}, {"days": None, "machines": self.machines.chosen or None}
        )


class CapacityRow(ShiftRow):
    def __init__(self, shift: Mapping[str, Any], resources: Sequence[str], text: CellText) -> None:
        name = str(shift.get("resource") or "")
        resource = choice_box("Resource", {each: each for each in (*resources, name)})
        resource.setCurrentText(name)
        resource.setMaximumWidth(170)
        capacity = named(QLineEdit(text.editable(shift.get("capacity"), _CAPACITY)), "Capacity")
        capacity.setFixedWidth(56)
        super().__init__(shift, [resource], [plain_label("has only "), capacity])
        self.resource, self.capacity, self._text = resource, capacity, text
        resource.currentIndexChanged.connect(self.changed)
        capacity.textChanged.connect(self.changed)

    def lines(self) -> dict[str, QLineEdit]:
        return self.times | {"capacity": self.capacity}

    def shift(self) -> Typed:
        capacity = self._text.value(self.capacity.text(), _CAPACITY)
        return filled({"resource": self.resource.currentText(), **super().shift()}, {"capacity": capacity})


def extra_shifts_page(draft: Draft, has_own_shifts: bool, first_day: Callable[[], QDate]) -> ListPage:
    machines = names_in(draft, ["machines"]) if has_own_shifts else []
    shifts = ShiftRows(lambda shift: ExtraShiftRow(shift, machines, first_day))
    shifts.set_shifts(rows_of(draft.get("calendar") or {}, "extra_shifts"))

    def first_saturday() -> Typed:
        first = date(first_day().year(), first_day().month(), first_day().day())
        return _EARLY_SHIFT | {"date": first + timedelta((_SATURDAY - first.weekday()) % 7)}

    advice = "Overtime, or a Saturday shift. It is worked on one date, even if that is a holiday."
    return _RowsPage(advice, "Add an e&xtra shift", shifts, first_saturday)


def capacity_page(draft: Draft) -> ListPage:
    resources, text = names_in(draft, ["resources"]), CellText(units_of({}))
    shifts = ShiftRows(lambda shift: CapacityRow(shift, resources, text))
    shifts.set_shifts(rows_of(draft.get("calendar") or {}, "resource_shifts"))
    advice = "The Resources table has the most that there ever are. List here the shifts that have fewer."
    first = {"resource": next(iter(resources), ""), **_LATE_SHIFT, "capacity": 1}
    return _RowsPage(advice, "Add a shift with fe&wer", shifts, first.copy)


class Pattern(QWidget):
    """A shift pattern with the machines that work it."""

    def __init__(self, name: str, shifts: Sequence[Typed], machines: MachinePicker) -> None:
        super().__init__()
        self.name = named(QLineEdit(name, maxLength=MAX_NAME_LENGTH), "Name of the pattern")
        self.machines, self.shifts = machines, ShiftRows()
        self.add_shift = QPushButton(theme.icon("add"), "Add a shift", autoDefault=False)
        self.remove = QPushButton(theme.icon("remove"), "Remove", autoDefault=False)
        top = across(8)
        for box in (self.name, plain_label("is worked by"), machines, self.add_shift, self.remove):
            top.addWidget(box)
        layout = down(6, self)
        layout.addLayout(top)
        layout.addWidget(self.shifts)
        self.shifts.set_shifts(shifts)
        self.add_shift.clicked.connect(lambda: self.shifts.add(_LATE_SHIFT))


class PatternsPage(ListPage):
    def __init__(self, draft: Draft) -> None:
        content = QWidget()
        advice = "A pattern is a working week for some of the machines. All others work the usual shifts."
        super().__init__(advice, "Add a patte&rn", content)
        self._draft, self._column = draft, down(18, content)
        self.patterns: list[Pattern] = []
        by_name: dict[str, list[Typed]] = {}
        for row in rows_of(draft.get("calendar") or {}, "shift_patterns"):
            by_name.setdefault(str(row.get("name") or ""), []).append(row)
        self._names_before = list(by_name)
        for name, shifts in by_name.items():
            users = [row for row in rows_of(draft, "machines") if row.get("shift_pattern") == name]
            self._add(name, shifts, names_in({"machines": users}, ["machines"]))
        self.add_button.clicked.connect(self._add_new)

    @property
    def rows(self) -> list[ShiftRow]:
        return [row for pattern in self.patterns for row in pattern.shifts.rows]

    def typed(self) -> list[Typed]:
        """Raises `Unreadable` for patterns that the file's rows could not tell apart, or would lose."""
        names = [pattern.name.text() for pattern in self.patterns]
        for name, pattern in zip(names, self.patterns, strict=True):
            if names.count(name) > 1:
                raise Unreadable(f'Two patterns are called "{name}". Give each its own name.')
            if not pattern.shifts.rows:
                raise Unreadable(f'The pattern "{name}" has no shift. Add one, or remove the pattern.')
        return [{"name": each.name.text(), **shift} for each in self.patterns for shift in each.shifts.shifts()]

    def machines(self, *, in_use: bool) -> list[Typed]:
        """The plan's machines with their patterns. A name that the calendar never had stays, for the table to mark."""
        chosen = {name: each.name.text() for each in self.patterns for name in each.machines.chosen if in_use}

        def pattern_of(row: Typed) -> object:
            old = row.get("shift_pattern")
            return chosen.get(str(row.get("name")), None if old in self._names_before else old)

        return [filled(row, {"shift_pattern": pattern_of(row)}) for row in rows_of(self._draft, "machines")]

    def _add_new(self) -> None:
        taken = {pattern.name.text() for pattern in self.patterns}
        name = next(name for number in count(1) if (name := f"Pattern {number}") not in taken)
        pattern = self._add(name, [_EARLY_SHIFT], [])
        pattern.name.setFocus()
        pattern.name.selectAll()

    def _add(self, name: str, shifts: Sequence[Typed], users: Sequence[str]) -> Pattern:
        machines = names_in(self._draft, ["machines"])
        when_none = "Choose machines" if machines else "No machines yet"
        pattern = Pattern(name, shifts, MachinePicker(machines, users, when_none))
        self.patterns.append(pattern)
        self._column.addWidget(pattern)
        pattern.name.textChanged.connect(self.changed)
        pattern.shifts.changed.connect(self.changed)
        pattern.machines.changed.connect(lambda: self._take_machines(pattern))
        pattern.remove.clicked.connect(lambda: self._remove(pattern))
        self.changed.emit()
        return pattern

    def _take_machines(self, pattern: Pattern) -> None:
        """A machine works one pattern."""
        for other in self.patterns:
            if other is not pattern:
                other.machines.untick(pattern.machines.chosen)
        self.changed.emit()

    def _remove(self, pattern: Pattern) -> None:
        self.patterns.remove(pattern)
        pattern.hide()
        pattern.deleteLater()
        self.changed.emit()

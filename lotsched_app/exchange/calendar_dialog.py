"""The calendar editor: when the plan starts, in which time zone, the shifts and the holidays."""

from contextlib import suppress
from datetime import date, timedelta
from typing import Any
from zoneinfo import available_timezones

from PySide6.QtCore import QDate, Qt, QTimeZone
from PySide6.QtWidgets import QCheckBox, QDialog, QGridLayout, QLineEdit, QPlainTextEdit, QPushButton, QWidget

from lotsched.plan import Draft, Finding, PlanError
from lotsched.plan.calendar import DAYS, ROUND_THE_CLOCK, read_calendar
from lotsched.plan.limits import MAX_HOURS
from lotsched.plan.wording import figure
from lotsched.plan.working_time import WorkingTime, when, working_time
from lotsched.sheets.dates import parse_date, start_text
from lotsched.sheets.numbers import Unreadable
from lotsched_app import theme
from lotsched_app.exchange.boxes import choice_box, closing_buttons, day_picker, label_for
from lotsched_app.exchange.calendar_changes import as_shown_before, dates_as_hours, holiday_lines, read_holidays
from lotsched_app.exchange.shift_rows import PRESETS, ShiftRows
from lotsched_app.exchange.week_picture import WeekPicture
from lotsched_app.layouts import across, down, named
from lotsched_app.messages import Note, plain_label, set_role

_OWN = "Your own shifts"
_PLACES = {"start": "Starts", "timezone": "Time zone", "holidays": "Holidays"}


class CalendarDialog(QDialog):
    def __init__(self, parent: QWidget, draft: Draft) -> None:
        super().__init__(parent)
        self.setWindowTitle("Calendar")
        self._draft = draft
        self._typed: dict[str, Any] | None = None
        old = draft.get("calendar") or _first_calendar()
        self.in_use = QCheckBox("&Plan with dates and shifts")
        self.start = named(QLineEdit(_start_line(old.get("start"))), "Start of the plan")
        zones = sorted(zone for zone in available_timezones() if "/" in zone and not zone.startswith(("Etc", "System")))
        self.zone = choice_box("Time zone", {zone: zone for zone in ("UTC", *zones)})
        self.zone.setEditable(True)
        self.zone.setInsertPolicy(self.zone.InsertPolicy.NoInsert)
        if completer := self.zone.completer():
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            completer.setCompletionMode(completer.CompletionMode.PopupCompletion)
        self.zone.setCurrentText(str(old.get("timezone") or "UTC"))
        self.preset = choice_box("Shift pattern", {name: name for name in (*PRESETS, _OWN)})
        self.shifts, self.picture = ShiftRows(), WeekPicture()
        self.add_shift = QPushButton(theme.icon("add"), "&Add a shift", autoDefault=False)
        self.holidays = named(QPlainTextEdit(holiday_lines(old.get("holidays") or ())), "Holidays")
        self.keep_shown = QCheckBox("&Keep demand and stock costs at the figures that the tables show")
        self.in_use.setChecked(True)
        self.keep_shown.setChecked(True)
        self.summary = Note()
        self._lay_out()
        self.shifts.set_shifts(old.get("shifts") or list(PRESETS.values())[-1])
        self.preset.activated.connect(self._take_preset)
        self.add_shift.clicked.connect(self._add_shift)
        edits = (self.in_use.toggled, self.start.textChanged, self.zone.editTextChanged, self.holidays.textChanged)
        for signal in (*edits, self.shifts.changed):
            signal.connect(self._check)
        self._check()
        self._opened_as = self._typed

    def changes(self) -> dict[str, Any]:
        """Without a calendar, the dates in the tables become the working hours that they stood for."""
        if self._draft.get("calendar") and self._typed == self._opened_as and self._typed:
            return {}
        changes = {} if self._typed else dates_as_hours(self._draft)
        if self.keep_shown.isChecked():
            changes |= as_shown_before(self._draft | changes, self._typed)
        return changes | {"calendar": self._typed}

    def _lay_out(self) -> None:
        self._body = QWidget()
        self.holidays.setPlaceholderText("One on each line:\n24 Dec 2027\n2 Aug 2027 to 13 Aug 2027")
        self.holidays.setTabChangesFocus(True)
        self.holidays.setFixedWidth(self.fontMetrics().horizontalAdvance("22 Aug 2027 to 23 Aug 2027") + 40)
        start, pattern, holidays = across(4), across(8), across(4)
        start.addWidget(self.start, 1)
        start.addWidget(day_picker("Pick the first day", self._first_day, self._start_on))
        start.addSpacing(10)
        start.addWidget(label_for("Time &zone", self.zone))
        start.addWidget(self.zone, 1)
        pattern.addWidget(self.preset, 1)
        pattern.addWidget(self.add_shift)
        holidays.addWidget(label_for("&Holidays", self.holidays), 1)
        holidays.addWidget(day_picker("Pick a holiday", self._first_day, self._add_holiday))
        grid = QGridLayout()
        grid.setSpacing(10)
        for row, (label, box, line) in enumerate((("&Starts", self.start, start), ("Shi&fts", self.preset, pattern))):
            grid.addWidget(label_for(label, box), row, 0)
            grid.addLayout(line, row, 1)
        grid.addWidget(self.shifts, 2, 1)
        grid.addWidget(self.picture, 3, 1)
        side = down(4)
        side.addLayout(holidays)
        side.addWidget(self.holidays)
        body = across(18, self._body)
        body.addLayout(grid, 1)
        body.addLayout(side)
        buttons, self.confirm = closing_buttons(self, "OK")
        advice = "Runs pause outside the shifts. A holiday cancels the shifts that start on it."
        whole = down(10, self, (16, 14, 16, 12))
        for widget in (self.in_use, self._body, plain_label(advice, "muted"), self.keep_shown, self.summary, buttons):
            whole.addWidget(widget, widget is self._body)

    def _first_day(self) -> QDate:
        with suppress(Unreadable):
            return QDate(*parse_date(self.start.text()).timetuple()[:3])
        return QDate.currentDate()

    def _start_on(self, day: date) -> None:
        time = self._typed["start"][10:] if self._typed else "T00:00"
        self.start.setText(_start_line(f"{day}{time}"))

    def _add_holiday(self, day: date) -> None:
        self.holidays.appendPlainText(holiday_lines([day]))

    def _add_shift(self) -> None:
        self.shifts.add({"days": [DAYS[5]], "start": "06:00", "end": "14:00"}).days["mon"].setFocus()

    def _take_preset(self) -> None:
        if shifts := PRESETS.get(self.preset.currentText()):
            # A plan that starts with its first shift goes on doing so.
            if self._typed and self._typed["start"][11:] in [shift["start"] for shift in self._typed["shifts"][:1]]:
                self.start.setText(_start_line(f"{self._typed['start'][:11]}{shifts[0]['start']}"))
            self.shifts.set_shifts(shifts)

    def _check(self) -> None:
        self._body.setEnabled(self.in_use.isChecked())
        shifts = self.shifts.shifts()
        self.preset.setCurrentText(next((name for name, preset in PRESETS.items() if preset == shifts), _OWN))
        self._typed, faults = None, []
        summary = "Times count in working hours from 0. Dates in the tables become the hours that they stand for."
        try:
            if self.in_use.isChecked():
                summary = self._read(shifts)
        except Unreadable as fault:
            faults = [Finding("error", str(fault))]
        except PlanError as error:
            faults = list(error.findings)
        places = {(fault.place.row, fault.place.column) for fault in faults if fault.place}
        boxes: dict[tuple[int | None, str], QWidget] = {(None, "start"): self.start, (None, "timezone"): self.zone}
        boxes |= {(at, edge): box for at, row in enumerate(self.shifts.rows) for edge, box in row.times.items()}
        for place, box in boxes.items():
            set_role(box, "problem" if place in places else "")
        self.summary.say(_wording(faults[0]) if faults else summary, is_problem=bool(faults))
        self.confirm.setEnabled(not faults)
        self.keep_shown.setVisible(not faults and bool(as_shown_before(self._draft, self._typed)))

    def _read(self, shifts: list[dict[str, Any]]) -> str:
        start = self.start.text().strip()
        with suppress(Unreadable):
            start = start_text(parse_date(start))
        holidays = read_holidays(self.holidays.toPlainText())
        typed = {"start": start, "timezone": self.zone.currentText().strip(), "shifts": shifts, "holidays": holidays}
        calendar = read_calendar(typed)
        self._typed = typed
        self.picture.show_shifts(calendar.shifts or ROUND_THE_CLOCK)
        return _summary(working_time(calendar), (self._draft.get("settings") or {}).get("horizon_hours"))


def _first_calendar() -> dict[str, Any]:
    monday = date.today() + timedelta(7 - date.today().weekday())
    zone = bytes(QTimeZone.systemTimeZoneId().data()).decode()
    zone = zone if zone in available_timezones() and not zone.startswith("Etc") else "UTC"
    return {"start": f"{monday}T06:00", "timezone": zone, "shifts": list(PRESETS.values())[1]}


def _start_line(typed: object) -> str:
    with suppress(Unreadable):
        day, _, time = start_text(parse_date(str(typed))).partition("T")
        return f"{holiday_lines([day])} {time}"
    return str(typed or "")


def _summary(clock: WorkingTime, horizon: object) -> str:
    week = f"{figure(clock.hours_per_week)} working hours a week. Work begins on {when(0, clock, 'start')}"
    if isinstance(horizon, int | float) and 0 < horizon <= min(MAX_HOURS, 1000 * clock.hours_per_week):
        return f"{week}, and the plan's {figure(horizon)} hours end on {when(horizon, clock)}."
    return f"{week}."


def _wording(fault: Finding) -> str:
    if fault.place is None:
        return fault.message
    if fault.place.row is None:
        return f"{_PLACES[fault.place.column or 'start']}: {fault.message}"
    return f"Shift {fault.place.row + 1}: {'Choose its days.' if fault.place.column == 'days' else fault.message}"

"""The calendar editor: when the plan starts, in which time zone, who works which shifts, and the holidays."""

from contextlib import suppress
from datetime import date, timedelta
from typing import Any
from zoneinfo import available_timezones

from PySide6.QtCore import QDate, Qt, QTimeZone
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QGridLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QTabWidget,
    QWidget,
)

from lotsched.plan import Draft, Finding, Place, PlanError, make_plan
from lotsched.plan.calendar import DAYS, ROUND_THE_CLOCK, read_calendar
from lotsched.plan.limits import MAX_HOURS
from lotsched.plan.optional_rules import OptionalRule
from lotsched.plan.rules_in_use import rules_offered
from lotsched.plan.wording import figure, listed
from lotsched.plan.working_time import WorkingTime, when, working_time
from lotsched.sheets.dates import parse_date, start_text
from lotsched.sheets.numbers import Unreadable
from lotsched_app.exchange.boxes import choice_box, day_picker, label_for, scrolling
from lotsched_app.exchange.calendar_changes import as_shown_before, dates_as_hours, holiday_lines, read_holidays
from lotsched_app.exchange.calendar_lists import ListPage, PatternsPage, capacity_page, extra_shifts_page
from lotsched_app.exchange.shift_rows import PRESETS, ShiftRow, ShiftRows
from lotsched_app.exchange.week_picture import WeekPicture
from lotsched_app.look import theme
from lotsched_app.model.places import CALENDAR_LABELS
from lotsched_app.model.table_edits import rows_of
from lotsched_app.widgets.actions import closing_buttons
from lotsched_app.widgets.layouts import across, down, named
from lotsched_app.widgets.messages import Note, plain_label, set_role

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
        self._has_own_shifts = OptionalRule.SHIFTS in rules_offered(draft["kind"])
        self.patterns = PatternsPage(draft)
        self.pages: dict[str, ListPage] = {
            "shift_patterns": self.patterns,
            "extra_shifts": extra_shifts_page(draft, self._has_own_shifts, self._first_day),
            "resource_shifts": capacity_page(draft),
        }
        self._lay_out()
        self.shifts.set_shifts(old.get("shifts") or list(PRESETS.values())[-1])
        self.preset.activated.connect(self._take_preset)
        self.add_shift.clicked.connect(self._add_shift)
        edits = (self.in_use.toggled, self.start.textChanged, self.zone.editTextChanged, self.holidays.textChanged)
        for signal in (*edits, self.shifts.changed, *(page.changed for page in self.pages.values())):
            signal.connect(self._check)
        faults = self._check()
        self._opened_as = self._edited()
        if faults and faults[0].place and (page := self.pages.get(faults[0].place.table)):
            self.tabs.setCurrentWidget(page)

    def changes(self) -> dict[str, Any]:
        """Without a calendar, the dates in the tables become the working hours that they stood for."""
        edited = self._edited()
        if self._draft.get("calendar") and edited == self._opened_as and self._typed:
            return {}
        changes = {} if self._typed else dates_as_hours(self._draft)
        if self.keep_shown.isChecked():
            changes |= as_shown_before(self._draft | changes, edited)
        return changes | edited

    def _edited(self) -> dict[str, Any]:
        machines = self.patterns.machines(in_use=self.in_use.isChecked())
        return {"calendar": self._typed} | (
            {} if machines == rows_of(self._draft, "machines") else {"machines": machines}
        )

    def _lay_out(self) -> None:
        usual = QWidget()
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
        shifts = scrolling(self.shifts)
        shifts.setMinimumSize(ShiftRow({}).sizeHint().width() + 40, 136)
        grid.addWidget(shifts, 2, 1)
        grid.addWidget(self.picture, 3, 1)
        side = down(4)
        side.addLayout(holidays)
        side.addWidget(self.holidays)
        body = across(18, usual, (0, 10, 0, 0))
        body.addLayout(grid, 1)
        body.addLayout(side)
        self.tabs = QTabWidget()
        self.tabs.addTab(usual, "Usual shifts")
        # A list that this kind of plan cannot have is shown if it has rows, so that they can be removed.
        offered = {
            "shift_patterns": self._has_own_shifts,
            "extra_shifts": True,
            "resource_shifts": bool(self._draft.get("resources")),
        }
        for name, page in self.pages.items():
            self.tabs.setTabVisible(self.tabs.addTab(page, CALENDAR_LABELS[name]), offered[name] or bool(page.rows))
        buttons, self.confirm = closing_buttons(self, "OK")
        advice = "Runs pause outside the shifts. A holiday cancels the shifts that start on it."
        whole = down(10, self, (16, 14, 16, 12))
        for widget in (self.in_use, self.tabs, plain_label(advice, "muted"), self.keep_shown, self.summary, buttons):
            whole.addWidget(widget, widget is self.tabs)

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

    def _check(self) -> list[Finding]:
        self.tabs.setEnabled(self.in_use.isChecked())
        shifts = self.shifts.shifts()
        self.preset.setCurrentText(next((name for name, preset in PRESETS.items() if preset == shifts), _OWN))
        self._typed, faults = None, []
        summary = "Times count in working hours from 0. Dates in the tables become the hours that they stand for."
        if self.patterns.patterns or any(page.rows for page in self.pages.values()):
            summary += " Shifts by machine, extra shifts and capacity by shift are removed with the calendar."
        try:
            if self.in_use.isChecked():
                summary = self._read(shifts)
        except Unreadable as fault:
            faults = [Finding("error", str(fault))]
        except PlanError as error:
            faults = list(error.findings)
        places = {fault.place for fault in faults}
        boxes: dict[Place, QWidget] = {
            Place("calendar", None, "start"): self.start,
            Place("calendar", None, "timezone"): self.zone,
        }
        for table, rows in (("calendar", self.shifts.rows), *((name, page.rows) for name, page in self.pages.items())):
            boxes |= {Place(table, at, name): box for at, row in enumerate(rows) for name, box in row.lines().items()}
        for place, box in boxes.items():
            set_role(box, "problem" if place in places else "")
        self.summary.say(_wording(faults[0]) if faults else summary, is_problem=bool(faults))
        self.confirm.setEnabled(not faults)
        self.keep_shown.setVisible(not faults and bool(as_shown_before(self._draft, self._edited())))
        return faults

    def _read(self, shifts: list[dict[str, Any]]) -> str:
        start = self.start.text().strip()
        with suppress(Unreadable):
            start = start_text(parse_date(start))
        holidays = read_holidays(self.holidays.toPlainText())
        zone = self.zone.currentText().strip()
        typed: dict[str, Any] = {"start": start, "timezone": zone, "shifts": shifts, "holidays": holidays}
        typed |= {name: rows for name, page in self.pages.items() if (rows := page.typed())}
        calendar = read_calendar(typed, self.patterns.machines(in_use=True))
        _check_against_tables(self._draft, typed)
        self._typed = typed
        self.picture.show_shifts(calendar.shifts or ROUND_THE_CLOCK)
        summary = _summary(working_time(calendar), (self._draft.get("settings") or {}).get("horizon_hours"))
        unused = [f'"{each.name.text()}"' for each in self.patterns.patterns if not each.machines.chosen]
        return f"{summary} No machine works {listed(unused, 'or')} yet." if unused else summary


def _check_against_tables(draft: Draft, calendar: dict[str, Any]) -> None:
    """Raises `PlanError` for what the plan would refuse in the calendar's lists, whatever else is wrong with it."""
    if calendar.keys().isdisjoint(CALENDAR_LABELS):
        return
    sections = ("format", "kind", "settings", "machines", "resources", "resource_steps")
    try:
        make_plan({name: draft[name] for name in sections if name in draft} | {"calendar": calendar})
    except PlanError as error:
        if faults := [fault for fault in error.findings if fault.place and fault.place.table in CALENDAR_LABELS]:
            raise PlanError(faults) from None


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
    table, row = CALENDAR_LABELS.get(fault.place.table), fault.place.row
    message = "Choose its days." if fault.place.column == "days" else fault.message
    if row is None:
        return f"{table or _PLACES[fault.place.column or 'start']}: {message}"
    return f"{table}, row {row + 1}: {message}" if table else f"Shift {row + 1}: {message}"

"""Shows exactly what an import would do, and lets the planner correct it before anything changes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QPushButton, QRadioButton, QSplitter, QWidget

from lotsched.plan import KINDS, Draft
from lotsched.plan.wording import counted
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.outcome import Outcome
from lotsched.sheets.importing.plan_import import WHOLE_PLAN
from lotsched_app import theme
from lotsched_app.background import Task, run_in_background
from lotsched_app.blank import blank_draft
from lotsched_app.exchange import memory
from lotsched_app.exchange.boxes import choice_box, closing_buttons, fill, label_for
from lotsched_app.exchange.calendar_dialog import CalendarDialog
from lotsched_app.exchange.column_panel import ColumnPanel
from lotsched_app.exchange.preview import Preview
from lotsched_app.exchange.reading_bar import ReadingBar
from lotsched_app.exchange.trial import Source, Trial
from lotsched_app.layouts import across, down, named
from lotsched_app.messages import Line, set_role

_SIZE = QSize(1120, 660)


class ImportDialog(QDialog):
    """With no draft, the import makes a new plan. `trial` is None while the file is being read."""

    def __init__(self, parent: QWidget, source: Source, draft: Draft | None, hint: str | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {source.name}")
        self.trial: Trial | None = None
        self._shown: Trial
        self._source, self._is_new = source, draft is None
        self._task: Task | None = None
        self._next: Callable[[], Trial] | None = None
        self.kind = choice_box("Kind of plan", {name: kind.LABEL for name, kind in KINDS.items()})
        self.table = choice_box("Table", {})
        self.replace_rows, self.add_rows = QRadioButton("&Replace its rows"), QRadioButton("&Add to them")
        self.reading, self.columns, self.preview = ReadingBar(), ColumnPanel(), Preview()
        self.remarks = named(QListWidget(), "Problems and notes")
        self.status = Line()
        self.calendar_button = QPushButton(theme.icon("calendar"), "Set up the &calendar…")
        self.reload_button = QPushButton("Read the &file again")
        self._lay_out()
        self.kind.activated.connect(self._choose_kind)
        self.table.activated.connect(self._choose_table)
        self.add_rows.toggled.connect(lambda append: self._choose(replace(self._shown.choices, append=append)))
        self.reading.chosen.connect(self._choose)
        self.columns.chosen.connect(self._choose)
        self.remarks.currentRowChanged.connect(self._go_to_remark)
        self.calendar_button.clicked.connect(self._set_up_calendar)
        self.reload_button.clicked.connect(self._reload)
        self._try(partial(source.first_trial, draft, hint, memory.memories()))

    def imported(self) -> tuple[Draft, Outcome]:
        """The draft as the import leaves it, and how that came about."""
        return self._shown.outcome.applied_to(self._shown.draft), self._shown.outcome

    def accept(self) -> None:
        if (trial := self.trial) and not trial.outcome.report.refused:
            sheet = trial.outcome.sheet
            choices = replace(trial.choices, sheet=sheet.name if sheet else None)
            memory.remember(trial.draft["kind"], trial.headers, trial.table, choices)
            super().accept()

    def done(self, result: int) -> None:
        if self._task:
            self._task.cancel()
        super().done(result)

    def _lay_out(self) -> None:
        self._body = QWidget(enabled=False)
        top = across(10)
        for widget in (label_for("&Into", self.table), self.kind, self.table, self.replace_rows, self.add_rows):
            top.addWidget(widget)
        top.addStretch()
        self.kind.setVisible(self._is_new)
        self.remarks.setWordWrap(True)
        self.remarks.setSpacing(2)
        self.remarks.setIconSize(QSize(16, 16))
        self.remarks.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        sides, levels = QSplitter(childrenCollapsible=False), QSplitter(Qt.Orientation.Vertical)
        for splitter, parts, sizes in (
            (sides, (self.columns, self.preview), [470, 630]),
            (levels, (sides, self.remarks), [350, 140]),
        ):
            for part in parts:
                splitter.addWidget(part)
            splitter.setHandleWidth(8)
            splitter.setSizes(sizes)
        body = down(10, self._body)
        body.addLayout(top)
        body.addWidget(self.reading)
        body.addWidget(levels, 1)
        buttons, self.confirm = closing_buttons(self, "Import")
        bottom = across(10)
        bottom.addWidget(self.status, 1)
        for button in (self.calendar_button, self.reload_button):
            button.setAutoDefault(False)
            button.hide()
            bottom.addWidget(button)
        bottom.addWidget(buttons)
        whole = down(10, self, (14, 14, 14, 12))
        whole.addWidget(self._body, 1)
        whole.addLayout(bottom)
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(20, 60)))

    def _choose(self, choices: Choices) -> None:
        self._change(self._shown.draft, self._shown.table, choices)

    def _choose_kind(self) -> None:
        hint = WHOLE_PLAN if self._shown.table == WHOLE_PLAN else None
        self._try(partial(self._source.first_trial, blank_draft(self.kind.currentData()), hint, {}))

    def _choose_table(self) -> None:
        choices = replace(self._shown.choices, columns={}, cells=None, sheet=None)
        self._change(self._shown.draft, self.table.currentData(), choices)

    def _reload(self) -> None:
        self._try(partial(self._source.fresh_trial, self._shown.draft, self._shown.table, self._shown.choices))

    def _set_up_calendar(self) -> None:
        """The calendar joins the import, so that one undo takes both back."""
        shown = self._shown
        dialog = CalendarDialog(self, shown.draft)
        dialog.accepted.connect(lambda: self._change(shown.draft | dialog.changes(), shown.table, shown.choices))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _change(self, draft: Draft, table: str, choices: Choices) -> None:
        # A second choice that is made before the trial of the first has ended builds on the first.
        self._shown = replace(self._shown, draft=draft, table=table, choices=choices)
        self.reading.choices = self.columns.choices = choices
        self._try(partial(self._source.trial, draft, table, choices))

    def _try(self, work: Callable[[], Trial]) -> None:
        self.trial = None
        self.confirm.setEnabled(False)
        self._say(f"Reading {self._source.name}…")
        if self._task:
            self._next = work
        else:
            self._task = run_in_background(lambda _: work(), self._show)

    def _show(self, trial: Trial) -> None:
        self._task = None
        if waiting := self._next:
            self._next = None
            self._try(waiting)
            return
        self.trial = self._shown = trial
        report, is_table = trial.outcome.report, trial.table != WHOLE_PLAN
        is_first = not self._body.isEnabled()
        self._body.setEnabled(True)
        self._show_destination(trial)
        for part in (self.reading, self.columns, self.preview):
            part.show_trial(trial)
        self.columns.setVisible(is_table and trial.outcome.layout is not None)
        self._remarks = report.remarks
        self.remarks.clear()
        for remark in self._remarks:
            self.remarks.addItem(QListWidgetItem(theme.icon(remark.severity), remark.text))
        self.remarks.setVisible(bool(self._remarks))
        self.calendar_button.setVisible(is_table and any(remark.remedy == "calendar" for remark in self._remarks))
        self.reload_button.setVisible(self._source.is_file and bool(self._remarks))
        self.confirm.setEnabled(not report.refused)
        if is_first:
            (self.table if report.refused else self.confirm).setFocus()
        if report.refused:
            self._say(f"{counted(report.errors, 'problem')} to settle first. The plan is unchanged.", "problem")
        else:
            rows = counted(sum(len(part.rows) for part in trial.outcome.records.values()), "row")
            recalled = " The choices are those of the last file with these headers." * trial.is_remembered
            self._say(f"{rows} ready to import.{recalled}")

    def _show_destination(self, trial: Trial) -> None:
        kind = KINDS[trial.draft["kind"]]
        self.kind.setCurrentIndex(self.kind.findData(trial.outcome.changes.get("kind") or kind.kind))
        tables = {table.name: table.label for table in kind.TABLES}
        whole = {WHOLE_PLAN: "The whole plan"} if len(trial.sheets) > 1 or trial.table == WHOLE_PLAN else {}
        fill(self.table, tables | whole, trial.table)
        old_rows = len(trial.draft.get(trial.table) or ())
        self.replace_rows.setText(f"&Replace its {counted(old_rows, 'row')}")
        self.replace_rows.setChecked(not trial.choices.append)
        for button in (self.replace_rows, self.add_rows):
            button.setVisible(old_rows > 0)

    def _go_to_remark(self, row: int) -> None:
        if 0 <= row < len(self._remarks):
            self.preview.go_to(self._remarks[row])

    def _say(self, text: str, role: str = "muted") -> None:
        self.status.setText(text)
        set_role(self.status, role)

"""What each of the file's columns is taken for, and in which unit."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QScrollArea, QWidget

from lotsched.plan.columns import Field, Unit
from lotsched.plan.wording import counted
from lotsched.sheets.files.grid import cell_at, cell_text, column_letters
from lotsched.sheets.importing.choices import IGNORE
from lotsched.sheets.importing.column_choice import columns_called
from lotsched.sheets.importing.header_units import PER_TIME, measure_of
from lotsched.sheets.importing.headers import Meaning
from lotsched.sheets.importing.matrices import MATRICES
from lotsched.sheets.importing.outcome import Outcome
from lotsched.sheets.importing.qualifiers import REPEATABLE
from lotsched.sheets.importing.target import Target
from lotsched.sheets.typed_cells import DURATIONS
from lotsched_app.exchange.boxes import choice_box
from lotsched_app.exchange.trial import Trial
from lotsched_app.widgets.layouts import down
from lotsched_app.widgets.messages import Line, plain_label, set_role

_MOST_COLUMNS = 150
_SPANS = ("second", "minute", "hour", "day", "week")
_PERIODS = ("minute", "hour", "shift", "day", "week", "month", "year")
_CELLS = -1


class ColumnPanel(QScrollArea):
    chosen = Signal(object)  # new Choices

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setMinimumWidth(430)
        # By the file's column; the cells of a matrix are at -1.
        self.field_boxes: dict[int, QComboBox] = {}
        self.unit_boxes: dict[int, QComboBox] = {}

    def show_part(self, trial: Trial, index: int) -> None:
        focused = [(boxes, at) for boxes in (self.field_boxes, self.unit_boxes) for at in boxes if boxes[at].hasFocus()]
        scrolled = self.verticalScrollBar().value()
        self.field_boxes.clear()
        self.unit_boxes.clear()
        self.choices, self._layout, holder = trial.parts[index].choices, trial.step(index).layout, QWidget()
        self._grid = QGridLayout()
        column = down(0, holder, (0, 6, 8, 0))
        column.addLayout(self._grid)
        column.addStretch()
        self._grid.setSpacing(6)
        self._grid.setColumnStretch(0, 1)
        self._add_rows(trial.step(index))
        for place, title in enumerate(("Column in the file", "Import as", *["Unit"] * bool(self.unit_boxes))):
            self._grid.addWidget(plain_label(title, "muted"), 0, place)
        self.setWidget(holder)
        self.verticalScrollBar().setValue(scrolled)
        for boxes, at in focused:
            boxes.get(at, self).setFocus()

    def _add_rows(self, step: Outcome) -> None:
        sheet, layout, target = step.sheet, step.layout, step.target
        if not sheet or not layout or not target:
            return
        matrix = layout.matrix
        meanings = layout.columns | {times: layout.columns[dates] for dates, times in layout.times.items()}
        remarks = step.report.remarks
        wanting = {remark.spot.column for remark in remarks if remark.spot and remark.remedy == "columns"}
        first_rows = sheet.rows[layout.body : layout.body + 20]
        for at in [at for at in range(len(layout.titles)) if not matrix or at not in matrix.all_columns][
            :_MOST_COLUMNS
        ]:
            examples = [cell_text(cell) for row in first_rows if (cell := cell_at(row, at)) is not None]
            if layout.titles[at] or examples:
                title = f"{column_letters(at)}: {layout.titles[at]}"
                self._add_row(at, title, "; ".join(examples[:4]), meanings.get(at), target.fields, target)
                is_wanted = at in wanting or (None in wanting and at not in layout.columns)
                set_role(self.field_boxes[at], "problem" if is_wanted else "")
        if matrix:
            title = f"{column_letters(matrix.columns[0])}–{column_letters(matrix.columns[-1])}: the cells of a matrix"
            across = f'{counted(len(matrix.columns), "column")} by "{target.fields[matrix.across].column.label}"'
            fields = {name: target.fields[name] for name in MATRICES[target.table.name][2] if name in target.fields}
            self._add_row(_CELLS, title, across, matrix.cells, fields, target)

    def _add_row(
        self, at: int, title: str, examples: str, meaning: Meaning | None, fields: Mapping[str, Field], target: Target
    ) -> None:
        row, texts = len(self.field_boxes) + 1, down(0)
        texts.addWidget(Line(title))
        texts.addWidget(Line(examples[:200], "muted"))
        self._grid.addLayout(texts, row, 0)
        labels = {name: field.column.label for name, field in fields.items()}
        box = self.field_boxes[at] = choice_box(
            f"Import {title} as", labels if at == _CELLS else {IGNORE: "(not used)", **labels}
        )
        if at != _CELLS and target.qualifiers:
            box.insertSeparator(len(fields) - len(target.qualifiers) + 1)
        box.setCurrentIndex(box.findData(meaning.field.name if meaning else IGNORE))
        box.activated.connect(partial(self._choose, at, False))
        self._grid.addWidget(box, row, 1)
        if meaning and (units := _units_of(meaning.field)):
            box = self.unit_boxes[at] = choice_box(f"Unit of {title}", units)
            box.setCurrentIndex(box.findData(_unit_in_use(meaning, target, list(units))))
            box.activated.connect(partial(self._choose, at, True))
            self._grid.addWidget(box, row, 2)

    def _choose(self, at: int, with_unit: bool, _: int) -> None:
        choices, layout = self.choices, self._layout
        name = self.field_boxes[at].currentData()
        choice = f"{name} ({self.unit_boxes[at].currentData()})" if with_unit else name
        if at == _CELLS or layout is None:
            self.chosen.emit(replace(choices, cells=choice))
            return
        # A header outlasts a change in the order of the columns, but only if no other is like it.
        is_unique = bool(layout.titles[at]) and columns_called(layout.titles[at], layout.titles) == [at]
        columns = {
            key: old
            for key, old in choices.columns.items()
            if name in (IGNORE, *REPEATABLE) or old.split(" (")[0] != name
        }
        columns[layout.titles[at] if is_unique else column_letters(at)] = choice
        self.chosen.emit(replace(choices, columns=columns))


def _units_of(field: Field) -> dict[str, str]:
    unit = field.column.unit
    names = [f"{span}s" for span in _SPANS] if unit in DURATIONS else []
    names += [f"per {period}" for period in _PERIODS] if unit in PER_TIME else []
    names += [f"{span}s per unit" for span in _SPANS[:3]] if unit is Unit.RATE else []
    return {name: name for name in names}


def _unit_in_use(meaning: Meaning, target: Target, names: Sequence[str]) -> str | None:
    column = meaning.field.column
    if meaning.field.name == "run_time" and not meaning.unit:
        return None
    used = measure_of(column, meaning.unit, target.units)
    measures = {name: measure_of(column, name.split(), target.units) for name in names}
    alike = [name for name, other in measures.items() if other[:2] == used[:2] and not other.problem]
    return None if used.problem else min(alike, key=lambda name: measures[name].period != used.period, default=None)

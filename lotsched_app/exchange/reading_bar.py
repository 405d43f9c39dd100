"""How the file is read: its sheet, encoding, separator, header row, date order and decimal mark."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from lotsched.sheets.files.delimited import SEPARATORS
from lotsched.sheets.files.encoding import ENCODINGS
from lotsched.sheets.files.grid import cell_text
from lotsched_app.exchange.boxes import choice_box, fill, label_for
from lotsched_app.exchange.trial import Trial
from lotsched_app.widgets.layouts import across, down
from lotsched_app.widgets.messages import set_role

_LABELS = {
    "sheet": "&Sheet",
    "encoding": "&Encoding",
    "separator": "Se&parator",
    "header_row": "&Headers",
    "date_order": "&Dates",
    "decimal_mark": "&Numbers",
}
_DATES = {"dmy": "Day first: 31/12/2027", "mdy": "Month first: 12/31/2027", "ymd": "Year first: 27/12/31"}
_MARKS = {".": "Decimal point: 1,250.5", ",": "Decimal comma: 1.250,5"}
_ROWS_OFFERED = 60


class ReadingBar(QWidget):
    chosen = Signal(object)  # new Choices

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, QComboBox] = {}
        self._holders: dict[str, QWidget] = {}
        row = across(10, self)
        for name, label in _LABELS.items():
            box = self.boxes[name] = choice_box(label.replace("&", ""), {})
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumContentsLength(8)
            box.activated.connect(partial(self._choose, name))
            column = down(2, self._holders.setdefault(name, QWidget()))
            self._holders[name].setMaximumWidth(300)
            column.addWidget(label_for(label, box))
            column.addWidget(box)
            row.addWidget(self._holders[name], {"encoding": 15, "separator": 10}.get(name, 12))
        row.addStretch()

    def show_part(self, trial: Trial, index: int) -> None:
        part, step, names = trial.parts[index], trial.step(index), trial.sheets[index]
        self.choices, sheet, layout, is_unread = part.choices, step.sheet, step.layout, not names
        wanted = {remark.remedy for remark in step.report.remarks}
        # Among several parts, each is one sheet. A file that is read again may have renamed it.
        has_choice = (len(names) > 1 and (len(trial.parts) == 1 or part.source)) or "sheet" in wanted
        rows = zip(sheet.numbers, sheet.rows[:_ROWS_OFFERED], strict=False) if sheet else ()
        headers = {
            number: f"Row {number}: {', '.join(filter(None, map(cell_text, row[:4])))[:40]}" for number, row in rows
        }
        separators = {sign: name.capitalize() for sign, name in SEPARATORS.items()}
        # For each box: whether it applies, its choices, and what was found.
        offers: dict[str, tuple[object, dict[Any, str], object]] = {
            "sheet": (has_choice, {name: name for name in names}, sheet and sheet.name),
            "encoding": (is_unread or (sheet and sheet.encoding), ENCODINGS, sheet and sheet.encoding),
            "separator": (is_unread or (sheet and sheet.separator), separators, sheet and sheet.separator),
            "header_row": (sheet, {**headers, 0: "None"}, layout and layout.header),
            "date_order": (not is_unread, _DATES, None),
            "decimal_mark": (not is_unread, _MARKS, None),
        }
        for name, (applies, labels, found) in offers.items():
            box, current = self.boxes[name], getattr(part.choices, name)
            automatic = f"{labels[found]} (found)" if current is None and found in labels else "Automatic"
            fill(box, {None: "Choose…" if name in wanted else automatic, **labels}, current)
            box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)
            set_role(box, "problem" if name in wanted else "")
            self._holders[name].setVisible(bool(applies))

    def _choose(self, name: str, _: int) -> None:
        changes: dict[str, Any] = {name: self.boxes[name].currentData()}
        if name in ("sheet", "separator", "header_row"):
            # Other headers make the choices for the old ones meaningless.
            changes = {"columns": {}, "cells": None, "only": {}, "header_row": None} | changes
        self.chosen.emit(replace(self.choices, **changes))

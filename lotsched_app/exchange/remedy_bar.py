"""Buttons that settle what an import asks about. Each shows only while it would help."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QWidget

from lotsched.sheets.importing.parts import Part
from lotsched.sheets.importing.report import Remedy
from lotsched_app.exchange.trial import Trial
from lotsched_app.widgets.layouts import across


class _Offer(NamedTuple):
    remedy: Remedy
    label: str
    change: Callable[[Part], Part]


def _counting(periods: str) -> _Offer:
    return _Offer("periods", f"They are {periods}", lambda part: part.with_choices(periods=periods))


_OFFERS = {
    "add": _Offer("unknown", "Add the &new names to the plan", lambda part: part.with_choices(unknown="add")),
    "skip": _Offer("unknown", "Leave out rows with &unknown names", lambda part: part.with_choices(unknown="skip")),
    "skip_bad_rows": _Offer("skip_bad_rows", "&Leave out the bad rows", lambda p: p.with_choices(skip_bad_rows=True)),
    "accept": _Offer("headers", "&Accept the new columns", lambda part: replace(part, takes_new_columns=True)),
    "without": _Offer("file", "Leave it &out this time", lambda part: replace(part, table=None)),
    "forget": _Offer("file", "Forget the file", lambda part: replace(part, table=None, forgets=True)),
    **{periods: _counting(periods) for periods in ("weeks", "months", "hours")},
}


class RemedyBar(QWidget):
    chosen = Signal(object)  # the changed parts

    def __init__(self, *first: QPushButton) -> None:
        super().__init__()
        self.buttons = {name: QPushButton(offer.label) for name, offer in _OFFERS.items()}
        self._changed: dict[str, list[Part]] = {}
        row = across(8, self)
        for button in (*first, *self.buttons.values()):
            button.setAutoDefault(False)
            button.hide()
            row.addWidget(button)
        row.addStretch()
        for name, button in self.buttons.items():
            button.clicked.connect(partial(self._choose, name))

    def show_trial(self, trial: Trial, current: int | None) -> None:
        remarks = [remark for remark in trial.outcome.report.remarks if current in (None, remark.part)]
        for name, offer in _OFFERS.items():
            asking = [remark for remark in remarks if remark.remedy == offer.remedy]
            if name == "add":  # new names that are only a warning are added already
                skipping = {at for at, part in enumerate(trial.parts) if part.choices.unknown == "skip"}
                asking = [remark for remark in asking if remark.severity == "error" or remark.part in skipping]
            indices = {remark.part for remark in asking}
            self._changed[name] = [offer.change(part) if at in indices else part for at, part in enumerate(trial.parts)]
            self.buttons[name].setVisible(self._changed[name] != trial.parts)

    def _choose(self, name: str) -> None:
        self.chosen.emit(self._changed[name])

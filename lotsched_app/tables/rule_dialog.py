"""Asks which of the optional rules the plant has, and says where each is entered."""

from collections import defaultdict

from PySide6.QtWidgets import QCheckBox, QDialog, QGridLayout, QWidget

from lotsched.plan import Plan
from lotsched.plan.optional_rules import OptionalRule
from lotsched.plan.wording import listed
from lotsched_app.model.places import CALENDAR_LABELS
from lotsched_app.tables.rule_choice import RuleChoice, places_of
from lotsched_app.widgets.actions import closing_buttons
from lotsched_app.widgets.layouts import down
from lotsched_app.widgets.messages import plain_label

_IN_THE_CALENDAR = {
    OptionalRule.SHIFTS: CALENDAR_LABELS["shift_patterns"],
    OptionalRule.RESOURCES: CALENDAR_LABELS["resource_shifts"],
}
_TEXT_WIDTH = 560


class RuleDialog(QDialog):
    """`added` lists the rules that were newly ticked, once it is accepted."""

    def __init__(self, parent: QWidget, rules: RuleChoice, kind: type[Plan]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Plant rules")
        self._rules = rules
        self.added: list[OptionalRule] = []
        self.boxes: dict[OptionalRule, QCheckBox] = {}
        grid, in_use = QGridLayout(), rules.in_use
        grid.setHorizontalSpacing(18)
        grid.setVerticalSpacing(10)
        for row, rule in enumerate(rules.offered):
            box = self.boxes[rule] = QCheckBox(rule.label + " (in use)" * (rule in in_use))
            box.setChecked(rule in rules.shown)
            box.setEnabled(rule not in in_use)
            box.setAccessibleDescription(rule.help)
            where = plain_label(where_entered(rule, kind), "muted", wraps=True)
            where.setFixedWidth(_TEXT_WIDTH)
            words = down(0)
            words.addWidget(plain_label(rule.help))
            words.addWidget(where)
            grid.addWidget(box, row, 0)
            grid.addLayout(words, row, 1)
        buttons, self.confirm = closing_buttons(self, "OK")
        whole = down(12, self, (16, 14, 16, 12))
        whole.addWidget(plain_label("What does your plant have?", "heading"))
        whole.addWidget(
            plain_label("A tick shows the tables and columns for it. Nothing applies until you fill them in.")
        )
        whole.addLayout(grid)
        whole.addWidget(buttons)

    def accept(self) -> None:
        for rule, box in self.boxes.items():
            if box.isChecked() != (rule in self._rules.shown):
                self.added += [rule] * box.isChecked()
                self._rules.choose(rule, box.isChecked())
        super().accept()


def where_entered(rule: OptionalRule, kind: type[Plan]) -> str:
    tables, parts = {table.name: table for table in kind.TABLES}, defaultdict(list)
    for place in places_of(rule, kind):
        table = tables[place.table]
        parts[f"In {table.label}" if place.column else "New tabs"].append(
            table.fields[place.column].column.label if place.column else table.label
        )
    if rule in _IN_THE_CALENDAR:
        parts["In the calendar"].append(_IN_THE_CALENDAR[rule])
    return " ".join(
        f"{'New tab' if (where, len(labels)) == ('New tabs', 1) else where}: {listed(labels)}."
        for where, labels in parts.items()
    )

"""A tab for each table. Those of optional rules have a second row, since one row has no room for all."""

from collections.abc import Collection, Mapping, Sequence

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QTabBar, QWidget

from lotsched.plan.columns import Table
from lotsched.plan.optional_rules import OptionalRule
from lotsched.plan.wording import counted
from lotsched_app.look import theme
from lotsched_app.widgets.layouts import across, down, named
from lotsched_app.widgets.messages import tooltip


class _Row(QTabBar):
    """A dot marks a table with problems. An icon would make the tabs jump.

    Qt always has a current tab, so a hidden last one is current while the other row has the table in view.
    """

    def __init__(self, tables: Sequence[Table]) -> None:
        super().__init__(expanding=False, drawBase=False)
        self.tables = tables
        self.faulty: list[int] = []
        for label in (*(table.label for table in tables), ""):
            self.addTab(label)
        self.setTabVisible(len(tables), False)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.colours().danger)
            for index in filter(self.isTabVisible, self.faulty):
                painter.drawEllipse(QPointF(self.tabRect(index).topRight()) + QPointF(-3, 7), 3.5, 3.5)


class TableTabs(QWidget):
    """`beside` ends the second row."""

    turned = Signal()

    def __init__(self, tables: Sequence[Table], beside: QWidget, parent: QWidget) -> None:
        super().__init__(parent)
        self._tables, self.shown, self.current = tables, list(tables), tables[0]
        self.rows = (
            named(_Row([table for table in tables if not table.rule]), "Tables"),
            named(_Row([table for table in tables if table.rule]), "Tables of plant rules"),
        )
        second = across(4)
        second.addWidget(self.rows[1])
        second.addWidget(beside)
        second.addStretch()
        layout = down(0, self)
        layout.addWidget(self.rows[0])
        layout.addLayout(second)
        self.setFocusProxy(self.rows[0])
        for row in self.rows:
            row.currentChanged.connect(self._clicked)

    def show_rules(self, rules: Collection[OptionalRule]) -> None:
        self.shown = [table for table in self._tables if table.rule is None or table.rule in rules]
        row = self.rows[1]
        row.blockSignals(True)
        for index, table in enumerate(row.tables):
            row.setTabVisible(index, table.rule in rules)
            # Qt lays the tabs out again only if the last call changed something.
            row.setTabText(index, table.label)
        row.blockSignals(False)
        row.setVisible(any(table.rule for table in self.shown))
        self.turn_to(self.current if self.current in self.shown else self.shown[0])

    def turn_to(self, table: Table) -> None:
        before, self.current = self.current, table
        for row in self.rows:
            row.blockSignals(True)
            row.setCurrentIndex(row.tables.index(table) if table in row.tables else len(row.tables))
            row.blockSignals(False)
        if table is not before:
            self.turned.emit()

    def turn(self, step: int) -> None:
        self.turn_to(self.shown[(self.shown.index(self.current) + step) % len(self.shown)])

    def mark(self, problems: Mapping[str, int]) -> None:
        """Takes the number of problems by table."""
        for row in self.rows:
            counts = [problems.get(table.name, 0) for table in row.tables]
            for index, (table, count) in enumerate(zip(row.tables, counts, strict=True)):
                row.setTabToolTip(index, tooltip(table.help, f"{counted(count, 'problem')}." if count else ""))
            row.faulty = [index for index, count in enumerate(counts) if count]
            row.update()

    def _clicked(self, index: int) -> None:
        if isinstance(row := self.sender(), _Row) and 0 <= index < len(row.tables):
            self.turn_to(row.tables[index])

"""Monday of week 2 in an invented cosmetics plant, done with the mouse and the keys."""

import shutil
from pathlib import Path

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QToolButton

from tests.app.driver import click, pause, press, settle, type_keys, wait_until
from tests.support import CASES

SHEETS = Path(__file__).parents[2] / "sheets" / "files" / "two-weeks"
CLOCK = "2027-01-11T05:50"
LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class Monday:
    """`actions` names each click, drop and shortcut. Typing and moving down a column is not counted."""

    def __init__(self, window, folder, look=lambda name, widget: None):
        self.window, self.actions, self._look = window, [], look
        self.path = Path(shutil.copy(CASES / "two-weeks-week1.lotsched", folder / "plant.lotsched"))

    def open(self):
        self._drop("Open the plan", self.path)
        wait_until(lambda: self.window.has_plan)
        self._end_step("opened")

    def report(self):
        """Run 26 stopped short, run 28 made more than planned, and run 30 is behind."""
        table = self.window.view.results.tabs.runs.table
        self._press_tool("Progress")
        while self.window.document.result.runs[table.cells.rows[table.currentIndex().row()]].number != 26:
            assert table.currentIndex().row() < len(table.cells.rows) - 1
            press("Down")
        for quantity in ("6600", "", "4200", "", "600"):
            if quantity:
                type_keys(f"{quantity}\n")
            else:
                press("Down")
            pause()
        self._click_cell(table, 26, "Finished")
        self._end_step("progress")

    def roll(self):
        self._press_tool("Roll forward")
        self._confirm("roll-dialog")
        self._end_step("rolled")

    def bring_in_stock_and_orders(self):
        self._drop("Drop the two files", SHEETS / "stock-count.csv", SHEETS / "orders-week2.xlsx")
        wait_until(lambda: self.window.exchange.dialog and self.window.exchange.dialog.trial)
        self._confirm("import-dialog")
        self._end_step("imported")

    def update(self):
        self._press_tool("Update")
        self._end_step("updated")

    def print_and_save(self):
        self._press_tool("Print")
        self._confirm("print-dialog")
        self.actions.append("Confirm the printer")
        self._end_step("printed")
        self.actions.append("Ctrl+S")
        press("Ctrl+S")

    def _end_step(self, name):
        settle(self.window)
        assert QApplication.activeModalWidget() is None, "a further question would be a further action"
        self.window.activateWindow()
        pause()
        self._look(name, self.window)

    def _drop(self, name, *paths):
        self.actions.append(name)
        files, point, copy = QMimeData(), QPointF(self.window.width() - 200, 300), Qt.DropAction.CopyAction
        files.setUrls([QUrl.fromLocalFile(path) for path in paths])
        self.window.dropEvent(QDropEvent(point, copy, files, LEFT, NO_KEYS))

    def _click_cell(self, table, number, title):
        self.actions.append(f"Click {title}")
        row = [run.number for run in self.window.document.result.runs].index(number)
        index = table.cells.index(table.cells.rows.index(row), [f.title for f in table.cells.fields].index(title))
        table.scrollTo(index)
        box = table.visualRect(index)
        table.setFocus()
        QTest.mouseClick(table.viewport(), LEFT, pos=QPoint(box.left() + 9, box.center().y()))

    def _press_tool(self, text):
        self.actions.append(text)
        [button] = [each for each in self.window.menus.toolbar.findChildren(QToolButton) if each.text() == text]
        click(button)

    def _confirm(self, name):
        dialog = QApplication.activeModalWidget()
        self._look(name, dialog)
        box = dialog.findChild(QDialogButtonBox)
        [button] = [each for each in box.buttons() if box.buttonRole(each) == QDialogButtonBox.ButtonRole.AcceptRole]
        self.actions.append(button.text())
        click(button)

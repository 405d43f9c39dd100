"""Works the results panel with real mouse and key events."""

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox

from lotsched import solve
from lotsched_app.model.document import Document
from lotsched_app.orders.book import OrdersPage
from lotsched_app.results import ResultActions, ResultsPanel
from lotsched_app.results.figure_strip import FigureStrip
from lotsched_app.results.pages.purchases import PurchasesPage
from lotsched_app.stock.lots import LotsPage
from lotsched_app.stock.projection import ProjectionPage

LEFT = Qt.MouseButton.LeftButton
NO_KEYS = Qt.KeyboardModifier.NoModifier


class Desk:
    def __init__(self, draft, solved):
        self.document = Document(draft)
        self.panel = ResultsPanel(self.document)
        self.actions = ResultActions(self.panel, self.document, self.panel)
        self.gantt, self.tabs, self.selection = self.panel.charts.gantt, self.panel.tabs, self.panel.selection
        self.strip = FigureStrip(self.document)
        self.pages = {
            "orders": OrdersPage(self.panel),
            "lots": LotsPage(self.document, self.selection),
            "purchases": PurchasesPage(self.document, self.selection),
            "projection": ProjectionPage(self.document, self.selection),
        }
        for other in (self.strip, *self.pages.values()):
            other.setParent(self.panel, Qt.WindowType.Window)
            other.resize(1300, 500)
        self.flashes = []
        self.document.flashed.connect(self.flashes.append)
        self.panel.resize(900, 700)
        if solved and self.document.plan and not self.document.schedule:
            self.solve()

    def solve(self):
        self.document.take_result(solve(self.document.plan, max_moves=2000, threads=1))
        self.settle()

    def settle(self):
        for _ in range(3):
            QApplication.processEvents()

    @property
    def runs(self):
        return self.document.result.runs

    @property
    def figures(self):
        return {figure.label: (figure.value, figure.note) for figure in self.strip.figures}

    @property
    def tab_titles(self):
        return [self.tabs.tabText(index) for index in range(self.tabs.count()) if self.tabs.isTabVisible(index)]

    def point(self, machine, hour):
        return self.gantt.point_of(float(self.gantt.timeline.x(hour)), self.gantt.bars.lanes.index(machine) + 0.55)

    def click(self, machine, hour, keys=NO_KEYS):
        QTest.mouseClick(self.gantt.viewport(), LEFT, keys, self.point(machine, hour))

    def hold(self, source, target, keys=NO_KEYS, chart=None):
        """Presses at one point and moves to another, without letting go."""
        viewport = (chart or self.gantt).viewport()
        QTest.mousePress(viewport, LEFT, keys, source)
        for step in (0.3, 0.7, 1):
            at = QPointF(source + (target - source) * step)
            move = QMouseEvent(QEvent.Type.MouseMove, at, viewport.mapToGlobal(at), Qt.MouseButton.NoButton, LEFT, keys)
            QApplication.sendEvent(viewport, move)

    def let_go(self, target, keys=NO_KEYS, chart=None):
        QTest.mouseRelease((chart or self.gantt).viewport(), LEFT, keys, target)
        self.settle()

    def drag(self, source, target, keys=NO_KEYS, chart=None):
        self.hold(source, target, keys, chart)
        self.let_go(target, keys, chart)

    def press(self, key):
        self.panel.activateWindow()
        self.gantt.setFocus()
        self.settle()
        QTest.keyClick(self.gantt, key)

    def choose_from_menu(self, point, text, chart=None):
        viewport = (chart or self.gantt).viewport()
        QApplication.sendEvent(
            viewport, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, viewport.mapToGlobal(point))
        )
        menu = QApplication.activePopupWidget()
        [entry] = [action for action in menu.actions() if action.text().replace("&", "").startswith(text)]
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(entry).center())
        self.settle()

    def page(self, name):
        """One of the lists under the chart, or a page of another workspace in a window of its own."""
        if page := self.pages.get(name):
            page.fill()
            page.follow_selection()
            page.show()
        else:
            self.tabs.bring_forward(page := getattr(self.tabs, name))
        self.settle()
        return page

    def table(self, name):
        return self.page(name).table

    @property
    def stock(self):
        return self.page("projection").plot

    def column(self, name, title):
        cells = self.table(name).cells
        return [cells.index(row, _column(cells, title)).data() for row in range(cells.rowCount())]

    def cell_point(self, table, row, title):
        return table.visualRect(table.cells.index(table.cells.rows.index(row), _column(table.cells, title))).center()

    def type_in_run(self, row, title, text):
        table = self.table("runs")
        point = self.cell_point(table, row, title)
        QTest.mouseClick(table.viewport(), LEFT, pos=point)
        QTest.mouseDClick(table.viewport(), LEFT, pos=point)
        editor = table.indexWidget(table.indexAt(point))
        if isinstance(editor, QComboBox):
            editor.setCurrentText(text)
        else:
            editor.selectAll()
            QTest.keyClicks(editor, text)
        QTest.keyClick(editor, Qt.Key.Key_Return)
        self.settle()

    def undoes_to(self, runs):
        """Whether one undo gives these runs, and redo brings the edit back."""
        edited, stack = self.runs, self.document.undo_stack
        stack.undo()
        undone, drawn = self.runs, self.gantt.bars.result.runs
        stack.redo()
        return edited != runs and undone == drawn == runs and self.runs == edited


def _column(cells, title):
    return [field.title.removesuffix(" (h)") for field in cells.fields].index(title)

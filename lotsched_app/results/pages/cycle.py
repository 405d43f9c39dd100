"""Cost against the length of the cycle, and nearby cycles that are easier to live with."""

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QFrame, QTreeWidget, QTreeWidgetItem

from lotsched.plan.wording import figure
from lotsched.solvers.wheel.details import NearbyCycle, WheelDetails
from lotsched_app.charts.cycle import CycleChart
from lotsched_app.look import theme
from lotsched_app.model.document import Document
from lotsched_app.results.pages.page import Page
from lotsched_app.results.selection import Selection
from lotsched_app.widgets.messages import tooltip


class CyclePage(Page):
    """It shows for an impossible wheel too, since the limits that conflict are drawn here."""

    def __init__(self, document: Document, selection: Selection) -> None:
        chart = CycleChart()
        super().__init__(document, selection, chart)
        self.chart, self.offers = chart, QTreeWidget()
        self.offers.setRootIsDecorated(False)
        self._nearby: tuple[NearbyCycle, ...] = ()
        self.offers.setHeaderLabels(["Use a nearby cycle", "Cost"])
        self.offers.setAccessibleName("Nearby cycles")
        self.offers.setFrameShape(QFrame.Shape.NoFrame)
        self.offers.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.offers.clicked.connect(self._take_offer)
        self.offers.activated.connect(self._take_offer)
        self.parts.addWidget(self.offers)
        chart.chosen.connect(self._adopt)

    @property
    def _wheel(self) -> WheelDetails | None:
        details = self.document.result and self.document.result.details
        return details if isinstance(details, WheelDetails) else None

    def title(self) -> str | None:
        wheel = self._wheel
        return "Cycle" if wheel and (wheel.limits or wheel.nearby or wheel.cost_per_hour) else None

    def fill(self) -> None:
        wheel = self._wheel
        assert wheel
        self.chart.plot(wheel)
        self._nearby = wheel.nearby
        self.offers.clear()
        self.offers.addTopLevelItems([_offer(wheel, cycle) for cycle in wheel.nearby])
        for column in range(2):
            self.offers.resizeColumnToContents(column)
        self.offers.setFixedWidth(self.offers.columnWidth(0) + self.fontMetrics().horizontalAdvance("+100.0 %") + 30)
        self.offers.setVisible(bool(wheel.nearby))

    def _take_offer(self, index: QModelIndex) -> None:
        # Some desktops send a click as an activation too, and by then the list is another.
        if self.offers.currentIndex() == index:
            self.offers.setCurrentIndex(QModelIndex())
            self._adopt(self._nearby[index.row()].hours)

    def _adopt(self, hours: float) -> None:
        document = self.document
        document.edit(
            f"Set the cycle to {figure(hours)} h", {"settings": {**document.draft.get("settings", {}), "cycle": hours}}
        )
        if not document.solves_itself:
            document.request_solve()


def _offer(wheel: WheelDetails, cycle: NearbyCycle) -> QTreeWidgetItem:
    change = f"{100 * (cycle.cost_per_hour / wheel.cost_per_hour - 1):+z.1f} %" if wheel.cost_per_hour else ""
    offer = QTreeWidgetItem([cycle.label, change])
    cost = figure(cycle.cost_per_hour * wheel.hours_per_day)
    offer.setToolTip(0, tooltip(f"Sets the cycle to {figure(cycle.hours)} h, which costs {cost} a day."))
    offer.setForeground(0, theme.colours().accent)
    return offer

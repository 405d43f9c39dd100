"""The stock chart, with the list of what it can show."""

from collections.abc import Collection

from PySide6.QtWidgets import QComboBox

from lotsched_app.charts.bars import Bars
from lotsched_app.charts.stock import StockChart
from lotsched_app.widgets.layouts import named


class StockPlot(StockChart):
    def __init__(self) -> None:
        super().__init__()
        self._bars: Bars | None = None
        self._products: Collection[str] = ()
        self._views: list[tuple[str, str]] = []
        self.choice = named(QComboBox(maxVisibleItems=20), "What the stock chart shows")
        self.choice.setStyleSheet("QComboBox { min-height: 0; padding-top: 0; padding-bottom: 0 }")
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.choice.setMinimumContentsLength(11)
        self.choice.currentIndexChanged.connect(self._draw)
        self.set_corner(self.choice)

    def show_products(self, bars: Bars, products: Collection[str]) -> None:
        self._bars, self._products = bars, products
        views = [("By product", "products")]
        if any(item.unit_value for item in bars.shop.items.values()):
            views.append(("Total value", "value"))
        views += [("Total quantity", "quantity")] * (len(bars.products) > 1)
        views += [(name, "store") for name in bars.shop.stores]
        if views != self._views:
            self._views = views
            self.choice.blockSignals(True)
            self.choice.clear()
            self.choice.addItems([label for label, _ in views])
            self.choice.blockSignals(False)
            self.choice.view().setMinimumWidth(min(self.choice.view().sizeHintForColumn(0) + 30, 400))
            self.choice.setVisible(len(views) > 1)
        self._draw()

    def _draw(self) -> None:
        if self._bars:
            label, view = self._views[self.choice.currentIndex()]
            if view in ("value", "quantity"):
                self.plot(self._bars, "value" if view == "value" else "quantity")
            elif view == "store":
                self.plot(self._bars, "store", [label])
            else:
                self.plot(self._bars, "products", self._products)

"""What must be bought for the schedule, and by when it must be ordered."""

from dataclasses import replace

from lotsched.plan import HOUR_TOLERANCE, Place
from lotsched.schedule import Purchase
from lotsched_app.charts.bars import Bars
from lotsched_app.model.document import Document
from lotsched_app.results.pages.page import Page, label_fields, number_field, product_field, time_field
from lotsched_app.results.pages.table import ResultTable
from lotsched_app.results.pages.table_model import Field
from lotsched_app.results.selection import Selection, named_orders


def order_by_text(bars: Bars, purchase: Purchase) -> str:
    return "At once" if purchase.order_by <= HOUR_TOLERANCE else bars.timeline.text(purchase.order_by, "end")


def needed_text(bars: Bars, purchase: Purchase) -> str:
    return bars.timeline.text(purchase.needed, bars.shop.plan.edge_of_need(purchase.product))


class PurchasesPage(Page):
    def __init__(self, document: Document, selection: Selection) -> None:
        table = ResultTable("To buy")
        super().__init__(document, selection, table)
        self.table = table
        table.chosen.connect(self._select_orders)
        table.opened.connect(self._go_to)

    def title(self) -> str | None:
        bars = self.selection.bars
        if bars is None or all(item.buy_hours is None for item in bars.shop.items.values()):
            return None
        return f"To buy ({len(bars.result.purchases):,})" if bars.result.purchases else "To buy"

    def fill(self) -> None:
        bars, account = self.shown
        purchases = account.purchases

        def product(row: int) -> str:
            return purchases[row].product

        def orders(row: int) -> str:
            served = self.selection.orders_from(row)
            return named_orders(bars, served) if served else "Stock"

        order_by = time_field(bars, "Order by", lambda row: purchases[row].order_by, "end")
        needed = time_field(bars, "Needed", lambda row: purchases[row].needed, "start")
        fields = [
            replace(order_by, text=lambda row: order_by_text(bars, purchases[row])),
            product_field(bars, product),
            *label_fields(bars, product, "description"),
            number_field("Quantity", lambda row: purchases[row].quantity, "Just what would be short."),
            *label_fields(bars, product, "unit"),
            replace(needed, text=lambda row: needed_text(bars, purchases[row])),
            Field("For", orders, is_slow=True),
        ]
        self.table.when_empty = (
            "No purchase matches what you typed." if purchases else "Stock and receipts cover all that is needed."
        )
        found = self.selection.found_products()
        self.table.show_rows(fields, [row for row in range(len(purchases)) if product(row) in found])

    def _select_orders(self, rows: list[int]) -> None:
        self.selection.select_orders({order for row in rows for order in self.selection.orders_from(row)})

    def _go_to(self, row: int) -> None:
        bars, account = self.shown
        self.document.go_to(Place("products", bars.shop.items[account.purchases[row].product].row, "buy_hours"))

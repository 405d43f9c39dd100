"""The orders, with when each is complete."""

import math
from dataclasses import replace

from PySide6.QtWidgets import QSizePolicy, QWidget

from lotsched.plan import Place
from lotsched.solvers.parallel.details import ParallelDetails
from lotsched_app.charts.hover import due_text, outcome
from lotsched_app.model.document import Document
from lotsched_app.results.pages.page import Page, label_fields, number_field, product_field, time_field
from lotsched_app.results.pages.table import ResultTable
from lotsched_app.results.pages.table_model import Field
from lotsched_app.results.selection import Selection
from lotsched_app.widgets.layouts import down
from lotsched_app.widgets.messages import plain_label


class OrdersPage(Page):
    def __init__(self, document: Document, selection: Selection) -> None:
        table = ResultTable("Orders")
        cause, holder = plain_label(wraps=True), QWidget()
        cause.setContentsMargins(6, 3, 6, 3)
        cause.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        column = down(0, holder)
        column.addWidget(table, 1)
        column.addWidget(cause)
        super().__init__(document, selection, holder)
        self.table, self.cause = table, cause
        table.when_empty = "No order matches what you typed."
        table.chosen.connect(selection.select_orders)
        table.opened.connect(self._go_to)

    def title(self) -> str | None:
        return "Orders" if self.selection.bars and self.selection.bars.shop.due_orders else None

    def fill(self) -> None:
        bars, account = self.shown
        orders, deliveries = bars.shop.due_orders, account.deliveries

        def product(row: int) -> str:
            return orders[row].product

        def complete(row: int) -> float:
            hour = deliveries[row].complete
            return math.inf if hour is None else hour

        due = time_field(bars, "Due", lambda row: orders[row].due, "end")
        fields = [Field("Order", lambda row: orders[row].reference or "")] * any(order.reference for order in orders)
        if any(order.customer for order in orders):
            fields.append(Field("Customer", lambda row: orders[row].customer or ""))
        fields += [
            product_field(bars, product),
            number_field("Quantity", lambda row: orders[row].quantity),
            *label_fields(bars, product, "unit"),
            Field(
                "Outcome",
                lambda row: outcome(orders[row], deliveries[row]),
                lambda row: deliveries[row].late_hours + (not deliveries[row].on_time),
                alarming=lambda row: not deliveries[row].on_time,
            ),
            replace(due, text=lambda row: due_text(bars, row, in_table=True)),
            time_field(bars, "Complete", complete, "end"),
            *label_fields(bars, product, "description"),
        ]
        if account.late_orders:
            short = number_field("Short when due", lambda row: deliveries[row].late_quantity)
            fields.append(replace(short, text=lambda row: short.text(row) if deliveries[row].is_short else ""))
            if bars.shop.plan.IS_RANKED:
                fields.append(Field("Cause", bars.cause_of, help="What holds the order up.", is_slow=True))
        if isinstance(details := bars.result.details, ParallelDetails) and len(details.order_costs) == len(orders):
            about = "What one more unit on this order would add to the cost."
            fields.append(number_field("One more costs", details.order_costs.__getitem__, about))
        products, matches = self.selection.found_products(), self.selection.matches
        found = [row for row, o in enumerate(orders) if o.product in products or matches(o.reference, o.customer)]
        self.table.show_rows(fields, sorted(found, key=lambda row: (deliveries[row].on_time, orders[row].due)))

    def follow_selection(self) -> None:
        self.table.select(self.selection.orders)
        self.table.mark(self.selection.emphasis().orders if self.selection.runs else ())
        self._explain()

    def _explain(self) -> None:
        """The cause of the selected order, or else of the first one listed, since its column is often out of view."""
        bars, _ = self.shown
        rows = self.selection.orders or self.table.cells.rows
        cause = bars.cause_of(rows[0]) if rows else ""
        if cause:
            order = bars.shop.due_orders[rows[0]]
            self.cause.setText(f"Why {order.reference or f'the order for {order.product}'} is late: {cause}.")
        self.cause.setVisible(bool(cause))

    def _go_to(self, row: int) -> None:
        self.document.go_to(Place("orders", self.shown[0].shop.due_rows[row], "due"))

"""The orders, with when each is complete."""

import math
from dataclasses import replace

from lotsched.plan import Place
from lotsched.solvers.parallel.details import ParallelDetails
from lotsched_app.charts.hover import due_text, outcome
from lotsched_app.document import Document
from lotsched_app.results.pages.page import Page, number_field, product_field, time_field
from lotsched_app.results.pages.table import ResultTable
from lotsched_app.results.pages.table_model import Field
from lotsched_app.results.selection import Selection


class OrdersPage(Page):
    def __init__(self, document: Document, selection: Selection) -> None:
        table = ResultTable("Orders")
        super().__init__(document, selection, table)
        self.table = table
        table.when_empty = "No order matches what you typed."
        table.chosen.connect(selection.select_orders)
        table.opened.connect(self._go_to)

    def title(self) -> str | None:
        return "Orders" if self.selection.bars and self.selection.bars.shop.due_orders else None

    def fill(self) -> None:
        bars, account = self.shown
        orders, deliveries = bars.shop.due_orders, account.deliveries

        def complete(row: int) -> float:
            hour = deliveries[row].complete
            return math.inf if hour is None else hour

        due = time_field(bars, "Due", lambda row: orders[row].due, "end")
        fields = [Field("Order", lambda row: orders[row].reference or "")] * any(order.reference for order in orders)
        fields += [
            product_field(bars, lambda row: orders[row].product),
            number_field("Quantity", lambda row: orders[row].quantity),
            replace(due, text=lambda row: due_text(bars, row)) if bars.timeline.clock else due,
            time_field(bars, "Complete", complete, "end"),
            Field(
                "Outcome",
                lambda row: outcome(deliveries[row]),
                lambda row: deliveries[row].late_hours + (not deliveries[row].on_time),
                alarming=lambda row: not deliveries[row].on_time,
            ),
        ]
        if account.late_orders:
            short = number_field("Short when due", lambda row: deliveries[row].late_quantity)
            fields.append(replace(short, text=lambda row: "" if deliveries[row].on_time else short.text(row)))
        if isinstance(details := bars.result.details, ParallelDetails) and len(details.order_costs) == len(orders):
            about = "What one more unit on this order would add to the cost."
            fields.append(number_field("One more costs", details.order_costs.__getitem__, about))
        found = [row for row, order in enumerate(orders) if self.selection.matches(order.reference, order.product)]
        self.table.show_rows(fields, sorted(found, key=lambda row: (deliveries[row].on_time, orders[row].due)))

    def follow_selection(self) -> None:
        self.table.select(self.selection.orders)
        self.table.mark(self.selection.emphasis().orders if self.selection.runs else ())

    def _go_to(self, row: int) -> None:
        self.document.go_to(Place("orders", self.shown[0].shop.due_rows[row], "due"))

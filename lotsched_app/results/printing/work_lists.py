"""A list for each machine of what it makes, to hang beside it, and the list of what to buy."""

from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from lotsched.plan import HOUR_TOLERANCE
from lotsched.plan.wording import listed, percent
from lotsched.plan.working_time import Edge
from lotsched.schedule import Purchase
from lotsched.schedule.pegging import Pegging
from lotsched_app.charts.bars import Bars
from lotsched_app.charts.hover import amount, progress_text, short_time
from lotsched_app.results.pages.purchases import needed_text, order_by_text
from lotsched_app.results.printing.paper_table import PaperColumn, PaperRow, PaperTable, time_column
from lotsched_app.results.printing.sheets import RIGHT, Sheet


class WorkLists:
    """Descriptions, orders and customers go on a second line, since the page has no room for more columns."""

    def __init__(self, bars: Bars) -> None:
        self._bars, shop = bars, bars.shop
        self._shares_load = shop.plan.SHARES_LOAD
        is_pegged = any(order.reference or order.customer for order in shop.due_orders)
        self._pegging = Pegging(shop, bars.result.runs, bars.result.purchases) if is_pegged else None
        has_units = any(item.unit for item in shop.items.values())
        times = ("Start", "End") if self._shares_load else ("Setup start", "Start", "End")
        columns = [
            *(
                PaperColumn("No." if shop.plan.IS_CYCLIC else "Run", 30, RIGHT),
                PaperColumn("Product", 0),
                PaperColumn("Quantity", 84 if has_units else 62, RIGHT),
            ),
            *[PaperColumn("Load", 44, RIGHT)] * self._shares_load,
            *(PaperColumn(time, 90) if shop.plan.clock else time_column(time, False) for time in times),
            *[PaperColumn("Made", 60)] * shop.plan.CAN_PIN,
            PaperColumn("Done", 28),
        ]
        has_notes = is_pegged or any(item.description for item in shop.items.values())
        self._table = PaperTable(columns, has_notes=has_notes or any(run.has_begun for run in bars.result.runs))

    def sheets(self, body: QRectF, lanes: range, first: float, last: float) -> Iterator[Sheet]:
        """A machine with nothing to do between these working hours gets no page."""
        bars, room = self._bars, self._table.rows_on(body)
        for lane in lanes:
            part = bars.between(lane, float(bars.timeline.x(first)) + 1e-9, float(bars.timeline.x(last, "end")) - 1e-9)
            indices = range(part.start, part.stop)
            for top in range(0, len(indices), room):
                heading = f"Work list: {bars.lanes[lane]}" + " (continued)" * bool(top)
                yield Sheet(heading, partial(self._draw, indices[top : top + room], top + 1))

    def _time(self, hour: float, edge: Edge = "start") -> str:
        plan = self._bars.result.plan
        return short_time(plan, hour, edge) if plan.clock else self._bars.timeline.text(hour, edge)

    def _row(self, number: int, index: int) -> PaperRow:
        bars, time, row = self._bars, self._time, int(self._bars.row[index])
        run, item = bars.result.runs[row], bars.shop.items[bars.name_of(row)]
        setup = time(run.setup_start) if run.start - run.setup_start > HOUR_TOLERANCE else "none"
        cells = [f"{run.number or number}", bars.titles[item.index], amount(run.lot, item)]
        cells += [percent(run.load) if self._shares_load else setup, time(run.start), time(run.end, "end")]
        orders = [bars.shop.due_orders[at] for at in sorted(self._pegging.orders_of([row]))] if self._pegging else []
        references = listed([order.reference for order in orders if order.reference], most=4)
        customers = listed(list(dict.fromkeys(order.customer for order in orders if order.customer)), most=4)
        notes = progress_text(run, item), item.description, references, customers and f"for {customers}"
        return PaperRow(cells, bars.colours[item.index], " · ".join(filter(None, notes)))

    def _draw(self, indices: range, first_number: int, painter: QPainter, body: QRectF) -> None:
        self._table.draw(painter, body, (self._row(number, at) for number, at in enumerate(indices, first_number)))


def purchase_sheets(bars: Bars, body: QRectF, last: float) -> Iterator[Sheet]:
    """All that must be ordered by a working hour. An earlier purchase is never left out, since it may still be open."""
    has_dates, items = bool(bars.timeline.clock), bars.shop.items
    columns = [time_column("Order by", has_dates), PaperColumn("Product", 0), PaperColumn("Quantity", 90, RIGHT)]
    purchases = [purchase for purchase in bars.result.purchases if purchase.order_by <= last + HOUR_TOLERANCE]
    table = PaperTable(
        [*columns, time_column("Needed", has_dates), PaperColumn("Ordered", 48)],
        has_notes=any(items[purchase.product].description for purchase in purchases),
    )

    def row_of(purchase: Purchase) -> PaperRow:
        item = items[purchase.product]
        cells = [order_by_text(bars, purchase), item.name, amount(purchase.quantity, item), needed_text(bars, purchase)]
        return PaperRow(cells, bars.colours[item.index], item.description or "")

    def draw(page: Sequence[Purchase], painter: QPainter, body: QRectF) -> None:
        table.draw(painter, body, map(row_of, page))

    for top in range(0, len(purchases), room := table.rows_on(body)):
        yield Sheet("To buy" + " (continued)" * bool(top), partial(draw, purchases[top : top + room]))

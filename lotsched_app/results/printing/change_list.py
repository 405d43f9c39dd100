"""What the last solve changed, on paper."""

from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from lotsched.schedule.changes import Changes, OrderChange, RunChange
from lotsched_app.charts.bars import Bars
from lotsched_app.results.change_lines import change_line, listed_changes
from lotsched_app.results.printing.paper_table import PaperColumn, PaperRow, PaperTable
from lotsched_app.results.printing.sheets import Sheet

_COLUMNS = (
    *(PaperColumn("Change", 96), PaperColumn("Run or order", 90), PaperColumn("Product", 0)),
    *(PaperColumn("Now", 280), PaperColumn("Seen", 28)),
)


def change_sheets(bars: Bars, body: QRectF, changes: Changes) -> Iterator[Sheet]:
    table, listed = PaperTable(_COLUMNS, has_notes=True), listed_changes(changes)
    colours = dict(zip(bars.products, bars.colours, strict=True))

    def row_of(change: OrderChange | RunChange) -> PaperRow:
        line = change_line(bars.result.plan, change)
        return PaperRow(line[:-1], colours.get(line.product), line.before and f"Before: {line.before}")

    def draw(page: Sequence[OrderChange | RunChange], painter: QPainter, body: QRectF) -> None:
        table.draw(painter, body, map(row_of, page))

    for top in range(0, len(listed), room := table.rows_on(body)):
        yield Sheet("What changed" + " (continued)" * bool(top), partial(draw, listed[top : top + room]))

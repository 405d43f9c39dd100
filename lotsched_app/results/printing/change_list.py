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
    *(PaperColumn("Change", 96), PaperColumn("Run or order", 70), PaperColumn("Product", 110)),
    *(PaperColumn("Now", 0), PaperColumn("Before", 0), PaperColumn("Seen", 28)),
)


def change_sheets(bars: Bars, body: QRectF, changes: Changes) -> Iterator[Sheet]:
    table, listed = PaperTable(_COLUMNS, has_notes=False), listed_changes(changes)
    colours = dict(zip(bars.products, bars.colours, strict=True))

    def draw(page: Sequence[OrderChange | RunChange], painter: QPainter, body: QRectF) -> None:
        lines = (change_line(bars.result.plan, change) for change in page)
        table.draw(painter, body, (PaperRow(line, colours.get(line.product)) for line in lines))

    for top in range(0, len(listed), room := table.rows_on(body)):
        yield Sheet("What changed" + " (continued)" * bool(top), partial(draw, listed[top : top + room]))

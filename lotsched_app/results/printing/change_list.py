"""What the last solve changed, on paper."""

from collections.abc import Iterator

from PySide6.QtCore import QRectF

from lotsched.schedule.changes import Changes, OrderChange, RunChange
from lotsched_app.charts.bars import Bars
from lotsched_app.results.change_lines import change_line, listed_changes
from lotsched_app.results.printing.paper_table import Cell, PaperColumn, PaperRow, PaperTable
from lotsched_app.results.printing.sheets import Sheet

_COLUMNS = (
    *(PaperColumn("Change", 96), PaperColumn("Run or order", 90), PaperColumn("Product", share=2)),
    *(PaperColumn("Now", share=3), PaperColumn("Seen", 28, is_box=True)),
)


def change_sheets(bars: Bars, body: QRectF, changes: Changes) -> Iterator[Sheet]:
    colours = dict(zip(bars.products, bars.colours, strict=True))

    def row_of(change: OrderChange | RunChange) -> PaperRow:
        kind, name, product, now, before = change_line(bars.result.plan, change)
        made = Cell(product, colour=colours.get(product))
        return PaperRow([Cell(kind), Cell(name), made, Cell(now, before and f"Before: {before}")])

    return PaperTable(_COLUMNS, body).sheets("What changed", map(row_of, listed_changes(changes)))

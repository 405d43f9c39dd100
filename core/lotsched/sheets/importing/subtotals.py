"""Rows that bear a product's name, but only add up its other rows."""

from itertools import chain

from lotsched.plan.wording import listed
from lotsched.sheets.files.grid import Cell, Sheet, cell_at
from lotsched.sheets.importing.layout import Layout
from lotsched.sheets.importing.report import Report, Spot
from lotsched.sheets.importing.totals import counts_that_sum_to, is_total, may_name_a_total, total_of

_MOST_ROWS_SUMMED = 500
_MOST_UNLABELLED = 2_000
_AMOUNTS = ("quantity", "open_quantity", "opening_stock", "more_stock")


def without_subtotals(sheet: Sheet, layout: Layout, positions: list[int], report: Report) -> list[int]:
    """A customer may be called "Total", so in a list of orders the figures must bear the word out."""
    amounts = layout.matrix.columns if layout.matrix else layout.columns_of(*_AMOUNTS)
    names = layout.columns_of("product", "name")
    is_quantity = not layout.matrix or layout.matrix.cells.field.name == "quantity"
    if not names or not amounts or not is_quantity or layout.columns_of("component"):
        return positions
    rows, is_list = sheet.rows, bool(layout.columns_of("due"))
    labels = [column for column in range(len(layout.titles)) if column not in (*names, *amounts)]
    labelled = _labelled(sheet, labels, positions)
    # In a list, a subtotal has no date. Elsewhere it lacks the customer or the place that the other rows have.
    telling = layout.columns_of("due") or [*layout.columns_of("customer", "location", "key_figure"), *layout.unused]
    bare = positions
    for column in telling:
        bare = [position for position in bare if column >= len(rows[position]) or rows[position][column] is None]
    if not (suspects := labelled | set(bare if len(bare) < min(len(positions), _MOST_UNLABELLED) else ())):
        return positions
    groups: dict[Cell, list[int]] = {}
    for position in positions:
        groups.setdefault(cell_at(rows[position], names[0]), []).append(position)

    def cells(position: int, columns: list[int]) -> list[Cell]:
        return [cell_at(rows[position], column) for column in columns]

    def is_sum(position: int, others: list[int]) -> bool:
        for run in ([at for at in others if at < position][::-1], [at for at in others if at > position]):
            counts = counts_that_sum_to(
                cells(position, amounts), [cells(at, amounts) for at in run[:_MOST_ROWS_SUMMED]]
            )
            dates = layout.columns_of("due")
            is_alike = bool(run) and cells(position, dates) in ([None], cells(run[0], dates))
            if counts - {1} or (counts and is_alike and (is_list or position in labelled)):
                return True
        return False

    left_out = set()
    for position in sorted(suspects):
        others = [at for at in groups[cell_at(rows[position], names[0])] if at not in suspects]
        if is_sum(position, others):
            left_out.add(position)
        elif position in labelled and others and not is_list:
            message = "This row is called a total, but is not the sum of the product's other rows. It was left out."
            report.warn(message, Spot(sheet.numbers[position]))
            left_out.add(position)
    if left_out:
        numbers = [str(sheet.numbers[position]) for position in sorted(left_out)]
        report.note(f"Left out as subtotals: row{'s' * (len(numbers) > 1)} {listed(numbers)}.")
    return [position for position in positions if position not in left_out]


def _labelled(sheet: Sheet, columns: list[int], positions: list[int]) -> set[int]:
    texts = {cell for cell in set(chain.from_iterable(sheet.rows)) if isinstance(cell, str)}
    totals = {"*", "**"} & texts  # as SAP marks them
    if may_name_a_total(" ".join(texts)):
        totals |= {text for text in texts if may_name_a_total(text) and (is_total(text) or total_of(text[:100]))}
    marked = [position for position in positions if not totals.isdisjoint(sheet.rows[position])] if totals else []
    return {at for at in marked if any(cell_at(sheet.rows[at], column) in totals for column in columns)}

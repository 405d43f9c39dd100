"""Cells that a report leaves empty because they repeat the row above, as a parent over its components."""

from dataclasses import replace

from lotsched.plan.wording import counted, listed
from lotsched.sheets.files.grid import Cell, Sheet, cell_at
from lotsched.sheets.importing.headers import is_of_lines
from lotsched.sheets.importing.layout import Layout
from lotsched.sheets.importing.report import Report
from lotsched.sheets.importing.target import Target

# What belongs to an order as a whole, and what to a product or its bill of materials.
_OF_AN_ORDER = ("reference", "customer", "due", "status", "closed")
_OF_A_PRODUCT = ("product", "name", "base_quantity", "base_unit", "unit")


def filled_down(
    sheet: Sheet, layout: Layout, target: Target, positions: list[int], report: Report
) -> tuple[Sheet, list[int]]:
    """The sheet with those cells filled, and the positions without the rows that only head a group."""
    for lead, followers in _groupings(sheet, layout, target, positions):
        continuing = [position for position in positions if cell_at(sheet.rows[position], lead) is None]
        if not continuing or continuing[0] == positions[0]:
            continue
        shared = [at for at in followers if all(cell_at(sheet.rows[position], at) is None for position in continuing)]
        # Orders may simply have no reference. Those have their own dates, and stand under no headers of an ERP's lines.
        has_lines = any(map(is_of_lines, layout.titles)) or not set(shared).isdisjoint(layout.columns_of("due"))
        if lead in layout.columns_of("reference") and not has_lines:
            continue
        sheet, positions = _filled(sheet, layout, positions, lead, shared)
        titles = listed([report.title(column) for column in shared])
        report.note(f"In {counted(len(continuing), 'row')}, the empty cells of {titles} were taken from the row above.")
    return sheet, positions


def _groupings(sheet: Sheet, layout: Layout, target: Target, positions: list[int]) -> list[tuple[int, list[int]]]:
    """Each column that opens a group, with those that may be written only in its first row."""
    groupings = []
    if target.holds_orders and not layout.matrix and (references := layout.columns_of("reference")):
        groupings.append((references[0], layout.columns_of(*_OF_AN_ORDER)))
    if names := layout.columns_of("product", "name"):
        if layout.matrix:
            is_grouped = target.holds_orders and bool(layout.unused or len(layout.columns) > 1)
        elif target.holds_orders:
            # In a list of orders an empty product is more often a slip, unless each product is named just once.
            filled = [cell for at in positions if (cell := cell_at(sheet.rows[at], names[0])) is not None]
            is_grouped = names[0] == min(layout.columns) and len(set(filled)) == len(filled) < len(positions) - 1
        else:
            is_grouped = bool(layout.columns_of("component", "machine", "location"))
        if is_grouped:
            own = [name for name in _OF_A_PRODUCT if name != "unit" or not layout.columns_of("component")]
            groupings.append((names[0], layout.columns_of(*own)))
    return groupings


def _details(layout: Layout, shared: list[int]) -> list[int]:
    labels = layout.columns_of("description", "customer", "unit", "base_quantity", "base_unit")
    columns = [*layout.columns, *(layout.matrix.columns if layout.matrix else ())]
    return [column for column in columns if column not in shared and column not in labels]


def _filled(
    sheet: Sheet, layout: Layout, positions: list[int], lead: int, shared: list[int]
) -> tuple[Sheet, list[int]]:
    rows, headings, details = list(sheet.rows), set(), _details(layout, shared)
    first = positions[0]
    for position in positions:
        if cell_at(rows[position], lead) is not None:
            first = position
            continue
        row: list[Cell] = [*rows[position], *[None] * (max(shared) + 1 - len(rows[position]))]
        for column in shared:
            row[column] = cell_at(rows[first], column)
        rows[position] = row
        if all(cell_at(rows[first], column) is None for column in details):
            headings.add(first)
    return replace(sheet, rows=rows), [position for position in positions if position not in headings]

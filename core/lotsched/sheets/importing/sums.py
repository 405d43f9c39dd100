"""Rows that add up: a component that a parent lists twice, and a product's stock in several places."""

from lotsched.plan.wording import counted, listed, quoted
from lotsched.sheets.files.grid import Sheet, cell_at, cell_text
from lotsched.sheets.importing.content import holds_dates
from lotsched.sheets.importing.header_dates import latest_by
from lotsched.sheets.importing.layout import Layout
from lotsched.sheets.importing.periods import names_a_period
from lotsched.sheets.importing.phrases import has_stem
from lotsched.sheets.importing.raw_rows import RawRows, is_number
from lotsched.sheets.importing.report import Report, Spot
from lotsched.sheets.importing.target import Target
from lotsched.sheets.importing.values import Faulty
from lotsched.sheets.importing.words.cells import BOM_VERSION, NOT_USABLE
from lotsched.sheets.numbers import tidy

# An ERP system's stock can be left just below 0 by rounding.
_ROUNDING_REMAINDER = 0.01
# Of these, the first row's holds.
_MAY_DIFFER = ("unit", "base_unit", "base_quantity", "counted_on", "store", "unit_value", "price_unit", "description")


def add_components(raw: RawRows, sheet: Sheet, layout: Layout, positions: list[int], report: Report) -> None:
    groups = _groups(raw, "product", "component", "lead_hours")
    for column in layout.unused:
        if has_stem(layout.titles[column], BOM_VERSION) and _differ(_groups(raw, "product"), sheet, positions, column):
            message = "A product has several bills of materials, which differ in this column. Choose the rows to take."
            report.refuse(message, Spot(layout.header, column), "only")
    for indices in groups:
        _add_up(raw, indices, "quantity")
    if groups:
        first = raw.rows[groups[0][0]]
        example = f"{quoted(first['component'])} in {quoted(first['product'])}"
        report.note(f"A component that is listed again was added up: {counted(len(groups), 'time')}, as {example}.")


def add_stock(raw: RawRows, sheet: Sheet, layout: Layout, target: Target, positions: list[int], report: Report) -> None:
    """Rows of one product are added only where a column shows that they are different places or lots."""
    if "opening_stock" not in raw.strips:
        return
    if not (target.routings and layout.has_run_times):
        _keep_latest(raw, sheet, layout, target, positions, report)
        groups = _groups(raw, "name")
        others = [column for column in layout.unused if not _holds_periods(layout, sheet, column)]
        places = [*layout.columns_of("location", "store"), *(at for at in others if not _is_numeric(layout, sheet, at))]
        if telling := [column for column in places if _differ(groups, sheet, positions, column)] or layout.columns_of(
            "location"
        ):
            for indices in groups:
                _add_up(raw, indices, "opening_stock")
            if groups:
                report.note(f"The stock of {counted(len(groups), 'product')} is the sum of several rows.", telling[0])
            _warn_of_unusable(sheet, telling, positions, report)
    for index, row in list(raw.live()):
        if is_number(stock := row.get("opening_stock")) and stock <= -_ROUNDING_REMAINDER:
            total = f" (in all, {quoted(stock)})" * (
                cell_text(raw.strips["opening_stock"].cells[index]) != quoted(stock)
            )
            raw.reject(index, "opening_stock", f"is negative{total}. Enter a number, 0 or more.")
        elif is_number(stock) and stock < 0:
            row["opening_stock"] = 0
            report.note("A stock just below 0 was taken as 0.", raw.strips["opening_stock"].header.column)


def _keep_latest(
    raw: RawRows, sheet: Sheet, layout: Layout, target: Target, positions: list[int], report: Report
) -> None:
    """Stock that is listed period by period must not be added. A lot's own date says nothing of that."""
    if (strip := raw.strips.get("counted_on")) is None:
        return
    places, clock = layout.columns_of("location"), target.units.clock
    by_place: dict[object, list[int]] = {}
    for indices in _groups(raw, "name"):
        for index in indices:
            place = tuple(cell_at(sheet.rows[positions[index]], column) for column in places)
            by_place.setdefault((indices[0], place), []).append(index)
    for indices in by_place.values():
        dates = list(dict.fromkeys(cell_text(strip.cells[index]) for index in indices))
        if len(dates) < 2:
            continue
        if (latest := latest_by(dates, clock.calendar.start.date()) if clock else None) is None:
            message = "The stock is given for several dates, and none is plainly that of the plan's start."
            report.refuse(f"{message} Choose the rows to take.", strip.header, "only")
            return
        raw.absorbed.update(index for index in indices if cell_text(strip.cells[index]) != dates[latest])
        report.warn("Of several dates, the last that is not after the plan's start was taken.", strip.header)


def _groups(raw: RawRows, *names: str) -> list[list[int]]:
    found: dict[object, list[int]] = {}
    for index, row in raw.live():
        if not any(isinstance(row.get(name), Faulty) for name in names):
            found.setdefault(tuple(map(row.get, names)), []).append(index)
    return [indices for indices in found.values() if len(indices) > 1]


def _differ(groups: list[list[int]], sheet: Sheet, positions: list[int], column: int) -> bool:
    return any(len({cell_at(sheet.rows[positions[index]], column) for index in indices}) > 1 for indices in groups)


def _holds_periods(layout: Layout, sheet: Sheet, column: int) -> bool:
    cells = layout.sample(sheet, column)
    return holds_dates(cells) or any(names_a_period(cell_text(cell)) for cell in cells)


def _is_numeric(layout: Layout, sheet: Sheet, column: int) -> bool:
    return not any(isinstance(cell, str) and any(map(str.isalpha, cell)) for cell in layout.sample(sheet, column))


def _add_up(raw: RawRows, indices: list[int], name: str) -> None:
    """Into the first row. Its other cells must agree with those of the rest."""
    sound = [index for index in indices if not any(isinstance(cell, Faulty) for cell in raw.rows[index].values())]
    for index in sound[1:]:
        first, row = raw.rows[sound[0]], raw.rows[index]
        for other, cell in row.items():
            if other == name:
                first[name] = tidy(first.get(name, 0) + cell)
            elif first.setdefault(other, cell) != cell and other not in _MAY_DIFFER:
                problem = f"differs from {quoted(first[other])} in row {raw.numbers[sound[0]]}, which it is added to."
                raw.reject(index, other, f"{problem} Make them agree, or ignore this column.")
                break
        else:
            raw.absorbed.add(index)


def _warn_of_unusable(sheet: Sheet, columns: list[int], positions: list[int], report: Report) -> None:
    for column in columns:
        places = {cell_text(cell_at(sheet.rows[position], column)) for position in positions}
        if doubtful := sorted(quoted(place) for place in places if has_stem(place, NOT_USABLE)):
            message = f"The stock in {listed(doubtful)} counts too. If it cannot be used, choose the rows to take."
            report.warn(message, Spot(0, column), "only")

"""From a sheet with a known layout to the rows of a table."""

from lotsched.plan.names import names_in
from lotsched.plan.wording import counted, listed, quoted
from lotsched.sheets.files.grid import Cell, Sheet, cell_at, cell_text
from lotsched.sheets.importing import quantities
from lotsched.sheets.importing.body import data_positions
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.column_checks import check_widths
from lotsched.sheets.importing.fill_down import filled_down
from lotsched.sheets.importing.layout import Layout
from lotsched.sheets.importing.name_cells import UnknownName
from lotsched.sheets.importing.names import Names, code_and_name
from lotsched.sheets.importing.number_cells import within_limits
from lotsched.sheets.importing.outcome import Outcome
from lotsched.sheets.importing.periods import with_dates
from lotsched.sheets.importing.qualifiers import UNREAD
from lotsched.sheets.importing.raw_rows import RawRows, is_number
from lotsched.sheets.importing.records import Records, check_size
from lotsched.sheets.importing.report import OpenChoice, Report
from lotsched.sheets.importing.row_filters import sort_rows
from lotsched.sheets.importing.run_times import apply_run_times, number_steps, reject_untimed
from lotsched.sheets.importing.strips import Strip, unfold
from lotsched.sheets.importing.subtotals import without_subtotals
from lotsched.sheets.importing.sums import add_components, add_stock
from lotsched.sheets.importing.target import Target
from lotsched.sheets.importing.values import ADDABLE, Fault, ValueReader, refuse_faults, told
from lotsched.sheets.numbers import Unreadable, tidy

_MOST_REASONS_LISTED = 100
# What arithmetic may have taken out of range.
_DERIVED = ("quantity", "rate", "opening_stock", "unit_value", "batch_size", "min_lot", "max_lot", "safety_stock")


def read_rows(outcome: Outcome, sheet: Sheet, layout: Layout, target: Target, choices: Choices) -> Records:
    """The names that were added on request go into the outcome's changes."""
    report = outcome.report
    positions = data_positions(sheet, layout, target, report)
    check_widths(sheet, layout, positions, report)
    sheet, positions = filled_down(sheet, layout, target, positions, report)
    positions = without_subtotals(sheet, layout, positions, report)
    sorting = sort_rows(sheet, layout, target, choices, positions, report)
    outcome.filters = sorting.filters
    positions, strips = unfold(sheet, layout, target, [at for at in positions if at not in sorting.foreign])
    strips = _with_periods_as_dates(strips, sheet, layout, target, choices, report)
    strips = quantities.with_stated_base(strips, target, layout.above(sheet), report)
    raw = _read(strips, [sheet.numbers[position] for position in positions], sheet, layout, target, choices, report)
    raw.closed = {index for index, position in enumerate(positions) if position in sorting.closed}
    if layout.matrix and target.holds_orders:
        raw.closed |= {index for index, row in raw.live() if row.get("quantity") == 0}
    quantities.leave_what_is_open(raw, target, report)
    accepted = _accept_unknown_names(raw) if choices.unknown == "add" else []
    quantities.convert_units(raw, target, report, merges=choices.merges)
    quantities.divide(raw, "unit_value", "price_unit", report)
    number_steps(raw, report)
    if not target.updates:
        reject_untimed(raw)
    apply_run_times(raw, layout, report)
    if target.table.name == "components":
        quantities.divide(raw, "quantity", "base_quantity", report)
        add_components(raw, sheet, layout, positions, report)
    add_stock(raw, sheet, layout, target, positions, report)
    _check_derived(raw, target)
    skipped = _settle_faults(raw, choices, report)
    _add_names([name for index, name in accepted if index not in skipped and index not in raw.closed], target, outcome)
    return _records(raw, skipped, layout, target, report)


def _with_periods_as_dates(
    strips: list[Strip], sheet: Sheet, layout: Layout, target: Target, choices: Choices, report: Report
) -> list[Strip]:
    years = next((strip.cells for strip in strips if strip.field.name == "year"), None)
    changed = []
    for strip in strips:
        if strip.field.column.holds == "moment":
            is_across = layout.matrix is not None and strip.field.name == layout.matrix.across
            own_years = _years_above(strip, sheet, layout) if is_across and not years else years
            strip = with_dates(strip, own_years, target, choices, report, is_across=is_across)
        changed.append(strip)
    return changed


def _years_above(tops: Strip, sheet: Sheet, layout: Layout) -> list[Cell] | None:
    """A year may stand over the first of its weeks or months."""
    position, years = sheet.numbers.index(layout.header), dict[int | None, Cell]()
    for column in range(1, len(layout.titles)) if position else ():
        text = cell_text(cell_at(sheet.rows[position - 1], column))
        years[column] = text if len(text) == 4 and text.isdecimal() else years.get(column - 1)
    return [years.get(tops.spot(index).column) for index in range(len(tops.cells))] if any(years.values()) else None


def _read(
    strips: list[Strip],
    numbers: list[int],
    sheet: Sheet,
    layout: Layout,
    target: Target,
    choices: Choices,
    report: Report,
) -> RawRows:
    strips = [strip for strip in strips if strip.field.name not in UNREAD]
    reader = ValueReader(strips, target, choices, sheet.separator, report)
    by_name = {strip.field.name: strip for strip in strips}
    columns: dict[str, list[object]] = {}
    for name, field in target.fields.items():
        if name == "more_stock":
            for strip in (strip for strip in strips if strip.field is field):
                by_name.setdefault("opening_stock", strip)
                so_far = columns.get("opening_stock", [None] * len(numbers))
                columns["opening_stock"] = list(map(_sum, so_far, reader.read(strip)))
            by_name.pop(name, None)
        elif own := by_name.get(name):
            known = None
            if field.column.refers_to == (target.table.name,):
                kept = names_in(target.draft, [target.table.name]) * (choices.mode != "replace")
                known = Names([*kept, *map(str, columns["name"])])
            # An open quantity makes the ordered one spare, and an update leaves alone what has no figure.
            is_spare = (name == "quantity" and "open_quantity" in by_name) or (
                target.updates and field.column.holds != "text"
            )
            columns[name] = reader.read(own, known, is_needed=field.required and not is_spare)
        elif name in target.required and (only := target.only_name(name)):
            columns[name] = [only] * len(numbers)
    if target.routings and layout.has_run_times and "machine" not in columns:
        times = zip(*(columns[name] for name in ("rate", "batch_hours", "run_time") if name in columns), strict=True)
        columns["machine"] = [target.only_name("machine") if any(cells) else None for cells in times]
    if "description" in target.table.fields and "description" not in columns and not target.updates:
        parts = [code_and_name(cell_text(cell)) for cell in by_name["name"].cells]
        columns |= {"description": [found and (found[1] or None) for found in parts]} if any(parts) else {}
    rows = [
        {name: cell for name, cell in zip(columns, cells, strict=False) if cell is not None}
        for cells in zip(*columns.values(), strict=True)
    ]
    return RawRows(rows, numbers, by_name, reader.faults, columns.keys() - by_name.keys())


def _sum(one: object, other: object) -> object:
    if is_number(one) and is_number(other):
        return tidy(one + other)
    return other if one is None or isinstance(other, str) else one


def _is_addable(fault: Fault) -> bool:
    return isinstance(fault.reason, UnknownName) and fault.reason.table in ADDABLE


def _accept_unknown_names(raw: RawRows) -> list[tuple[int, UnknownName]]:
    """Those that can be added, each with its row."""
    accepted = []
    for index, strip, reason in raw.faults:
        if isinstance(reason, UnknownName) and reason.table in ADDABLE:
            raw.rows[index][strip.field.name] = reason.name
            accepted.append((index, reason))
    raw.faults = [fault for fault in raw.faults if not _is_addable(fault)]
    return accepted


def _add_names(new: list[UnknownName], target: Target, outcome: Outcome) -> None:
    for table in ADDABLE:
        if names := list(dict.fromkeys(name.name for name in new if name.table == table)):
            outcome.add_rows(target.draft, table, [{"name": name} for name in names])
            check_size(Target(target.draft, table).table, len(outcome.changes[table]), outcome.report)
            added = listed([quoted(name) for name in names], most=20)
            outcome.report.warn(f"Added to {table.capitalize()}: {added}.", None, "unknown")


def _check_derived(raw: RawRows, target: Target) -> None:
    for name in (name for name in _DERIVED if name in raw.strips):
        problems = {}
        for number in filter(is_number, {row.get(name) for _, row in raw.live()}):
            try:
                within_limits(number, target.fields[name].column)
            except Unreadable as fault:
                problems[number] = f"comes to {quoted(number)}, which {fault}"
        for index, row in raw.live() if problems else ():
            if row.get(name) in problems:
                raw.reject(index, name, problems[row[name]])


def _settle_faults(raw: RawRows, choices: Choices, report: Report) -> set[int]:
    """Reports them, but for those in the rows that the planner has chosen to leave out, which are returned."""
    faults = [fault for fault in raw.faults if fault.row not in raw.closed and fault.row not in raw.absorbed]
    unknown = [fault for fault in faults if _is_addable(fault) and choices.unknown == "skip"]
    skipped = {fault.row for fault in unknown}
    bad = [f for f in faults if choices.skip_bad_rows and not isinstance(f.reason, OpenChoice) and f.row not in skipped]
    if unknown:
        names = list(dict.fromkeys(quoted(cell_text(fault.strip.cells[fault.row])) for fault in unknown))
        report.warn(f"{_left_out(raw, unknown)} The plan does not have {listed(names, 'or', 20)}.", None, "unknown")
    if bad:
        report.warn(f"{_left_out(raw, bad)} What is wrong with each follows.", None, "skip_bad_rows")
    for fault in bad[:_MOST_REASONS_LISTED]:
        report.warn(*told(fault))
    skipped |= {fault.row for fault in bad}
    refuse_faults((fault for fault in faults if fault.row not in skipped), report, can_skip=True)
    if skipped and all(index in skipped for index, _ in raw.live()):
        report.refuse("Every row would be left out. Check the table and the columns.")
    return skipped


def _left_out(raw: RawRows, faults: list[Fault]) -> str:
    numbers = [str(number) for number in sorted({raw.numbers[fault.row] for fault in faults})]
    return f"{counted(len(numbers), 'row')} left out: {listed(numbers, most=_MOST_REASONS_LISTED)}."


def _records(raw: RawRows, skipped: set[int], layout: Layout, target: Target, report: Report) -> Records:
    if spare := [name for name in target.qualifiers if name in raw.strips]:
        for row in raw.rows:
            for name in spare:
                row.pop(name, None)
    given = {*raw.strips, *raw.implied} - set(spare)
    columns = {
        name: raw.strips[name].header.column if name in raw.strips else None for name in target.fields if name in given
    }
    if layout.matrix:
        columns = {name: layout.column_of(name) for name in columns}
    kept = [index for index, _ in raw.live() if index not in skipped]
    return Records(
        target.table,
        [raw.rows[index] for index in kept],
        [raw.numbers[index] for index in kept],
        columns,
        report.sheet,
        closed=[raw.rows[index] for index in sorted(raw.closed)],
        skipped=[raw.rows[index] for index in sorted(skipped)],
    )

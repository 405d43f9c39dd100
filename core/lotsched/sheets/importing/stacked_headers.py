"""Headers in two rows: a group such as "Stock" or a machine's name, over the columns that belong to it."""

from lotsched.sheets.files.grid import Cell, Sheet, cell_at, cell_text
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.column_choice import as_list
from lotsched.sheets.importing.header_dates import days_meant
from lotsched.sheets.importing.headers import VAGUE, Meaning, is_other_header, is_unit
from lotsched.sheets.importing.layout import Layout, Matrix, known_below
from lotsched.sheets.importing.matrices import MATRICES
from lotsched.sheets.importing.phrases import mentions
from lotsched.sheets.importing.target import Target
from lotsched.sheets.importing.totals import is_total
from lotsched.sheets.importing.words.headers import NOT_ON_HAND
from lotsched.sheets.numbers import readings

Pair = tuple[str, str]


def stacked_layout(position: int, sheet: Sheet, target: Target, choices: Choices) -> Layout | None:
    """The layout with its lower row of headers at this position, if the row above adds anything to it."""
    upper, lower = sheet.rows[position - 1], sheet.rows[position]
    has_figures = any(
        isinstance(cell, float) or (readings(text := cell_text(cell)) and not days_meant(text)) for cell in lower
    )
    is_rule = not any(character.isalnum() for cell in lower for character in cell_text(cell))
    if (
        not position
        or len(upper) < 2
        or has_figures
        or is_rule
        or sheet.numbers[position] != sheet.numbers[position - 1] + 1
    ):
        return None
    pairs = _pairs(upper, lower)
    titles = [_title(group, own, target) for group, own in pairs]
    cells: list[Cell] = [title or None for title in titles]
    layout = Layout(sheet.numbers[position], position + 1, cells, titles)
    if target.table.name in ("routings", "changeovers") and _as_matrix(layout, pairs, sheet, target, choices):
        return layout
    if any(_is_name_under_header(group, own, target) for group, own in pairs):
        return None
    stock = _stock_by_place(pairs, layout, target)
    if not stock and all(
        title == own or not target.vocabulary.meaning(title) for title, (_, own) in zip(titles, pairs, strict=True)
    ):
        return None
    return as_list(layout, sheet, target, choices, stock)


def _is_name_under_header(group: str, own: str, target: Target) -> bool:
    """A machine may be called "Line"."""
    meaning = target.vocabulary.meaning(group)
    is_name = meaning is not None and meaning.field.name in target.required and meaning.field.column.holds == "text"
    is_known = any(own in target.names_for(target.fields[name]) for name in target.required)
    return is_known or (is_name and bool(own) and not target.vocabulary.meaning(f"{group} {own}"))


def _pairs(upper: list[Cell], lower: list[Cell]) -> list[Pair]:
    """A group reaches to the right until the next. What stands in the first column is no group, but a title."""
    pairs, group = [], ""
    for column in range(max(len(upper), len(lower))):
        above, own = (" ".join(cell_text(cell_at(row, column)).split()) for row in (upper, lower))
        pairs.append((above or (group if own else ""), own))
        group = (above or group) if own and column else ""
    return pairs


def _title(group: str, own: str, target: Target) -> str:
    if not group or not own:
        return group or own
    if is_unit(own) and (target.vocabulary.meaning(group) or not target.vocabulary.meaning(own)):
        return f"{group} ({own.strip('()[]')})"
    joined = f"{group} {own}"
    for title in (joined, f"{own} {group}"):
        if target.vocabulary.meaning(title) or is_other_header(title):
            return title
    return own if target.vocabulary.meaning(own) and not mentions(group, NOT_ON_HAND) else joined


def _stock_by_place(pairs: list[Pair], layout: Layout, target: Target) -> dict[int, Meaning]:
    """Stock with a column for each place. If one of them is the total, that alone counts."""
    places: dict[int, tuple[str, Meaning]] = {}
    for column, (group, own) in enumerate(pairs if "opening_stock" in target.fields else ()):
        for header, place in ((group, own), (own, group)):
            meaning = target.vocabulary.meaning(header)
            is_place = place and not (days_meant(place) or mentions(place, NOT_ON_HAND) or is_unit(place))
            if meaning and meaning.field.name == "opening_stock" and is_place and not target.vocabulary.meaning(place):
                places[column] = place, meaning._replace(rank=min(meaning.rank, VAGUE - 1))
    if len(places) < 2 or len({place for place, _ in places.values()}) < len(places):
        return {}
    for column, (place, _) in places.items():
        layout.titles[column] = " ".join(pairs[column])
        if is_total(place):
            layout.titles = [" ".join(pairs[at]) if at in places else title for at, title in enumerate(layout.titles)]
            return {column: places[column][1]}
    first, *others = places
    layout.assumed[first] = f"The stock in this column and {len(others)} beside it was added up."
    more = target.fields["more_stock"]
    return {first: places[first][1]} | {column: places[column][1]._replace(field=more) for column in others}


def _as_matrix(layout: Layout, pairs: list[Pair], sheet: Sheet, target: Target, choices: Choices) -> bool:
    """Each machine over its rate and setup, or each of those over all machines."""
    side, across, values = MATRICES[target.table.name]
    known = target.names_for(target.fields[across])
    found: dict[Meaning, dict[str, int]] = {}
    for column, (group, own) in enumerate(pairs):
        for name, header in ((group, own), (own, group)):
            meaning = target.vocabulary.meaning(header) if name in known else None
            if meaning and column not in found.get(meaning, {}).values():
                found.setdefault(meaning, {})[name] = column
                layout.cells[column], layout.titles[column] = name, f"{group} {own}"
    main = next((meaning for value in values for meaning in found if meaning.field.name == value), None)
    if main is None or len({meaning.field.name for meaning in found}) < len(found):
        return False
    used = {column for columns in found.values() for column in columns.values()}
    others = [column for column in range(len(pairs)) if column not in used]
    corner = max(others, key=lambda column: known_below(layout, sheet, target, column, side), default=None)
    if corner is None or not known_below(layout, sheet, target, corner, side):
        return False
    as_list(layout, sheet, target, choices, {corner: Meaning(target.fields[side], 0)})
    layout.columns = {column: meaning for column, meaning in layout.columns.items() if column not in used}
    layout.rivals.clear()
    columns = found.pop(main)
    beside = {
        meaning: {columns[name]: at for name, at in some.items() if name in columns} for meaning, some in found.items()
    }
    layout.matrix = Matrix(side, across, sorted(set(columns.values()) - layout.ignored), main, beside)
    return True

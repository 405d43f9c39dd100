"""Gives each column of a list its field. Where several could be one field, header and content rank them."""

from collections.abc import Iterator, Mapping
from functools import cached_property, partial

from lotsched.plan import refusal
from lotsched.plan.columns import Unit
from lotsched.plan.wording import listed, quoted
from lotsched.sheets.files.grid import Sheet, cell_text, column_letters
from lotsched.sheets.importing import content
from lotsched.sheets.importing.choices import IGNORE, Choices
from lotsched.sheets.importing.header_dates import days_meant, latest_by
from lotsched.sheets.importing.header_units import PERIODS
from lotsched.sheets.importing.headers import CHOSEN, VAGUE, Meaning, is_other_header, time_unit_in
from lotsched.sheets.importing.layout import Layout, known_below
from lotsched.sheets.importing.names import folded
from lotsched.sheets.importing.phrases import has_stem, is_among, mentions, words_of
from lotsched.sheets.importing.qualifiers import REPEATABLE
from lotsched.sheets.importing.target import Target
from lotsched.sheets.importing.words.cells import OTHER_STATUS
from lotsched.sheets.importing.words.headers import DELIVERED_ON, NAME_WORDS, PRICE_WORDS, STOCK_WORDS

# Codes as short as 1, 2 and 3 could be anything.
_SHORTEST_TELLING_NUMBER = 4
_MAIN_NUMBERS = ("quantity", "rate", "opening_stock")


def columns_called(key: str, titles: list[str]) -> list[int]:
    """By header, or else by letters."""
    named = [column for column, title in enumerate(titles) if title and folded(title) == folded(key)]
    return named or [column for column in range(len(titles)) if column_letters(column) == key.upper()]


def as_list(
    layout: Layout, sheet: Sheet, target: Target, choices: Choices, given: Mapping[int, Meaning] | None = None
) -> Layout:
    """`given` are meanings that the headers alone do not show. Raises `PlanError` for a choice that makes no sense."""
    chooser = _Chooser(layout, sheet, target)
    chooser.take(dict(chooser.meanings(choices, given or {})))
    layout.columns = dict(sorted(layout.columns.items()))
    return layout


def standing(layout: Layout, sheet: Sheet, target: Target, column: int, meaning: Meaning) -> tuple[bool, bool, int]:
    """Orders the columns that could be one field, the surest first."""
    cells, declared = layout.sample(sheet, column), meaning.field.column
    if declared.holds == "text":
        has_names = bool(target.names_for(meaning.field).exact)
        fits = known_below(layout, sheet, target, column, meaning.field.name) >= 0.5 if has_names else bool(cells)
    elif declared.holds == "moment":
        # An empty column of due dates must not hand its place to the date of entry.
        fits = bool(cells) and meaning.rank < VAGUE and not content.holds_times_of_day(cells)
    else:
        fits = content.holds_amounts(cells)
    return meaning.rank != CHOSEN, not fits, meaning.rank


class _Chooser:
    def __init__(self, layout: Layout, sheet: Sheet, target: Target) -> None:
        self._layout, self._sheet, self._target = layout, sheet, target
        self._sample = partial(layout.sample, sheet)

    def meanings(self, choices: Choices, given: Mapping[int, Meaning]) -> Iterator[tuple[int, Meaning]]:
        layout, target = self._layout, self._target
        chosen = {at: choice for key, choice in choices.columns.items() for at in columns_called(key, layout.titles)}
        for column, title in enumerate(layout.titles):
            choice = chosen.get(column)
            if choice in (IGNORE, ""):
                layout.ignored.add(column)
            elif choice:
                if (meaning := target.vocabulary.chosen(choice, title)) is None:
                    fields = listed([*target.fields, IGNORE], "or", 40)
                    raise refusal(f"{target.table.label} has no column {quoted(choice)}. Use {fields}.")
                yield column, meaning
            elif meaning := given.get(column) or self._by_header(column, title):
                yield column, meaning

    def take(self, meanings: dict[int, Meaning]) -> None:
        layout = self._layout
        if any(meaning.rank == CHOSEN and meaning.field.name == "quantity" for meaning in meanings.values()):
            # The planner has said what the quantity is, so nothing else changes it.
            changing = ("open_quantity", "delivered")
            meanings = {at: m for at, m in meanings.items() if m.rank == CHOSEN or m.field.name not in changing}
        for name in dict.fromkeys(meaning.field.name for meaning in meanings.values()):
            self._settle({column: meaning for column, meaning in meanings.items() if meaning.field.name == name})
        if not layout.header:
            self._find_by_content()
        elif layout.columns:
            self._find_names()
            self._find_time_units()
            self._reuse_rivals()
        self._drop_what_needs_more()
        for column in layout.columns_of("base_quantity"):
            if layout.columns[column].rank >= VAGUE:
                layout.assumed[column] = "This was taken for the quantity that is made in the run time."

    def _by_header(self, column: int, title: str) -> Meaning | None:
        fields = self._target.fields
        if (meaning := self._target.vocabulary.meaning(title)) is None:
            if "status" in fields and mentions(title, "status") and not has_stem(title, OTHER_STATUS):
                return Meaning(fields["status"], VAGUE - 1) if content.holds_words(self._sample(column)) else None
            if "closed" in fields and self._is_date_of_delivery(title):
                return Meaning(fields["closed"], VAGUE - 1)
            is_stock = "opening_stock" in fields and days_meant(title) and self._is_about_stock
            return Meaning(fields["opening_stock"], VAGUE - 1, dated=title) if is_stock else None
        name, cells = meaning.field.name, self._sample(column)
        if meaning.field.column.unit is Unit.QUANTITY:
            has_price = any(mentions(other, PRICE_WORDS) for other in self._layout.titles)
            if content.holds_money(cells) or (has_price and mentions(title, "amount") and meaning.rank >= VAGUE):
                return None
        if meaning.rank >= VAGUE and meaning.field.column.refers_to:
            # "No." may as well number the rows.
            holding = self._name_columns(name, list(range(len(self._layout.titles))))
            return meaning if column in holding or not holding else None
        if name == "delivered" and cells and not content.holds_numbers(cells):
            return meaning._replace(field=fields["closed"])
        if name == "open_quantity" and not mentions(title, "quantity") and content.holds_flags(cells):
            return meaning._replace(field=fields["status"])
        if name == "step" and "operation" in fields and content.holds_words(cells):
            return meaning._replace(field=fields["operation"])
        if name == "counted_on" and content.holds_words(cells) and not any(map(days_meant, map(cell_text, cells))):
            return None
        return meaning

    def _is_date_of_delivery(self, title: str) -> bool:
        meanings = filter(None, map(self._target.vocabulary.meaning, self._layout.titles))
        has_quantities = any(meaning.field.name in ("delivered", "open_quantity") for meaning in meanings)
        return not has_quantities and is_among(title, *DELIVERED_ON.values())

    @cached_property
    def _is_about_stock(self) -> bool:
        return any(
            mentions(title, STOCK_WORDS) for title in (*self._layout.above(self._sheet), *self._layout.titles[:1])
        )

    def _settle(self, candidates: dict[int, Meaning]) -> None:
        layout, field = self._layout, next(iter(candidates.values())).field
        if field.name in REPEATABLE or len(candidates) == 1:
            layout.columns |= candidates
            return
        standings = {at: standing(layout, self._sheet, self._target, at, meaning) for at, meaning in candidates.items()}
        first, *others = sorted(candidates, key=standings.__getitem__)
        tied = [column for column in candidates if standings[column] == standings[first]]
        clock = self._target.units.clock
        if len(tied) > 1 and clock and all(candidates[column].dated for column in tied):
            latest = latest_by([candidates[column].dated for column in tied], clock.calendar.start.date())
            if latest is not None:
                first, others = tied[latest], []
                layout.assumed[first] = "Of several dates, this was taken: the last that is not after the plan's start."
        layout.columns[first] = candidates[first]
        for column in others:
            if field.column.holds == "moment" and content.holds_times_of_day(self._sample(column)):
                layout.times[first] = column
            else:
                layout.rivals[column] = candidates[column]

    def _reuse_rivals(self) -> None:
        """A second name is a description. In a bill of materials, what stands before the component is the parent's."""
        layout, fields = self._layout, self._target.fields
        component = layout.column_of("component")
        for column, rival in list(layout.rivals.items()):
            name = rival.field.name
            if name == "name" and "description" in fields and not layout.columns_of("description"):
                if rival.rank >= VAGUE or mentions(layout.titles[column], NAME_WORDS):
                    layout.columns[column] = layout.rivals.pop(column)._replace(field=fields["description"])
            elif component is not None and name in ("quantity", "unit") and not layout.columns_of(f"base_{name}"):
                left, right = sorted((column, *layout.columns_of(name)))
                both = {at: layout.columns.get(at, rival) for at in (left, right)}
                if left < component < right and all(meaning.rank != CHOSEN for meaning in both.values()):
                    del layout.rivals[column]
                    layout.columns |= {left: both[left]._replace(field=fields[f"base_{name}"]), right: both[right]}
                    if name == "quantity":
                        layout.assumed[left] = "This was taken for the quantity that the bill of materials makes."

    def _name_columns(self, name: str, columns: list[int]) -> list[int]:
        def is_telling(column: int) -> bool:
            texts = [cell_text(cell) for cell in self._sample(column)]
            return any(not text.isdecimal() or len(text) >= _SHORTEST_TELLING_NUMBER for text in texts)

        known = partial(known_below, self._layout, self._sheet, self._target)
        return [column for column in columns if known(column, name) >= 0.5 and is_telling(column)]

    def _find_names(self) -> None:
        """One needed column of names may have any header, if it alone holds the plan's names."""
        layout, target = self._layout, self._target
        missing = [name for name in layout.missing(target) if not target.only_name(name)]
        if len(missing) != 1 or (field := target.fields[missing[0]]).column.holds != "text":
            return
        free = [at for at in (*layout.unused, *layout.rivals) if layout.titles[at] not in target.names_for(field)]
        if len(found := self._name_columns(field.name, free)) == 1:
            layout.rivals.pop(found[0], None)
            layout.columns[found[0]] = Meaning(field, VAGUE - 1)
            layout.assumed[found[0]] = f'This was taken for "{field.column.label}", since it holds the plan\'s names.'

    def _find_by_content(self) -> None:
        """With no headers, a field gets a column only if just one can hold it."""
        layout, target = self._layout, self._target
        main = [name for name in _MAIN_NUMBERS if name in target.table.fields][:1]
        wanted = [
            target.fields[name] for name in dict.fromkeys([*target.required, *main]) if not layout.columns_of(name)
        ]
        for field in sorted(wanted, key=lambda field: ("text", "moment", field.column.holds).index(field.column.holds)):
            holds, free = field.column.holds, layout.unused
            if holds == "text":
                # A parent and its component, or a changeover's two ends, stand in that order.
                alike = [other for other in wanted if target.names_for(other) is target.names_for(field)]
                found = self._name_columns(field.name, free)
                found = found[:1] if len(found) == sum(not layout.columns_of(other.name) for other in alike) else []
            else:
                test = content.holds_dates if holds == "moment" else content.holds_numbers
                found = [column for column in free if test(self._sample(column))]
                is_unsure = holds != "moment" and any(
                    target.fields[n].column.holds == "moment" for n in layout.missing(target)
                )
                found = [] if is_unsure else found
            if len(found) == 1:
                layout.columns[found[0]] = Meaning(field, VAGUE - 1)
                layout.assumed[found[0]] = f'There are no headers, and this was taken for "{field.column.label}".'

    def _find_time_units(self) -> None:
        """A duration whose header names no unit may have it in a column of its own, or in the sheet's title."""
        layout = self._layout
        bare = [
            column
            for column, meaning in layout.columns.items()
            if meaning.field.column.unit in (Unit.HOURS, Unit.SETUP_HOURS)
            and not any(word in PERIODS for word in meaning.unit)
        ]
        others = [*layout.unused, *layout.rivals, *layout.columns_of("unit")] if bare else []
        units = [column for column in others if self._holds_time_units(column)]
        for column in bare:
            own = set(words_of(layout.titles[column]))
            named = [other for other in units if own <= set(words_of(layout.titles[other]))]
            general = [other for other in units if not mentions(layout.titles[other], "setup run wait move")]
            if found := named or [other for other in general if len(general) == 1 or other == column + 1]:
                layout.time_units[column] = found[0]
            elif unit := next(filter(None, map(time_unit_in, layout.above(self._sheet))), None):
                layout.columns[column] = layout.columns[column]._replace(unit=(*unit, *layout.columns[column].unit))
                layout.assumed[column] = (
                    f"The header names no unit, so that of the title was taken: {PERIODS[unit[0]]}s."
                )
        for column in layout.time_units.values():
            layout.columns.pop(column, None)
            layout.rivals.pop(column, None)

    def _holds_time_units(self, column: int) -> bool:
        """A column of "Y" is not one of years."""
        words = {cell_text(cell).lower().rstrip(".") for cell in self._sample(column)}
        return bool(words) and all(word in PERIODS and (len(word) > 1 or word in "hs") for word in words)

    def _drop_what_needs_more(self) -> None:
        """Some words mean their field only in the right company."""
        layout = self._layout
        for column, meaning in list(layout.columns.items()):
            if meaning.rank != CHOSEN and not self._has_company(meaning, layout.titles[column]):
                del layout.columns[column]

    def _has_company(self, meaning: Meaning, title: str) -> bool:
        has, is_vague = self._layout.columns_of, meaning.rank >= VAGUE
        match meaning.field.name:
            case "batch_size" if is_vague:
                return bool(has("run_time", "batch_hours"))
            case "run_time":
                return not has("rate", "batch_hours") if is_vague else not has("rate") or bool(has("batch_size"))
            case "base_quantity":
                return bool(has("component", "run_time"))
            case "location" | "counted_on":
                return bool(has("opening_stock"))
            case "price_unit":
                return bool(has("unit_value"))
            case "unit_value" if is_vague and self._target.routings:
                # Beside a stock, a plain "Value" is more likely that of all of it.
                return bool(meaning.unit) or not has("opening_stock")
            case "opening_stock" if is_vague:
                return not is_other_header(title)
        return True

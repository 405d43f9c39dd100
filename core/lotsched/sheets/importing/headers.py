"""Which field a header means, and in which unit."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from lotsched.plan import KINDS
from lotsched.plan.columns import Field, Unit
from lotsched.sheets.dates import month_named
from lotsched.sheets.importing.header_dates import split_date, without_date
from lotsched.sheets.importing.header_units import CURRENCIES, GOODS, PER_TIME, PERIODS
from lotsched.sheets.importing.phrases import is_among, ranked, spellings, usual, words_of
from lotsched.sheets.importing.qualifiers import qualifiers_of
from lotsched.sheets.importing.words import headers as words
from lotsched.sheets.importing.words.cells import BATCH_WORDS
from lotsched.sheets.typed_cells import DURATIONS

_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]?")
_LONGEST_HEADER = 150
# Ranks. Each tier of the header words lies one step behind the one before. A code is surer than a plain word, so that
# "Item code" comes before "Product", and a date is surer than a week.
CHOSEN, _FIRST_TIER, _TIER, _CODE_BONUS, _PERIOD_PENALTY, VAGUE = -1, 20, 10, 15, 35, 100
# Odoo gives these in minutes, and does not say so.
_IN_MINUTES = "manual duration, default duration"


class Meaning(NamedTuple):
    """Among headers that mean one field, the lowest `rank` is the surest.

    `unit` is the words that name the unit, and `dated` the date in a header of stock.
    """

    field: Field
    rank: int
    unit: tuple[str, ...] = ()
    dated: str = ""


class Vocabulary:
    """The headers that stand for some fields of a table. The `labels_only` fields go by no other words."""

    def __init__(self, fields: Iterable[Field], table: str = "", labels_only: Sequence[str] = ()) -> None:
        self.fields = {field.name: field for field in fields}
        labels = tuple((name, field.column.label) for name, field in self.fields.items())
        self._aliases = _aliases(table, labels, tuple(labels_only))
        # A search for the headers tries many rows of data, whose cells repeat.
        self.meaning = cache(self._meaning_of)

    def _meaning_of(self, header: str) -> Meaning | None:
        if len(header) > _LONGEST_HEADER or not any(map(str.isalpha, header)):
            return None
        if header in self.fields and "_" in header:  # the file's own names are in the file's own units
            return Meaning(self.fields[header], _FIRST_TIER, ("h",) * (header != "run_time"))
        return self._dated_stock(header) or next(filter(None, map(self._meaning, _shortenings(header))), None)

    def chosen(self, choice: str, header: str) -> Meaning | None:
        """The planner's choice for a column. If it names no unit, the header's own holds."""
        name = _BRACKETS.sub("", choice).strip()
        meaning = (
            Meaning(self.fields[name], 0, tuple(_split(choice)[1])) if name in self.fields else self.meaning(choice)
        )
        if meaning is None:
            return None
        own = self.meaning(header)
        unit = own.unit if own and own.field is meaning.field else unit_words(without_date(header))
        if meaning.field.column.holds == "moment":
            unit = unit or _as_date(_split(header)[0])[1]
        elif meaning.field.name == "rate" and own and own.field.name == "run_time":
            unit = (*own.unit, "per", "unit")
        return Meaning(meaning.field, CHOSEN, meaning.unit or unit)

    def _find(self, name: Sequence[str]) -> Meaning | None:
        found = next(filter(None, map(self._aliases.get, spellings(name))), None)
        return Meaning(self.fields[found[0]], found[1]) if found else None

    def _meaning(self, header: str) -> Meaning | None:
        plain, bracketed = _split(header)
        if "(" in header and (whole := self._find(words_of(header))) and whole.field.column.holds == "text":
            return whole
        as_date, period = _as_date(plain)
        if period and (found := self._find(as_date)):
            is_moment = found.field.column.holds == "moment" or found.field.name == "counted_on"
            if is_moment:
                return Meaning(found.field, found.rank + _PERIOD_PENALTY, period)
        for name, unit in _readings(plain):
            if (found := self._find(name)) and _suits(found.field, unit, bracketed):
                implied = ["h"] * (name[-1] in ("hours", "hour")) + ["min"] * is_among(header, _IN_MINUTES)
                return found._replace(unit=(*unit, *bracketed) or tuple(implied))
        return self._coded(plain) or self._unit_alone((*plain, *bracketed))

    def _coded(self, plain: list[str]) -> Meaning | None:
        """ "Item no." is an item, and "Product name" a product."""
        known = usual(plain)
        for tail in ("code", "number", "name"):
            rest = [word for word in known if word != tail]
            found = self._find(rest) if rest and len(rest) < len(known) else None
            if found and found.rank < VAGUE and (found.field.column.holds == "text" or found.field.name == "step"):
                # A customer is better known by name, and anything else by its code.
                shift = _CODE_BONUS if found.field.name == "customer" else -_CODE_BONUS
                return found._replace(rank=VAGUE if tail == "name" else found.rank + shift)
        return None

    def _unit_alone(self, unit: tuple[str, ...]) -> Meaning | None:
        """Headers such as "pcs/h", "kg per 100", "Hours per batch" and "Minutes"."""
        if "component" in self.fields and unit[1:2] == ("per",) and unit[0] in GOODS:
            return Meaning(self.fields["quantity"], VAGUE - 1, unit)
        if not any(word in PERIODS for word in unit):
            return None
        rest = {word for word in unit if word not in PERIODS and word != "per"}
        if "rate" in self.fields and "per" in unit:
            if rest <= GOODS:
                return Meaning(self.fields["rate"], VAGUE - 1, unit)
            is_timed = unit[0] in PERIODS and all(word in GOODS or word.isdigit() for word in rest)
            if "run_time" in self.fields and (is_timed or rest <= set(BATCH_WORDS.split())) and unit[0] in PERIODS:
                return Meaning(self.fields["run_time"], VAGUE - 1, unit)
        if "hours" in self.fields and len(unit) == 1 and len(unit[0]) > 1 and PERIODS[unit[0]] in ("minute", "hour"):
            return Meaning(self.fields["hours"], VAGUE - 1, unit)
        return None

    def _dated_stock(self, header: str) -> Meaning | None:
        if "opening_stock" not in self.fields:
            return None
        title, dated = split_date(header)
        if not dated and (period := re.search(r"\s+((?:[^\W\d]+\.? ?)?\d\d?|[^\W\d]{3,})$", header)):
            word = words_of(period[1])[0].rstrip("0123456789")
            if word in ("w", *words.WEEK.split()) or month_named(word):
                title, dated = header[: period.start()], period[1]
        found = self._meaning(title) if dated and title else None
        return found._replace(dated=dated) if found and found.field.name == "opening_stock" else None


def unit_words(text: str) -> tuple[str, ...]:
    """The part of any header or title that looks like a unit."""
    plain, bracketed = _split(text)
    start = next((index for index, word in enumerate(plain) if word == "per" or (word in PERIODS and word[1:])), None)
    return tuple(bracketed or ([] if start is None else plain[start:]))


def time_unit_in(title: str) -> tuple[str, ...]:
    """From a title such as "Cleaning times in minutes". It may speak of days or weeks for other reasons."""
    found = [word for word in words_of(title) if PERIODS.get(word) in ("second", "minute", "hour")]
    bracketed = _split(title)[1]
    return tuple(word for word in found if len(word) > 1 or bracketed == [word])[:1]


def is_unit(text: str) -> bool:
    found = words_of(text)
    allowed = GOODS | CURRENCIES | {"per", "in", "en", "em"}
    return bool(found) and all(word in PERIODS or word in allowed for word in found)


def is_of_lines(title: str) -> bool:
    """Whether an ERP system has marked it as a field of a record's lines."""
    return len(list(_shortenings(title))) > 1


def is_other_header(title: str) -> bool:
    """Whether it is known to mean nothing that a plan holds."""
    return any(is_among(_BRACKETS.sub("", short), *words.OTHERS.values()) for short in _shortenings(title))


@lru_cache(maxsize=4096)
def is_known_header(text: str) -> bool:
    """Whether any table of any plan has such a column."""
    return any(vocabulary.meaning(text.strip()) for vocabulary in _all_vocabularies())


@cache
def _all_vocabularies() -> list[Vocabulary]:
    return [
        Vocabulary([*table.fields.values(), *qualifiers_of(table, set(table.fields)).values()], table.name)
        for kind in KINDS.values()
        for table in kind.TABLES
    ]


@cache
def _aliases(
    table: str, labels: tuple[tuple[str, str], ...], labels_only: tuple[str, ...]
) -> dict[str, tuple[str, int]]:
    """By each spelling, the field's name and the rank. Of two fields with one spelling, the surer has it."""
    found = []
    for name, label in labels:
        entries = () if name in labels_only else words.ENTRIES.get(f"{table}.{name}", (name,))
        ranks = {
            tuple(words_of(phrase)): VAGUE if tier is None else _FIRST_TIER + tier * _TIER
            for entry in entries
            for tier, phrase in ranked(words.HEADERS.get(entry, {}))
        }
        for own in (label, name):
            ranks.setdefault(tuple(words_of(own)), _FIRST_TIER)
        found += [(rank, phrase, name) for phrase, rank in ranks.items()]
    aliases: dict[str, tuple[str, int]] = {}
    for rank, phrase, name in sorted(found, key=lambda alias: alias[0]):
        for key in spellings(phrase):
            aliases.setdefault(key, (name, rank))
    return aliases


def _shortenings(header: str) -> Iterator[str]:
    """The header, and then without what an ERP system puts around the fields of a record's lines."""
    yield header
    if (suffix := re.fullmatch(r"(.+)\((.+)\)", header)) and is_among(suffix[2], words.LINE_SUFFIXES):
        yield suffix[1].strip()
    head, slash, rest = header.partition("/")
    if slash and is_among(head, words.LINE_PREFIXES):
        yield from _shortenings(rest)
    if slash and is_among(rest, "name, display name, internal reference"):
        yield head


@lru_cache(maxsize=4096)
def _split(header: str) -> tuple[list[str], list[str]]:
    bracketed = " ".join(part for part in _BRACKETS.findall(header) if not is_among(part, words.LINE_SUFFIXES))
    return words_of(_BRACKETS.sub(" ", header)), words_of(bracketed)


def _as_date(plain: list[str]) -> tuple[list[str], tuple[str, ...]]:
    """ "Delivery week" is a delivery date that counts in weeks."""
    for period, names, ending in (("week", words.WEEK, "woche"), ("month", words.MONTH, "monat")):
        for index, word in enumerate(plain):
            if word in names.split() or word.endswith(ending):
                date = "date" if word in names.split() else word.removesuffix(ending) + "datum"
                rest = [other for other in plain[index + 1 :] if usual([other]) != ["number"]]
                return [*(other for other in plain[:index] if other not in ("calendar", "iso")), date, *rest], (period,)
    return plain, ()


def _readings(plain: list[str]) -> Iterator[tuple[list[str], list[str]]]:
    """Ways to part a header into a name and a unit, the longest name first."""
    for length in range(len(plain), 0, -1):
        yield plain[:length], plain[length:]
    if len(plain) > 1 and plain[0] in PERIODS and len(plain[0]) > 4:
        yield plain[1:], ["per", plain[0]]


def _suits(field: Field, unit: Sequence[str], bracketed: Sequence[str]) -> bool:
    """Whether the rest of a header can be this field's unit. "Stock (days)" and "Amount (EUR)" are no quantities."""
    column = field.column
    if column.holds == "text":
        return not unit
    if unit and unit[0] != "per" and not is_unit(" ".join(unit[: unit.index("per")] if "per" in unit else unit)):
        return unit[0] == "in" and column.unit is not Unit.QUANTITY
    found = {*unit, *bracketed}
    is_timed = column.unit in (*DURATIONS, *PER_TIME, Unit.NONE)
    is_money = column.unit in (Unit.MONEY, Unit.MONEY_PER_UNIT, Unit.MONEY_PER_HOUR, Unit.STOCK_COST)
    is_other_money = found & CURRENCIES and not is_money and not (is_timed and found == {"sek"})
    return (is_timed or found.isdisjoint(PERIODS)) and not is_other_money

"""Which field a header means, and in which unit."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from lotsched.plan import KINDS
from lotsched.plan.columns import Field, Unit
from lotsched.sheets.importing.header_units import CURRENCIES, GOODS, PER_TIME, PERIODS, words_of
from lotsched.sheets.typed_cells import DURATIONS

_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]?")
# "Item no." is an item, and "Product name" a product.
_NAME_TAILS = ("code", "no", "nr", "num", "number", "nummer", "id", "name")
_TIME_A_PIECE = ("cycletime", "runtime", "piecetime", "takttime", "processingtime", "time")
_LOOSE = 100


class Meaning(NamedTuple):
    """Among headers that mean one field, the lowest `rank` is the surest. `unit` is the words that name the unit."""

    field: Field
    rank: int
    unit: tuple[str, ...] = ()


class Vocabulary:
    """The headers that stand for some fields."""

    def __init__(self, fields: Iterable[Field]) -> None:
        self.fields = {field.name: field for field in fields}
        self._aliases: dict[str, tuple[Field, int]] = {}
        aliases = [
            (rank, alias, field)
            for field in self.fields.values()
            for rank, alias in enumerate((field.column.label, field.name, *field.column.synonyms))
        ]
        for rank, alias, field in sorted(aliases, key=lambda item: item[0]):
            # Beside "Item code", a column "Name" is more likely a description.
            self._aliases.setdefault("".join(words_of(alias)), (field, _LOOSE if alias == "name" else rank))

    def meaning(self, header: str) -> Meaning | None:
        if len(header) > 150:
            return None
        words, bracketed = _split(header)
        if header in self.fields and "_" in header:  # the file's own names are in the file's own units
            return Meaning(self.fields[header], 0, ("h",))
        for name, unit in _readings(words):
            found = self._aliases.get("".join(name))
            if found and _suits(found[0], unit, bracketed):
                implied = ["h"] if not unit and not bracketed and name[-1] in ("hours", "hour") else []
                return Meaning(*found, (*unit, *bracketed, *implied))
        return self._loose_meaning(words, bracketed)

    def chosen(self, choice: str, header: str) -> Meaning | None:
        """The planner's choice for a column. If it names no unit, the header's own holds."""
        name = _BRACKETS.sub("", choice).strip()
        meaning = (
            Meaning(self.fields[name], 0, tuple(_split(choice)[1])) if name in self.fields else self.meaning(choice)
        )
        if meaning is None:
            return None
        own = self.meaning(header)
        unit = own.unit if own and own.field is meaning.field else unit_words(header)
        return Meaning(meaning.field, -1, meaning.unit or unit)

    def _loose_meaning(self, words: list[str], bracketed: list[str]) -> Meaning | None:
        if len(words) > 1 and words[-1] in _NAME_TAILS and (found := self._aliases.get("".join(words[:-1]))):
            is_text = found[0].column.holds == "text"
            return Meaning(found[0], found[1] + _LOOSE * (words[-1] == "name")) if is_text else None
        unit = (*words, *bracketed)
        if (rate := self.fields.get("rate")) and any(word in PERIODS for word in unit):
            if "per" in unit and all(word in PERIODS or word in GOODS or word == "per" for word in unit):
                return Meaning(rate, _LOOSE, unit)
            if "".join(word for word in words if word not in PERIODS and word not in GOODS | {"per"}) in _TIME_A_PIECE:
                is_per_piece = "per" in unit or words[0] != "time"
                period = next(word for word in unit if word in PERIODS)
                return Meaning(rate, _LOOSE, (period, "per", "unit")) if is_per_piece else None
        if (
            "hours" in self.fields
            and len(unit) == 1
            and len(unit[0]) > 1
            and PERIODS.get(unit[0]) in ("minute", "hour")
        ):
            return Meaning(self.fields["hours"], _LOOSE, unit)
        return None


def unit_words(text: str) -> tuple[str, ...]:
    """The part of any header or title that looks like a unit."""
    words, bracketed = _split(text)
    start = next((index for index, word in enumerate(words) if word == "per" or (word in PERIODS and word[1:])), None)
    return tuple(bracketed or ([] if start is None else words[start:]))


def is_unit(text: str) -> bool:
    words = words_of(text)
    return bool(words) and all(word in PERIODS or word in GOODS | CURRENCIES | {"per", "in"} for word in words)


@lru_cache(maxsize=4096)
def is_known_header(text: str) -> bool:
    """Whether any table of any plan has such a column."""
    return any(vocabulary.meaning(text.strip()) for vocabulary in _all_vocabularies())


@cache
def _all_vocabularies() -> list[Vocabulary]:
    return [Vocabulary(table.fields.values()) for kind in KINDS.values() for table in kind.TABLES]


@lru_cache(maxsize=4096)
def _split(header: str) -> tuple[list[str], list[str]]:
    return words_of(_BRACKETS.sub(" ", header)), words_of(" ".join(_BRACKETS.findall(header)))


def _readings(words: list[str]) -> Iterator[tuple[list[str], list[str]]]:
    """Ways to part a header into a name and a unit, the longest name first."""
    for length in range(len(words), 0, -1):
        yield words[:length], words[length:]
    if len(words) > 1 and words[0] in PERIODS and len(words[0]) > 4:
        yield words[1:], ["per", words[0]]


def _suits(field: Field, unit: Sequence[str], bracketed: Sequence[str]) -> bool:
    """Whether the rest of a header can be this field's unit. "Stock (days)" and "Amount (EUR)" are no quantities."""
    column = field.column
    if column.holds == "text":
        return not unit
    if unit and unit[0] not in ("per", "in") and not is_unit(" ".join(unit)):
        return False
    words = {*unit, *bracketed}
    is_timed = column.unit in (*DURATIONS, *PER_TIME, Unit.NONE)
    is_money = column.unit in (Unit.MONEY, Unit.MONEY_PER_UNIT, Unit.MONEY_PER_HOUR, Unit.STOCK_COST)
    is_other_money = words & CURRENCIES and not is_money and not (is_timed and words == {"sek"})
    return (is_timed or words.isdisjoint(PERIODS)) and not is_other_money

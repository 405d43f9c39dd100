"""Compares what a sheet says with the importer's words, whatever the spelling."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache

from lotsched.sheets.importing.words.headers import ACCENTED, FILLERS, SAME_WORDS

_LONGEST_PHRASE = 500
_FILLERS = frozenset(FILLERS.split())
_USUAL = {word: usual for usual, others in SAME_WORDS.items() for word in others.split()}
_SIGNS = (
    (r"\bp\. ?a\b\.?", "per year"),
    ("/", "per"),
    ("%", "percent"),
    ("[$€£¥₹]", "money"),
    ("#", "no"),
    (r"\b(pro|je|par|por)\b|\b(pour|fur|para|for)(?= \d)", "per"),
)


def words_of(text: str) -> list[str]:
    """Lower case, without accents or punctuation. A slash reads "per"."""
    return list(_words_of(text[:_LONGEST_PHRASE]))


@lru_cache(maxsize=16384)
def _words_of(text: str) -> tuple[str, ...]:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID)", " ", text)
    if not text.isascii():
        text = re.sub(r"\w+", lambda word: ACCENTED.get(word[0].lower(), word[0]), text)
        text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    text = text.casefold()
    for signs, word in _SIGNS:
        text = re.sub(signs, f" {word} ", text)
    return tuple(re.findall(r"[^\W_]+", text))


def usual(words: Iterable[str]) -> list[str]:
    """Without fillers, and with one word for all that mean the same."""
    return [_USUAL.get(word, word) for word in words if word not in _FILLERS]


def spellings(words: Sequence[str]) -> tuple[str, ...]:
    """Keys under which two phrases are the same: as written, so that "set-up" is "setup", and then in any order."""
    written = re.sub("(?<=[aou])e", "", "".join(words))  # "ue" stands for "ü"
    return (written, " ".join(sorted(plain))) if (plain := usual(words)) else (written,)


def ranked(entry: Mapping[str, str]) -> Iterator[tuple[int | None, str]]:
    """The phrases of an entry, each with its tier from 0, or None if it is vague."""
    for listed in entry.values():
        sure, _, vague = listed.partition("?")
        tiers: list[tuple[int | None, str]] = [*enumerate(sure.split(">")), (None, vague)]
        yield from ((tier, phrase.strip()) for tier, some in tiers for phrase in some.split(",") if phrase.strip())


def is_among(text: str, *lists: str) -> bool:
    """Whether the text is one of the phrases in these lists, which commas part."""
    return not _keys(lists).isdisjoint(spellings(words_of(text)))


def mentions(text: str, words: str) -> bool:
    """Whether the text has one of these words."""
    found = words_of(text)
    return not {*found, *usual(found)}.isdisjoint(words.split())


def has_stem(text: str, stems: str) -> bool:
    """Whether a word of the text begins with one of these. One that ends in "=" must be the whole word."""
    return any(f"{word}=".startswith(tuple(stems.split())) for word in words_of(text))


@cache
def _keys(lists: tuple[str, ...]) -> frozenset[str]:
    return frozenset(key for some in lists for phrase in some.split(",") for key in spellings(words_of(phrase)))

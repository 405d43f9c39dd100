"""Converts quantities into the unit that the plan keeps a product in."""

from collections.abc import Sequence
from functools import lru_cache

from lotsched.sheets.importing.phrases import words_of
from lotsched.sheets.importing.words.cells import UNITS

# By each word, the unit's kind and its size.
SIZES = {word: (kind, size) for kind, sizes in UNITS.items() for some, size in sizes.items() for word in some.split()}


@lru_cache(maxsize=1024)
def ratio(given: str, kept: str) -> float | None:
    """How many of the `kept` unit one of the `given` is, if that is known."""
    first, second = _plain(given), _plain(kept)
    if first.rstrip("s") == second.rstrip("s"):
        return 1.0
    (kind, size), (other_kind, other_size) = SIZES.get(first, (first, 1)), SIZES.get(second, (second, 1))
    return size / other_size if kind == other_kind else None


def is_small(unit: str) -> bool:
    """Recipes are written in such units, and stock is rarely kept in them."""
    return SIZES.get(_plain(unit), ("", 1))[1] < 0.3


def unit_among(words: Sequence[str]) -> str | None:
    """The unit that a header names before any "per". There, "units" and "pcs" are said of anything."""
    before = words[: words.index("per")] if "per" in words else words
    return next((word for word in before if word in SIZES and SIZES[word][0] != "count" and word != "to"), None)


def _plain(unit: str) -> str:
    return "".join(words_of(unit.replace("(s)", "")))

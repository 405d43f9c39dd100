"""Finds the plan's own spelling of a name."""

import re
import unicodedata
from collections.abc import Iterable

_DASHES = str.maketrans("‐‑–—−’‘", "-----''")
_CODE_IN_BRACKETS = re.compile(r"\[([^\]]*\S[^\]]*)\]\s*(.*)", re.DOTALL)
# As ERPNext shows an item. With a dash, as in "A-7 - large", the rest may well name another product.
_CODE_AND_COLON = re.compile(r"(\S+): .+")


def folded(name: str) -> str:
    """Names that differ only in case or spaces fold to the same."""
    if not name.isascii():
        name = unicodedata.normalize("NFKC", name).translate(_DASHES)
    return "".join(name.casefold().split())


def code_and_name(text: str) -> tuple[str, str] | None:
    """From "[A-7] Apple juice", as Odoo shows a product."""
    parts = _CODE_IN_BRACKETS.fullmatch(text)
    return (parts[1].strip(), parts[2]) if parts else None


class Names:
    """`described` pairs a description with the name that it may stand for."""

    def __init__(self, names: Iterable[str], described: Iterable[tuple[object, object]] = ()) -> None:
        self.exact = dict.fromkeys(names)
        self._folded: dict[str, list[str]] = {}
        self._unpadded: dict[str, list[str]] = {}
        self._described: dict[str, list[str]] = {}
        for name in self.exact:
            self._folded.setdefault(folded(name), []).append(name)
            if name.isdecimal():
                self._unpadded.setdefault(name.lstrip("0"), []).append(name)
        for description, product in described:
            if isinstance(description, str) and isinstance(product, str) and description.strip():
                self._described.setdefault(folded(description), []).append(product)

    def __contains__(self, typed: str) -> bool:
        return bool(self.matches(typed))

    def matches(self, typed: str) -> list[str]:
        """The names that it may stand for. Excel drops the leading zeros of a code."""
        if found := self._spelt(typed):
            return found
        if parts := code_and_name(typed):
            return self._spelt(parts[0]) or self._spelt(parts[1])
        if parts_with_colon := _CODE_AND_COLON.fullmatch(typed):
            return self._spelt(parts_with_colon[1])
        return []

    def described_as(self, typed: str) -> list[str]:
        return self._described.get(folded(typed), [])

    def _spelt(self, typed: str) -> list[str]:
        if typed in self.exact:
            return [typed]
        unpadded = self._unpadded.get(typed.lstrip("0"), []) if typed.isdecimal() else []
        return self._folded.get(folded(typed)) or unpadded

"""Finds the plan's own spelling of a name."""

import unicodedata
from collections.abc import Iterable

_DASHES = str.maketrans("‐‑–—−’‘", "-----''")


def folded(name: str) -> str:
    """Names that differ only in case or spaces fold to the same."""
    if not name.isascii():
        name = unicodedata.normalize("NFKC", name).translate(_DASHES)
    return "".join(name.casefold().split())


class Names:
    def __init__(self, names: Iterable[str]) -> None:
        self.exact = dict.fromkeys(names)
        self._folded: dict[str, list[str]] = {}
        self._unpadded: dict[str, list[str]] = {}
        for name in self.exact:
            self._folded.setdefault(folded(name), []).append(name)
            if name.isdecimal():
                self._unpadded.setdefault(name.lstrip("0"), []).append(name)

    def __contains__(self, typed: str) -> bool:
        return bool(self.matches(typed))

    def matches(self, typed: str) -> list[str]:
        """The names that it may stand for. Excel drops the leading zeros of a code."""
        if typed in self.exact:
            return [typed]
        unpadded = self._unpadded.get(typed.lstrip("0"), []) if typed.isdecimal() else []
        return self._folded.get(folded(typed)) or unpadded

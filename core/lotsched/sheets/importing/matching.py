"""Which row of a file is which row of the plan."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from lotsched.plan.columns import Table

Row = Mapping[str, Any]
ORDER_LISTS = ("orders", "receipts")
# Tables that may hold two rows alike have no key of their own.
_MATCHED_BY = {"downtime": ("machine", "start"), "resource_needs": ("resource", "machine", "product", "during")}
# Among rows with one key, as the lines of one order for one product, those that agree in most are paired first.
_TIE_BREAKERS = (("due", "customer", "quantity"), ("due", "customer"), ("due",), ())


class Matcher:
    """Orders and receipts go by reference and product, or without a reference by product and date."""

    def __init__(self, table: Table, given: Collection[str], old: Sequence[Row] = ()) -> None:
        """`given` are the fields that the file has."""
        self._by_reference = table.name in ORDER_LISTS and "reference" in given
        names = ("product", "due") if table.name in ORDER_LISTS else _MATCHED_BY.get(table.name, table.key)
        self._defaults = {name: table.fields[name].default for name in names or table.fields}
        if "step" in names and "step" not in given:
            # New rates for product and machine find their steps, unless a machine runs two steps of one product.
            step = self._defaults.pop("step")
            if len(set(map(self.key, old))) < len(old):
                self._defaults["step"] = step

    def key(self, row: Row) -> str:
        if self._by_reference and (reference := row.get("reference")):
            return f"{reference} | {row.get('product')}"
        return " | ".join([_spelling(row.get(name), default) for name, default in self._defaults.items()])

    def fields_of(self, row: Row) -> list[str]:
        return ["reference", "product"] if self._by_reference and row.get("reference") else list(self._defaults)

    def pairs(self, old: Sequence[Row], new: Sequence[Row]) -> dict[int, int]:
        """For the index of each new row that has a match, the index of that old row."""
        olds, news = self._by_key(old), self._by_key(new if old else ())
        pairs: dict[int, int] = {}
        for key, arrivals in news.items():
            if (candidates := olds.get(key)) is None:
                continue
            if len(arrivals) == len(candidates) == 1:
                pairs[arrivals[0]] = candidates[0]
                continue
            for names in _TIE_BREAKERS:
                waiting: dict[str, list[int]] = {}
                for index in reversed(candidates):
                    waiting.setdefault(_cells(old[index], names), []).append(index)
                for index in arrivals:
                    if index not in pairs and (alike := waiting.get(_cells(new[index], names))):
                        pairs[index] = alike.pop()
                candidates = sorted(index for alike in waiting.values() for index in alike)
        return pairs

    def _by_key(self, rows: Sequence[Row]) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for index, row in enumerate(rows):
            found.setdefault(self.key(row), []).append(index)
        return found


def _cells(row: Row, names: Sequence[str]) -> str:
    return " | ".join([_spelling(row.get(name), None) for name in names])


def _spelling(cell: object, default: object) -> str:
    cell = default if cell is None else cell
    return f"{cell:.12g}" if isinstance(cell, float) else "" if cell is None else str(cell)

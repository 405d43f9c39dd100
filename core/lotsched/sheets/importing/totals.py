"""The words and the sums that mark a row or a column as a total."""

import math
import re
from collections.abc import Sequence

from lotsched.sheets.files.grid import Cell, cell_text
from lotsched.sheets.importing.words.cells import TOTALS
from lotsched.sheets.numbers import DECIMAL_MARKS, readings

_WORDS = rf"(?:(?:grand|sub|overall|report|page|sous)[- ]?)?(?:{'|'.join(TOTALS.split())})(?: g[eé]n[eé]ral| geral)?"
_TOTAL = re.compile(rf"\W*{_WORDS}\W*(?:\(.*\)|\d+ \w+)?", re.IGNORECASE)
_TOTAL_OF = re.compile(rf"\W*{_WORDS}\b\W*(?:(?:for|of) )?(.+)|(.+?)\W+{_WORDS}\W*", re.IGNORECASE)
_ANYWHERE = re.compile("|".join(TOTALS.split()))
_ROUNDING = 1e-4


def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(text))


def total_of(text: str) -> str | None:
    """What a label such as "Total A-7" is the total of."""
    found = _TOTAL_OF.fullmatch(text)
    return found and (found[1] or found[2])


def may_name_a_total(text: str) -> bool:
    """A quick test for much text at once."""
    return bool(_ANYWHERE.search(text.lower()))


def counts_that_sum_to(total: Sequence[Cell], rows: Sequence[Sequence[Cell]]) -> set[int]:
    """Each count of first rows whose cells add up to those of the total, column by column."""
    counts = set()
    for mark in DECIMAL_MARKS:
        wanted, sums = [_amount(cell, mark) for cell in total], [0.0] * len(total)
        for count, row in enumerate(rows if any(wanted) else (), 1):
            sums = [so_far + _amount(cell, mark) for so_far, cell in zip(sums, row, strict=True)]
            if all(math.isclose(one, other, rel_tol=_ROUNDING) for one, other in zip(sums, wanted, strict=True)):
                counts.add(count)
    return counts


def _amount(cell: Cell, mark: str) -> float:
    found = {} if cell is None else {".": cell, ",": cell} if isinstance(cell, float) else readings(cell_text(cell))
    return next((number for other, number in found.items() if other == mark), 0.0)

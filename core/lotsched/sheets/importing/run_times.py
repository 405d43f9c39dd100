"""A routing as ERP systems give it: named operations, and a time for a piece, a base quantity or a batch."""

import re

from lotsched.plan.wording import quoted
from lotsched.sheets.importing.header_units import GOODS
from lotsched.sheets.importing.layout import Layout
from lotsched.sheets.importing.phrases import mentions
from lotsched.sheets.importing.raw_rows import RawRows, is_number
from lotsched.sheets.importing.report import Report
from lotsched.sheets.importing.words.cells import BATCH_WORDS, PIECE_TIME_WORDS
from lotsched.sheets.numbers import tidy

_TIMES = ("run_time", "rate", "batch_hours")
_STEP_GAP = 10
# Beside a batch size, a time below this is as likely that of one piece.
_SHORTEST_BATCH_HOURS = 5 / 60


def number_steps(raw: RawRows, report: Report) -> None:
    """Operations that have names, or all the same number, are steps in the order of their rows."""
    if "operation" not in raw.strips:
        return
    by_product: dict[object, list[dict[str, object]]] = {}
    for _, row in raw.live():
        if "operation" in row:
            by_product.setdefault(row.get("product", row.get("name")), []).append(row)
    for rows in by_product.values():
        names = list(dict.fromkeys(str(row["operation"]) for row in rows))
        if all("step" in row for row in rows) and len({row["step"] for row in rows}) >= len(names):
            continue
        digits = [re.fullmatch(r"(?i:op[^\W\d]*)\W*(\d{1,6})", name) for name in names]
        steps = [int(found[1]) for found in digits if found] if all(digits) else []
        if not steps:
            steps = list(range(_STEP_GAP, _STEP_GAP * (len(names) + 1), _STEP_GAP))
            report.note(
                "Operations became steps 10, 20 and so on, in the order of their rows.",
                raw.strips["operation"].header.column,
            )
        for row in rows:
            row["step"] = steps[names.index(str(row["operation"]))]
    raw.strips.setdefault("step", raw.strips["operation"])


def reject_untimed(raw: RawRows) -> None:
    if names := [name for name in _TIMES if name in raw.strips]:
        for index, row in raw.live():
            if "machine" in row and row.keys().isdisjoint(names):
                raw.reject(index, names[0], "The cell is empty. Fill it in, give a batch time, or remove the routing.")


def apply_run_times(raw: RawRows, layout: Layout, report: Report) -> None:
    """A run time becomes a rate or, beside a batch size, the time of a batch."""
    if (strip := raw.strips.get("run_time")) is None:
        return
    title = layout.titles[strip.header.column or 0]
    is_per_batch = mentions(f"{title} {' '.join(strip.unit)}", BATCH_WORDS)
    after_per = strip.unit[strip.unit.index("per") :] if "per" in strip.unit else ()
    is_per_piece = not GOODS.isdisjoint(after_per) or mentions(title, PIECE_TIME_WORDS)
    for index, row in list(raw.live()):
        hours, base = row.get("run_time"), row.get("base_quantity")
        size = row.get("batch_size", base if is_per_batch else None)
        if not is_number(hours) or "rate" in row or "batch_hours" in row:
            continue
        if is_per_batch and size is None:
            raw.reject(index, "run_time", "is the time of a batch, but the row has no batch size. Add it.")
        elif is_per_batch or (is_number(size) and size != 1 and base is None and not is_per_piece):
            if not is_per_batch and hours < _SHORTEST_BATCH_HOURS:
                problem = f"could be the time of one piece or of a batch of {quoted(size)}."
                report.refuse(
                    f'This column {problem} Choose "Batch time" for it, or ignore the batch size.',
                    strip.header,
                    "columns",
                )
                return
            row |= {"batch_size": size, "batch_hours": hours}
            if not is_per_batch:
                report.note(
                    "This was taken for the time of one batch, since there is a batch size.", strip.header.column
                )
        else:
            row["rate"] = tidy((base if is_number(base) else 1) / hours)
            row.pop("batch_size", None)
            if size not in (None, 1):
                report.note("The run time is not that of a batch, so the batch size was not used.", strip.header.column)
    for name in ("rate", "batch_hours", "batch_size"):
        if any(name in row for row in raw.rows):
            raw.strips.setdefault(name, strip)

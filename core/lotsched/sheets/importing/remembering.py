"""What a plan keeps of the sheets that were imported, and what that tells about the next ones."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from hashlib import blake2b
from typing import Any

from pydantic import TypeAdapter, ValidationError

from lotsched.plan import refusal
from lotsched.plan.sources import Source
from lotsched.sheets.files.encoding import CODE_PAGES
from lotsched.sheets.files.grid import Sheet
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.header_dates import without_date
from lotsched.sheets.importing.layout import Layout
from lotsched.sheets.importing.matching import ORDER_LISTS, Matcher
from lotsched.sheets.importing.merging import Earlier
from lotsched.sheets.importing.outcome import Outcome
from lotsched.sheets.importing.parts import Part


def headers_of(layout: Layout) -> list[str]:
    """Without dates and the top of a matrix, which move on from week to week. What its cells hold counts."""
    across = layout.matrix.all_columns if layout.matrix else ()
    titles = (without_date(title) for column, title in enumerate(layout.titles) if column not in across)
    cells = [f"{layout.matrix.cells.field.column.label} in the cells"] if layout.matrix else []
    return [*(title for title in titles if re.search(r"[^\W\d]", title)), *cells]


def digest_of(sheet: Sheet) -> str:
    return blake2b(repr(sheet.rows).encode(errors="replace"), digest_size=12).hexdigest()


def choices_as_dict(choices: Choices) -> dict[str, Any]:
    plain = asdict(Choices())
    found = {name: value for name, value in asdict(choices).items() if value != plain[name]}
    return found | ({"only": {header: list(values) for header, values in choices.only.items()}} if choices.only else {})


def choices_from(kept: Mapping[str, Any]) -> Choices:
    """Raises `PlanError`."""
    try:
        return TypeAdapter(Choices).validate_python(kept)
    except ValidationError:
        raise refusal("The plan's record of how this file was read is damaged. Import the file again.") from None


def predecessors(sources: Sequence[Source], part: Part, table: str, layout: Layout) -> list[Source]:
    """The sources whose place a sheet takes: its own, or those of last week's file with the same headers."""
    if part.source:
        return [part.source]
    alike = [source for source in sources if source.table == table]
    mode, place = part.choices.mode, (str(part.file.path), part.choices.sheet)
    own = [source for source in alike if (source.file, source.choices.get("sheet")) == place]
    if mode == "replace":
        return alike
    if own or mode == "append":
        return own
    twins = [source for source in alike if source.headers == headers_of(layout)]
    return twins or (alike if mode == "sync" else [])


def earlier_of(sources: Sequence[Source], part: Part) -> Earlier | None:
    """A file that is imported on purpose states its stock afresh, even if the figures are the same."""
    keys = {key for source in sources for key in source.keys}
    return Earlier(keys, part.source.stock if part.source else {}) if sources else None


def source_of(part: Part, step: Outcome) -> Source | None:
    """Pasted cells cannot be read again."""
    if part.file.path is None or step.sheet is None or step.layout is None:
        return None
    records = next(iter(step.records.values()))
    table, choices = records.table, part.choices
    # Only an update of a table with names, as a stock count is, leaves alone what the file no longer has.
    removes = choices.mode != "update" or table.name in ORDER_LISTS
    matcher = Matcher(table, records.columns, step.changes.get(table.name) or ())
    kept = replace(
        choices,
        sheet=step.sheet.name or None,
        # Next week's file may hold no word that tells its code page. One that is Unicode shows that by itself.
        encoding=choices.encoding if choices.encoding in CODE_PAGES else None,
        mode="sync" if removes else "update",
    )
    return Source(
        table=table.name,
        file=str(part.file.path),
        choices=choices_as_dict(kept),
        headers=headers_of(step.layout),
        digest=digest_of(step.sheet),
        stock={row["name"]: row["opening_stock"] for row in records.rows if "opening_stock" in row},
        keys=list(dict.fromkeys(map(matcher.key, [*records.rows, *records.skipped]))) if removes else [],
    )

"""Reads again the files that a plan's tables came from."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from lotsched.plan import refusal
from lotsched.plan.sources import sources_of
from lotsched.plan.wording import listed, quoted
from lotsched.sheets.importing.parts import Part
from lotsched.sheets.importing.remembering import choices_from
from lotsched.sheets.importing.spreadsheet import Spreadsheet


def refresh_parts(draft: Mapping[str, Any]) -> list[Part]:
    """A part for each source. Raises `PlanError`."""
    if not (sources := sources_of(draft)):
        raise refusal("No table of this plan was imported from a file, so there is nothing to read again. Import one.")
    files = {source.file: Spreadsheet(Path(source.file)) for source in sources}
    return [Part(files[source.file], source.table, choices_from(source.choices), source=source) for source in sources]


def with_file(parts: list[Part], which: str, path: Path | None, *, forgets: bool = False) -> list[Part]:
    """Another file in the place of the one with this name or for this table, or none. Raises `PlanError`."""
    named = {part.file for part in parts if which in (part.file.name, str(part.file.path))}
    named = named or {part.file for part in parts if part.source and part.source.table == which}
    if len(named) != 1:
        names = listed(list(dict.fromkeys(quoted(part.file.name) for part in parts)), "or", 20)
        raise refusal(f"{quoted(which)} does not name one of the plan's files. Use {names}.")
    if path is None:
        return [replace(part, table=None, forgets=forgets) if part.file in named else part for part in parts]
    file = Spreadsheet(path)
    return [replace(part, file=file) if part.file in named else part for part in parts]

"""The spreadsheets that a plan's tables came from, so that they can be read again."""

import os
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from lotsched.plan.atomic import FilePath
from lotsched.plan.findings import Finding, Place


class Source(BaseModel):
    """One sheet as it was last read.

    `choices` say how it was read. `digest` tells whether its cells have changed since, `keys` which of the plan's rows
    it gave, and `stock` what it said of each product's stock.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", strict=True, defer_build=True)

    table: str
    file: str
    choices: dict[str, Any] = {}
    headers: list[str] = []
    digest: str = ""
    stock: dict[str, float] = {}
    keys: list[str] = []

    def to_dict(self) -> dict[str, Any]:
        return {name: value for name, value in self if value}


def sources_of(draft: Mapping[str, Any]) -> list[Source]:
    return [Source.model_validate(source) for source in draft.get("sources") or ()]


def source_findings(sources: object) -> Iterator[Finding]:
    remedy = "Remove it, and import that file again."
    if not isinstance(sources, list | None):
        yield Finding("error", f"This is not a list. {remedy}", Place("sources"))
        return
    for index, source in enumerate(sources or ()):
        try:
            Source.model_validate(source)
        except ValidationError as error:
            place = Place("sources", index, next(map(str, error.errors()[0]["loc"]), None))
            yield Finding("error", f"This does not describe a file that was imported. {remedy}", place)


def with_absolute_paths(draft: Any, plan_file: FilePath) -> Any:
    """In memory a path is absolute, so that the plan can be saved anywhere."""
    folder = Path(plan_file).absolute().parent
    return _with_paths(draft, lambda file: os.path.normpath(folder / file))


def with_relative_paths(draft: Mapping[str, Any], plan_file: FilePath) -> Mapping[str, Any]:
    """On disk, a file in the plan's folder or below it is named from there, so that the folder can move as a whole."""
    folder = Path(os.path.normpath(Path(plan_file).absolute().parent))

    def relative(file: str) -> str:
        return Path(file).relative_to(folder).as_posix() if Path(file).is_relative_to(folder) else file

    changed: Mapping[str, Any] = _with_paths(draft, relative)
    return changed


def _with_paths(draft: Any, convert: Callable[[str], str]) -> Any:
    if not isinstance(draft, Mapping) or not draft.get("sources") or any(source_findings(draft["sources"])):
        return draft
    return {**draft, "sources": [source | {"file": convert(source["file"])} for source in draft["sources"]]}

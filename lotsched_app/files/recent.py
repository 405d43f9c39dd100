"""The plans that were opened or saved last."""

import json
from contextlib import suppress
from pathlib import Path

from lotsched_app.system.folders import preferences

_KEY, _MOST = "recent", 10


def recent_files() -> list[Path]:
    """Whether they still exist is not checked: asking a network drive that is gone can take a minute."""
    with suppress(ValueError, TypeError):
        return [Path(name) for name in json.loads(str(preferences().value(_KEY, "[]")))]
    return []


def remember(path: Path) -> None:
    _store([path, *(other for other in recent_files() if other != path)][:_MOST])


def forget(path: Path) -> None:
    _store([other for other in recent_files() if other != path])


def forget_all() -> None:
    _store([])


def _store(paths: list[Path]) -> None:
    preferences().setValue(_KEY, json.dumps(list(map(str, paths))))

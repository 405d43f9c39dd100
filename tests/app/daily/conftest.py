from datetime import UTC, datetime

import pytest

from lotsched_app.daily import advisor, now, promise_dialog
from lotsched_app.solving import runner

MOVES = 20_000


@pytest.fixture(autouse=True)
def counted_moves(monkeypatch):
    """Searches count their moves, so that they are quick and always end alike."""

    def by_moves(module, name, **fixed):
        search = getattr(module, name)
        counted = {"time_limit": None, "max_moves": MOVES, **fixed}
        monkeypatch.setattr(module, name, lambda *arguments, **options: search(*arguments, **options | counted))

    for module, name in ((runner, "solve"), (advisor, "solve"), (advisor, "remedies")):
        by_moves(module, name, threads=1)
    by_moves(promise_dialog, "promise")


@pytest.fixture(autouse=True)
def set_clock(monkeypatch):
    """Until a test sets it, the computer's clock is long before any plan."""

    def set_to(text):
        monkeypatch.setattr(now, "wall_time", lambda: datetime.fromisoformat(text).replace(tzinfo=UTC))

    set_to("2020-01-01")
    return set_to

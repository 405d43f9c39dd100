"""Two planners and one plan."""

import os
import threading

import pytest
from PySide6.QtWidgets import QFileDialog

from lotsched.plan import read_draft, write_draft
from lotsched.plan.presence import Presence, holders
from tests.app.driver import answering, notice, settle, wait_until
from tests.colleague import colleague_opens
from tests.support import case_draft


@pytest.fixture
def path(tmp_path):
    write_draft(case_draft("wheel-week") | {"name": "Ours"}, tmp_path / "week.lotsched")
    return tmp_path / "week.lotsched"


@pytest.mark.parametrize(
    ("button", "opens", "shares"), [("Open a copy", 1, 0), ("Open it anyway", 1, 1), ("Cancel", 0, 0)]
)
def test_the_second_planner_is_told_on_opening(window, path, button, opens, shares):
    theirs = colleague_opens(path)
    with answering(window, button) as said:
        assert window.files.open(path) == opens
    assert "planner2 on OFFICE-2" in said[0] and window.has_plan == opens
    assert (window.document.path == path) == len(theirs.renew()) == shares


def test_the_first_planner_is_told_for_as_long_as_the_second_stays(window, path):
    assert window.files.open(path)
    settle(window)
    theirs = colleague_opens(path)
    window.files.sharing.renew()
    wait_until(lambda: notice(window) and "planner2 on OFFICE-2" in notice(window).text)
    theirs.leave()
    window.files.sharing.renew()
    wait_until(lambda: notice(window) is None)


def test_a_slow_drive_cannot_hold_up_the_window_when_the_note_is_written_or_removed(window, path, monkeypatch):
    threads = []
    for name in ("renew", "leave"):
        action = getattr(Presence, name)
        monkeypatch.setattr(Presence, name, lambda note, do=action: threads.append(threading.get_ident()) or do(note))
    assert window.files.open(path) and window.files.close()
    assert len(threads) >= 2 and threading.get_ident() not in threads


def test_the_note_follows_the_plan_and_goes_when_it_closes(window, path, monkeypatch):
    other = path.with_name("other.lotsched")
    assert window.files.open(path) and window.files.open(path) and len(holders(path)) == 1
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(other), ""))
    assert window.files.save_as()
    assert not holders(path) and holders(other)
    assert window.files.close() and sorted(path.parent.iterdir()) == [other, path]


@pytest.mark.parametrize("command", ["save", "save_as"])
def test_a_change_that_leaves_time_and_size_alone_is_not_saved_over(window, path, monkeypatch, command):
    assert window.files.open(path)
    before = path.stat()
    path.write_bytes(path.read_bytes().replace(b"Ours", b"Hers"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    with answering(window, "Cancel"):
        assert not getattr(window.files, command)()
    assert read_draft(path)["name"] == "Hers"


def test_saving_as_a_plan_that_someone_has_open_asks_first(window, path, monkeypatch):
    colleague_opens(path)
    window.files.new("batch")
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    with answering(window, "Cancel") as said:
        assert not window.files.save_as()
    assert "planner2" in said[0] and read_draft(path)["name"] == "Ours"

import subprocess
import sys
import time

import pytest

from lotsched.plan import read_draft, write_draft
from lotsched_app.files.recovery import orphans
from lotsched_app.system.folders import data_folder
from tests.app.driver import PATIENCE_SECONDS, answering, open_case, type_in, wait_until
from tests.support import case_draft

EDITS_AND_WAITS = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from lotsched_app.startup.application import start

window = start()
window.files.open(Path(sys.argv[1]))
window.view.plan.page.model.put("Edit", {(0, 1): "777"})
QApplication.exec()
"""


def copies():
    return list((data_folder() / "recovery").glob("*.lotsched"))


@pytest.fixture
def crashed(tmp_path):
    """A plan file whose window was killed after an edit."""
    path = tmp_path / "week.lotsched"
    write_draft(case_draft("wheel-week"), path)
    with subprocess.Popen([sys.executable, "-c", EDITS_AND_WAITS, str(path)]) as process:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not copies() and process.poll() is None and time.monotonic() < deadline:
            time.sleep(0.05)
        offered_while_alive = list(orphans())
        process.kill()
    assert copies() and not offered_while_alive
    return path


def test_a_killed_process_leaves_a_recoverable_plan(window, crashed):
    with answering(window, "Later"):
        assert not window.files.offer_recovery()
    with answering(window, "Recover") as said:
        assert window.files.offer_recovery()
    document = window.document
    assert "week" in said[0] and document.path == crashed and document.modified
    assert read_draft(crashed)["products"][0]["rate"] != 777 == document.draft["products"][0]["rate"]
    assert copies(), "the copy stays until the plan is saved"
    assert window.files.save()
    assert read_draft(crashed)["products"][0]["rate"] == 777 and not copies()


def test_a_copy_without_its_notes_can_be_discarded(window):
    (data_folder() / "recovery").mkdir()
    write_draft(case_draft("wheel-week"), data_folder() / "recovery" / "lost.lotsched")
    with answering(window, "Discard the copy"):
        assert not window.files.offer_recovery()
    assert not list((data_folder() / "recovery").iterdir())


@pytest.mark.parametrize("ending", ["undo", "close"])
def test_the_copy_goes_when_there_is_nothing_left_to_recover(window, ending):
    document = open_case(window, "wheel-week")
    type_in(window, "products", 0, "rate", "777")
    window.files.recovery.keep()
    wait_until(copies)
    if ending == "undo":
        document.undo_stack.undo()
        window.files.recovery.keep()
    else:
        with answering(window, "Don't save"):
            window.close()
    assert not copies()


def test_closing_a_recovered_plan_leaves_nothing_to_save(window):
    (data_folder() / "recovery").mkdir()
    write_draft(case_draft("wheel-week"), data_folder() / "recovery" / "lost.lotsched")
    with answering(window, "Recover", "Don't save"):
        assert window.files.offer_recovery() and window.files.close()
    assert not window.document.modified

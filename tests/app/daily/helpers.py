from PySide6.QtWidgets import QApplication

from lotsched import audit, make_plan
from lotsched_app.system import background
from tests.app.driver import pause, settle, wait_until
from tests.plans import BAKERY_RUNS, bakery


def open_draft(window, draft, runs=()):
    schedule = {"schedule": {"runs": [run.to_dict() for run in runs]}} if runs else {}
    window.document.load(draft | {"format": 2} | schedule)
    settle(window)
    return window.document


def open_bakery(window, **sections):
    return open_draft(window, bakery(**sections), BAKERY_RUNS)


def dialog_of(action):
    assert action.isEnabled()
    action.trigger()
    pause()
    return QApplication.activeModalWidget()


def rest(window):
    """Waits for the solve, and for what is tried in the background after it."""
    wait_until(lambda: not window.document.solving and not background.is_busy())
    window.activateWindow()
    pause()


def shown_rows(table):
    cells = table.cells
    return [[field.text(row) for field in cells.fields] for row in cells.rows]


def as_saved(document):
    """The audit of what the plan's file would hold."""
    return audit(make_plan(document.contents()))

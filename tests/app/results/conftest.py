import pytest
import shiboken6
from PySide6.QtWidgets import QFileDialog

from tests.app.results.desk import Desk


@pytest.fixture
def target(tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "plan"), ""))
    return tmp_path / "plan.pdf"


@pytest.fixture
def open_plan(qtbot):
    """Shows a draft in the results panel alone. One without a schedule is solved first, unless told otherwise."""
    desks = []

    def open_draft(draft, *, solved=True):
        desks.append(desk := Desk(draft, solved))
        with qtbot.waitActive(desk.panel):
            desk.panel.show()
            desk.panel.activateWindow()
        desk.settle()
        return desk

    yield open_draft
    for desk in desks:
        shiboken6.delete(desk.panel)

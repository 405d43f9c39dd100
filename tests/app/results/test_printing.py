import re
from pathlib import Path

import pytest
from PySide6.QtGui import QPageSize
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QApplication, QFileDialog

from lotsched_app.charts import pictures
from lotsched_app.results.printing.sheets import page_layout
from tests.schedule.editing.plans import bakery_draft
from tests.support import case_draft

A4 = page_layout(QPageSize(QPageSize.PageSizeId.A4))


def dialog_of(action):
    action.trigger()
    return QApplication.activeModalWidget()


def page_sizes(path):
    boxes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", Path(path).read_bytes())
    return [(round(float(width)), round(float(height))) for width, height in boxes]


@pytest.mark.parametrize(("paper", "size"), [("A4", (842, 595)), ("Letter", (792, 612))])
def test_a_pdf_has_the_gantt_chart_and_a_list_for_each_machine_with_work(open_plan, target, paper, size):
    desk = open_plan(bakery_draft())
    dialog = dialog_of(desk.actions.pdf_action)
    dialog.paper.setCurrentText(paper)
    headings = [sheet.heading for sheet in dialog.sheets(A4)]
    dialog.accept()
    assert headings == ["Schedule, hour 0 to hour 80", "Work list: Mixer", "Work list: Oven A"]
    assert page_sizes(target) == [size] * 3
    assert dialog_of(desk.actions.pdf_action).paper.currentText() == paper


def test_a_long_schedule_is_cut_into_pages_that_follow_each_other(open_plan):
    desk = open_plan(case_draft("wheel-week", horizon_hours=1680))
    headings = [sheet.heading for sheet in dialog_of(desk.actions.pdf_action).sheets(A4)]
    spans = [re.findall(r"hour ([\d,.]+)", heading) for heading in headings if heading.startswith("Schedule")]
    assert len(spans) > 1
    assert [first for first, _ in spans] + ["1,680"] == ["0"] + [last for _, last in spans]
    assert headings[-1] == "Work list: Machine (continued)"


def test_one_machine_and_the_time_in_view_can_be_printed_alone(open_plan):
    desk = open_plan(bakery_draft())
    desk.gantt.show_time(12, 30)
    dialog = dialog_of(desk.actions.pdf_action)
    dialog.time.setCurrentText("As in view in the Gantt chart")
    assert [sheet.heading for sheet in dialog.sheets(A4)] == ["Schedule, hour 12 to hour 30", "Work list: Oven A"]
    dialog.machine.setCurrentText("Mixer")
    dialog.gantt.setChecked(False)
    dialog.accept()
    assert "nothing to print" in dialog.problem.text()


def test_printing_sends_the_pages_that_were_asked_for(open_plan, tmp_path, monkeypatch):
    def print_to_file(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        dialog.printer().setFromTo(2, 3)
        return True

    monkeypatch.setattr(QPrintDialog, "exec", print_to_file)
    dialog_of(open_plan(bakery_draft()).actions.print_action).accept()
    assert len(page_sizes(tmp_path / "printed.pdf")) == 2


def test_a_protected_file_is_left_whole_and_the_planner_is_told(open_plan, target, monkeypatch):
    target.write_text("old")
    target.chmod(0o444)
    told = []
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(target), ""))
    monkeypatch.setattr(pictures, "tell", lambda _, headline, text: told.append(text))
    dialog_of(open_plan(bakery_draft()).actions.pdf_action).accept()
    assert target.read_text() == "old"
    assert "read-only" in told[0]

import pytest
from PySide6.QtCore import QDate, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from lotsched_app.charts.hover import run_details
from tests.app.daily.helpers import dialog_of, open_bakery, rest, shown_rows
from tests.app.driver import answering, notice, open_case, press, retype, settle, type_keys, wait_until
from tests.plans import WEEKDAYS


def reports(document):
    return {run.number: (run.made, run.finished) for run in document.result.runs if run.is_reported}


def cell(table, row, title):
    return table.cells.index(row, [field.title for field in table.cells.fields].index(title))


def test_quantities_are_typed_down_the_runs_tab_and_a_run_is_ticked_as_finished(window):
    document, results = open_bakery(window), window.view.results
    window.daily.enter_progress.trigger()
    table = results.tabs.runs.table
    table.setFocus()
    table.setCurrentIndex(cell(table, 0, "Made"))
    type_keys("44\n")
    settle(window)
    QTest.qWait(1)
    type_keys("5\n")
    QTest.qWait(1)
    table.setCurrentIndex(cell(table, 0, "Finished"))
    QTest.keyClick(table, Qt.Key.Key_Space)
    assert reports(document) == {1: (44, True), 2: (5, False)} and not document.edited_by_hand
    gantt = results.charts.gantt
    assert gantt.bars.done.x.tolist() == [7, 8.5] and gantt.marks.now == (8.5, "Reported")
    assert "Under way: 5 of 20 made" in run_details(gantt.bars, 1) and not gantt.grab().isNull()
    assert not table.cells.setData(cell(table, 2, "Made"), "-3") and 3 not in reports(document)
    assert table.cells.setData(cell(table, 1, "Made"), "") and reports(document) == {1: (44, True)}


def test_progress_is_reported_on_a_bar(window):
    document, results = open_bakery(window), window.view.results
    results.selection.select_runs([1])
    dialog = dialog_of(window.daily.report)
    retype(dialog.made, "-1\n")
    assert "cannot have been made" in dialog.problem.text()
    dialog.is_finished.setChecked(True)
    retype(dialog.made, "18\n")
    assert reports(document) == {2: (18, True)} and document.undo_stack.undoText() == "Report on run 2"


def test_a_filled_in_work_list_is_imported_whole_or_not_at_all(window, tmp_path, monkeypatch):
    document, path = open_bakery(window), tmp_path / "list.csv"
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    path.write_text("Run,Product,Made,Finished\n1,Dough,40,yes\n9,Bread,5,\n")
    with answering(window, "OK") as texts:
        window.daily.import_reports.trigger()
    assert "There is no run 9" in texts[0] and not reports(document)
    path.write_text("Run,Product,Made,Finished\n1,Dough,40,yes\n2,Bread,5,\n")
    window.daily.import_reports.trigger()
    assert reports(document) == {1: (40, True), 2: (5, False)} and document.undo_stack.count() == 1


@pytest.mark.parametrize(
    ("clock", "made", "start"),
    [
        ("2027-03-02T08:20", None, "2027-03-02T09:15"),  # now, in Berlin
        ("2027-03-02T18:00", None, "2027-03-03T06:00"),
        ("2020-01-01", None, "2027-03-02T06:00"),  # with no clock to go by, the next morning
        ("2030-01-01", 10, "2027-03-03T06:00"),  # or the one after the last report
    ],
)
def test_rolling_forward_suggests_a_time_and_is_one_undo_step_in_the_same_file(window, set_clock, clock, made, start):
    document = open_bakery(window, calendar=WEEKDAYS)
    set_clock(clock)
    window.view.results.edits.report(1, made, False)
    before = document.contents()
    dialog_of(window.daily.roll).accept()
    rest(window)
    assert document.draft["calendar"]["start"] == start and document.draft["name"] == "Bakery"
    assert document.result.runs[-1].number == 4
    press("Ctrl+Z")
    assert document.contents() == before


def test_the_roll_previews_the_new_stock_and_refuses_a_date_outside_the_plan(window):
    open_bakery(window, calendar=WEEKDAYS)
    dialog = dialog_of(window.daily.roll)
    dialog.moment.setDate(QDate(2027, 3, 3))
    wait_for_typing(dialog)
    assert shown_rows(dialog.table)[1] == ["Bread", "5", "20", "25", "0"]
    dialog.moment.setDate(QDate(2027, 2, 1))
    dialog.accept()
    assert dialog.isVisible() and dialog.next_plan is None and not dialog.confirm.isEnabled() and dialog.notes.text()
    dialog.reject()


def wait_for_typing(dialog):
    shown = dialog.next_plan
    wait_until(lambda: dialog.next_plan is not shown)


def test_a_plan_can_be_rolled_into_a_new_unsaved_one(window):
    document = open_case(window, "parallel-juice-30000")
    dialog = dialog_of(window.daily.roll)
    dialog.moment.setValue(100)
    dialog.as_new_plan.setChecked(True)
    dialog.accept()
    settle(window)
    assert document.title.endswith("(next)") and document.path is None and document.modified
    assert document.plan.orders[0].due == 50 and document.plan.products[0].opening_stock > 0


def test_a_plan_that_lies_behind_the_clock_asks_to_be_rolled(window, set_clock):
    set_clock("2027-03-03T07:00")
    open_bakery(window, calendar=WEEKDAYS)
    assert window.view.results.charts.gantt.marks.now == (18, "Now")
    assert notice(window).button == "Roll forward…"
    dialog_of(window.daily.roll).accept()
    assert notice(window).button == "Update"

import csv

from PySide6.QtWidgets import QFileDialog

from lotsched_app.results.printing import paper_table
from lotsched_app.results.printing.dialog import PrintDialog
from tests.app.daily.helpers import dialog_of, open_bakery, open_draft, rest, shown_rows
from tests.app.driver import attend_to, notice, press, type_in, type_setting
from tests.plans import BAKERY_RUNS, bakery
from tests.schedule.one_line import line, lot

RUNS = (lot(20, 50), lot(50, 50))


def update_for_an_earlier_date(window):
    """The second lot cannot join the first, so it must end at hour 40."""
    draft = line([(20, 50), (50, 50)], {"holding_cost": 0.1}, {"setup_cost": 10, "min_lot": 50, "max_lot": 50})
    document = open_draft(window, draft, RUNS)
    type_in(window, "orders", 1, "due", "40")
    assert notice(window).button == "Update"
    press("F5")
    rest(window)
    return document


def test_the_main_button_is_update_once_there_is_a_schedule(window):
    commands = window.commands
    open_draft(window, bakery())
    assert commands.solve.iconText() == "Solve" and not commands.solve_afresh.isVisible()
    press("F5")
    rest(window)
    assert commands.solve.iconText() == "Update" and commands.solve_afresh.isVisible()
    assert window.document.changes is None


def test_update_with_nothing_changed_changes_nothing(window):
    document = open_bakery(window)
    press("F5")
    rest(window)
    assert document.result.runs == BAKERY_RUNS and not document.modified and not document.undo_stack.count()


def test_update_lists_and_marks_what_it_changed_and_undo_takes_only_that_back(window):
    document = update_for_an_earlier_date(window)
    daily, results = window.daily, window.view.results
    attend_to(window, "What changed")
    assert document.result.runs == (RUNS[0], lot(40, 50)) and results.tabs.currentWidget() is daily.changes_page
    assert shown_rows(daily.changes_page.table) == [["Moved", "Run 2", "A", "Line · hour 35 · 50", "hour 45"]]
    gantt = results.charts.gantt
    assert gantt.marks.changed == (1,) and not gantt.marks.old_places
    daily.changes_page.table.selectRow(0)
    assert results.selection.runs == [1] and gantt.marks.old_places == ((RUNS[1], 1),)
    results.selection.select_runs([])
    daily.old_places.trigger()
    assert gantt.marks.old_places == ((RUNS[1], 1),) and not gantt.grab().isNull()
    press("Ctrl+Z")
    assert document.result.runs == RUNS and document.plan.orders[1].due == 40
    assert daily.changes_page.title() is None and not gantt.marks.changed
    press("Ctrl+Y")
    assert daily.changes_page.title() == "Changes (1)" and gantt.marks.changed == (1,)


def test_an_edit_after_an_update_waits_for_the_next_one(window):
    document = update_for_an_earlier_date(window)
    type_in(window, "orders", 1, "quantity", "35")
    assert document.out_of_date and not document.solving and document.changes is None


def test_orders_are_compared_with_the_schedule_from_before_the_edits(window):
    document = open_bakery(window)
    type_in(window, "orders", 0, "quantity", "200")
    press("F5")
    rest(window)
    assert [change.order.reference for change in document.changes.became_late][:1] == ["A"]
    attend_to(window, "What changed")
    assert shown_rows(window.daily.changes_page.table)[0][:3] == ["Now late", "A", "Bread"]


def test_the_list_of_changes_is_exported_and_printed(window, tmp_path, monkeypatch):
    update_for_an_earlier_date(window)
    daily, target = window.daily, tmp_path / "changes.csv"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(target), ""))
    daily.export_changes.trigger()
    rows = list(csv.reader(target.read_text(encoding="utf-8-sig").splitlines()))
    assert [row[:3] for row in rows] == [["Change", "Run", "Product"], ["Moved", "2", "A"]]
    dialog = dialog_of(daily.print_changes)
    assert isinstance(dialog, PrintDialog) and dialog.pages.text() == "1 page"
    dialog.reject()
    written, write = [], paper_table.write
    monkeypatch.setattr(paper_table, "write", lambda *arguments: (written.append(arguments[2]), write(*arguments)))
    dialog_of(window.result_actions.pdf_action).accept()
    assert "Moved|Run 2|A|Line · hour 35 · 50|Before: hour 45" in "|".join(filter(None, written))


def test_a_fresh_plan_that_saves_much_is_offered_and_can_be_taken(window):
    draft = line([(30, 50), (40, 50), (50, 50)], {"holding_cost": 0.001}, {"setup_cost": 100})
    runs = (lot(30, 50), lot(40, 50), lot(50, 50))
    document = open_draft(window, draft, runs)
    press("F5")
    rest(window)
    assert document.result.runs == runs
    # Two setups less, and 2.25 more for holding the stock.
    assert notice(window).text == "A fresh plan would save 197.75 (65.8 %), but it would change 3 of the 3 runs."
    window.view.notices.button.click()
    assert len(document.result.runs) == 1 and len(document.changes.runs) == 3 and notice(window) is None
    press("Ctrl+Z")
    assert document.result.runs == runs


def test_a_fresh_plan_that_saves_little_is_not_mentioned(window):
    open_draft(window, line([(30, 50)], {"holding_cost": 0.001}, {"setup_cost": 100}), [lot(20, 50)])
    press("F5")
    rest(window)
    assert notice(window) is None


def test_planning_afresh_lists_its_changes_too(window):
    document = open_draft(window, line([(30, 50)], {"holding_cost": 1}), [lot(20, 50)])
    press("Ctrl+F5")
    rest(window)
    assert [(change.kind, change.after.end) for change in document.changes.runs] == [("moved", 30)]
    assert document.undo_stack.undoText() == "Plan afresh"


def test_the_due_buffer_is_a_setting(window):
    document = open_draft(window, line([(30, 50)], {"holding_cost": 1}), [lot(30, 50)])
    form = window.view.plan.settings
    press("Ctrl+1")
    form.more.click()
    assert form.boxes["due_buffer_hours"].isVisible()
    type_setting(window, "due_buffer_hours", "4")
    press("F5")
    rest(window)
    assert [run.end for run in document.result.runs] == [26]

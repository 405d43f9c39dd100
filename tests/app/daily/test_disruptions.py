from PySide6.QtCore import QTime

from tests.app.daily.helpers import as_saved, dialog_of, open_bakery, open_draft, rest, shown_rows
from tests.app.driver import attend_to, notice, press, retype, wait_until
from tests.plans import BAKERY_RUNS, WEEKDAYS
from tests.schedule.one_line import line, lot


def test_a_breakdown_is_entered_and_mended_in_one_undo_step(window, set_clock):
    document = open_bakery(window, calendar=WEEKDAYS)
    before = document.contents()
    set_clock("2027-03-04T08:10")  # 09:10 in Berlin, an hour into the rolls
    dialog = dialog_of(window.daily.machine_down)
    dialog.machine.setCurrentText("Oven")
    assert dialog.start.hour() == 27
    dialog.end.setTime(QTime(8, 0))
    dialog.accept()
    assert "Enter a later end" in dialog.problem.text() and document.contents() == before
    dialog.end.setTime(QTime(11, 0))
    dialog.accept()
    rest(window)
    assert [run.end for run in document.result.runs] == [7, 10, 25, 32] and not document.out_of_date
    assert [change.order.reference for change in document.changes.became_late] == ["B"]
    assert document.undo_stack.count() == 1
    press("Ctrl+Z")
    assert document.contents() == before


def test_a_rush_order_is_entered_and_made_in_one_undo_step(window):
    document = open_bakery(window)
    document.edit_schedule("By hand", document.result.schedule)
    dialog = dialog_of(window.daily.rush_order)
    retype(dialog.product.lineEdit(), "Bred")
    retype(dialog.quantity, "30")
    dialog.accept()
    assert 'Did you mean "Bread"?' in dialog.problem.text()
    dialog.product.setCurrentText("Bread")
    dialog.due.setValue(20)
    retype(dialog.reference, "Hotel\n")
    rest(window)
    assert document.draft["orders"][-1] == {"product": "Bread", "due": 20, "quantity": 30, "reference": "Hotel"}
    assert document.result.keeps_rules and window.view.results.charts.gantt.marks.new
    press("Ctrl+Z")
    assert len(document.plan.orders) == 2 and document.result.runs == BAKERY_RUNS and document.edited_by_hand


def test_a_promise_is_worked_out_and_one_click_adds_the_order_with_its_schedule(window):
    document = open_draft(window, line([(12, 100)]), [lot(12, 100)])
    dialog = dialog_of(window.daily.promise)
    retype(dialog.quantity, "many\n")
    assert "is not a number" in dialog.details.text()
    retype(dialog.quantity, "5000\n")
    wait_until(lambda: dialog.found)
    assert "cannot be promised" in dialog.answer.text() and not dialog.add.isEnabled()
    retype(dialog.quantity, "50")
    assert dialog.found is None
    retype(dialog.reference, "SO-9\n")
    wait_until(lambda: dialog.found)
    assert dialog.answer.text() == "50 of A can be complete by hour 17."
    assert "What limits it: Line is" in dialog.details.text()
    assert sorted(row[0] for row in shown_rows(dialog.table))[-1] == "New" and not document.modified
    dialog.add.click()
    assert document.draft["orders"][-1] == {"product": "A", "due": 17, "quantity": 50, "reference": "SO-9"}
    assert as_saved(document).keeps_rules and not document.out_of_date and document.changes
    assert document.undo_stack.count() == 1


def test_a_promise_counts_from_now(window, set_clock):
    document = open_draft(window, line([(40, 10)]) | {"calendar": WEEKDAYS}, [lot(40, 10)])
    set_clock("2027-03-02T05:00")
    dialog = dialog_of(window.daily.promise)
    retype(dialog.quantity, "50\n")
    wait_until(lambda: dialog.found)
    dialog.add.click()
    assert document.draft["orders"][-1]["due"] == "2027-03-02T12:00" and document.plan.settings.frozen_until == 8


def test_remedies_are_tried_after_a_solve_and_one_click_applies_the_best(window):
    document = open_draft(window, line([("2027-03-08", 520)]) | {"calendar": WEEKDAYS})
    press("F5")
    rest(window)
    press("F5")
    rest(window)
    page = window.daily.remedies_page
    assert page.title() == "Remedies (3)"
    attend_to(window, "Apply: A Saturday shift on Line on 6 Mar puts the late order on time.")
    assert document.draft["calendar"]["extra_shifts"][0]["date"] == "2027-03-06"
    assert as_saved(document).keeps_rules and not document.out_of_date and page.title() is None
    press("Ctrl+Z")
    assert "extra_shifts" not in document.draft["calendar"] and page.title() == "Remedies"


def test_an_edit_drops_the_remedies_that_are_being_tried(window):
    document = open_draft(window, line([(5, 100)]), [lot(11, 100)])
    daily = window.daily
    daily.remedies.trigger()
    assert window.view.results.tabs.currentWidget() is daily.remedies_page and daily.advisor.is_trying
    document.edit("Edit", {"orders": [{"product": "A", "due": 6, "quantity": 100}]})
    rest(window)
    assert daily.advisor.remedies is None and notice(window).button == "Update"

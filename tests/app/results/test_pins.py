from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lotsched.plan import Schedule
from lotsched.schedule import Proposal, judge
from tests.app.results.desk import LEFT
from tests.schedule.editing.plans import BAKERY_RUNS, DAY_SHIFT, bakery, bakery_draft, fillers_draft


def pinned(desk):
    return [row for row, run in enumerate(desk.runs) if run.pinned]


def test_the_menu_pins_a_run_and_the_key_unpins_it(open_plan):
    desk = open_plan(bakery_draft())
    desk.choose_from_menu(desk.point("Oven A", 32), "Pin run")
    assert pinned(desk) == [2]
    assert desk.document.contents()["schedule"]["runs"][2]["pinned"]
    assert not desk.document.edited_by_hand
    assert desk.undoes_to(BAKERY_RUNS)
    desk.press(Qt.Key.Key_P)
    assert pinned(desk) == []


def test_the_table_pins_with_a_tick_and_all_can_be_unpinned(open_plan):
    desk = open_plan(bakery_draft())
    table = desk.table("runs")
    for row in (0, 3):
        cell = table.visualRect(table.indexAt(desk.cell_point(table, row, "Pinned")))
        QTest.mouseClick(table.viewport(), LEFT, pos=QPoint(cell.left() + 9, cell.center().y()))
    assert pinned(desk) == [0, 3]
    desk.actions.unpin_all.trigger()
    assert pinned(desk) == []


def test_a_proof_that_rests_on_a_pin_goes_with_it(open_plan):
    for was_pinned, verdict in ((False, "proved best"), (True, "keeps every rule")):
        runs = tuple(run._replace(pinned=was_pinned and row == 2) for row, run in enumerate(BAKERY_RUNS))
        schedule = judge(bakery(), Proposal(Schedule(runs), 426, setup_hours_bound=7)).to_saved().to_dict()
        desk = open_plan(bakery_draft(schedule=schedule))
        desk.panel.edits.pin([2], True)
        desk.panel.edits.pin([2], False)
        assert desk.figures["Cost"][1] == verdict


def test_freezing_from_the_menu_keeps_the_schedule_up_to_date_and_can_be_undone(open_plan):
    desk = open_plan(bakery_draft())
    desk.choose_from_menu(desk.point("Oven B", 26), "Freeze before here")
    assert (desk.document.plan.settings.frozen_until, desk.gantt.bars.frozen_x) == (26, 26)
    assert not desk.document.out_of_date
    desk.document.undo_stack.undo()
    assert desk.gantt.bars.frozen_x is None


def test_with_a_calendar_the_freeze_is_typed_and_kept_as_a_date(open_plan):
    desk = open_plan(bakery_draft(calendar=DAY_SHIFT))
    desk.actions.freeze.trigger()
    dialog = QApplication.activeModalWidget()
    dialog.until.setText("2031-01-01")
    dialog.accept()
    assert "outside the plan" in dialog.problem.text()
    dialog.until.setText("2027-03-03")
    dialog.accept()
    assert desk.document.draft["settings"]["frozen_until"] == "2027-03-03T06:00"
    desk.actions.unfreeze.trigger()
    assert "frozen_until" not in desk.document.draft["settings"]


def test_only_a_batch_plan_has_pins(open_plan):
    desk = open_plan(fillers_draft())
    desk.click("Fast", 15)
    assert desk.actions.delete.isEnabled()
    assert not (desk.actions.pin.isEnabled() or desk.actions.freeze.isEnabled())


def test_a_file_that_was_edited_outside_shows_no_proof(open_plan):
    schedule = judge(bakery(), Proposal(Schedule(BAKERY_RUNS), 426, setup_hours_bound=7)).to_saved().to_dict()
    draft = bakery_draft(schedule=schedule)
    assert open_plan(draft).figures["Cost"][1] == "proved best"
    longer = draft | {"settings": {"horizon_hours": draft["settings"]["horizon_hours"] + 1}}
    assert open_plan(longer).figures["Cost"][1] == "keeps every rule"


def test_a_run_with_a_report_can_be_neither_dragged_nor_deleted(open_plan):
    desk = open_plan(bakery_draft())
    desk.panel.edits.report(2, 10, False)
    reported = desk.runs
    desk.drag(desk.point("Oven A", 32), desk.point("Oven A", 38))
    desk.selection.select_runs([2])
    desk.press(Qt.Key.Key_Delete)
    assert desk.runs == reported
    assert [flash.split(".")[0] for flash in desk.flashes] == [
        "Run 3 is under way, so it stays where it is",
        "Run 3 has a report from the floor",
    ]

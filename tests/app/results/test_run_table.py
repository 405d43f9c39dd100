import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from lotsched.plan import Run, Schedule
from lotsched.schedule import audit
from lotsched.sheets.result_tables import runs_listing
from tests.app.results.desk import LEFT
from tests.schedule.editing.plans import BAKERY_RUNS, DAY_SHIFT, bakery_draft, fillers_draft, renamed


@pytest.mark.parametrize(
    ("title", "text", "run"),
    [
        ("Start", "45", Run("Oven A", "Bread", 44, 45, 49, 40)),
        ("Setup start", "45", Run("Oven A", "Bread", 45, 46, 50, 40)),
        ("End", "55.5", Run("Oven A", "Bread", 49, 50, 55.5, 55)),
        ("Quantity", "70", Run("Oven A", "Bread", 49, 50, 57, 70)),
        ("Machine", "Oven B", Run("Oven B", "Bread", 48, 50, 58, 40)),
        ("Product", "Rolls", Run("Oven A", "Rolls", 49, 50, 54, 40)),
    ],
)
def test_typing_changes_a_run(open_plan, title, text, run):
    desk = open_plan(bakery_draft())
    desk.type_in_run(4, title, text)
    assert desk.runs[4] == run
    assert desk.undoes_to(BAKERY_RUNS)


def test_with_a_calendar_times_are_typed_as_dates(open_plan):
    desk = open_plan(bakery_draft(calendar=DAY_SHIFT))
    desk.type_in_run(4, "Start", "8 March 2027 09:30")
    assert desk.runs[4].start == 43.5


def test_another_load_keeps_the_times(open_plan):
    desk = open_plan(fillers_draft())
    desk.type_in_run(1, "Load", "25 %")
    assert desk.runs[1] == Run("Slow", "Juice", 20, 20, 30, 125, 0.25)


@pytest.mark.parametrize(
    ("title", "text", "words"),
    [("Quantity", "lots", "is not a number"), ("End", "12", "must end after"), ("Start", "noon", "is not a time")],
)
def test_what_cannot_be_used_is_explained_and_changes_nothing(open_plan, title, text, words):
    desk = open_plan(bakery_draft())
    desk.type_in_run(4, title, text)
    assert words in desk.flashes[0]
    assert desk.document.undo_stack.count() == 0


def test_entering_a_rounded_time_unchanged_leaves_the_run_alone(open_plan):
    schedule = bakery_draft()["schedule"]
    schedule["runs"][4] |= {"setup_start": 49.001, "start": 50.001, "end": 54.001}
    desk = open_plan(bakery_draft(calendar=DAY_SHIFT, schedule=schedule))
    desk.type_in_run(4, "Start", "2027-03-09 08:00")
    assert desk.document.undo_stack.count() == 0


def test_a_new_result_closes_an_open_editor_without_entering_it(open_plan):
    desk = open_plan(bakery_draft())
    table = desk.table("runs")
    QTest.mouseClick(table.viewport(), LEFT, pos=desk.cell_point(table, 4, "Quantity"))
    QTest.keyClick(table, Qt.Key.Key_7)
    assert table.indexWidget(table.currentIndex()).text() == "7"
    desk.document.take_result(audit(desk.document.plan, Schedule(BAKERY_RUNS[::-1])))
    desk.settle()
    assert table.state() != table.State.EditingState
    assert desk.runs == BAKERY_RUNS[::-1]


def test_clock_times_equal_those_of_the_export_across_a_clock_change(open_plan):
    nights = [{"days": ["fri", "sat", "sun", "mon"], "start": "22:00", "end": "06:00"}]
    schedule = bakery_draft()["schedule"]
    schedule["runs"][1] |= {"setup_start": 10.8763, "start": 11.8763, "end": 15}
    calendar = {**DAY_SHIFT, "start": "2027-03-26T22:00", "shifts": nights}
    desk = open_plan(bakery_draft(calendar=calendar, schedule=schedule))
    exported = runs_listing(desk.document.result).rows
    for column, title in enumerate(("Setup start", "Start", "End"), 2):
        assert desk.column("runs", title) == [
            f"{row[column]:%a} {row[column].day} {row[column]:%b %H:%M}" for row in exported
        ]
    assert desk.column("runs", "End")[1] == "Sun 28 Mar 06:00"


def test_a_click_on_a_header_sorts_and_the_selection_stays_with_its_run(open_plan):
    desk = open_plan(bakery_draft())
    desk.click("Oven A", 32)
    table = desk.table("runs")
    header = table.horizontalHeader()
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(2) + 20, 8))
    assert desk.column("runs", "Product") == ["Bread", "Bread", "Dough", "Dough", "Rolls"]
    assert [index.row() for index in table.selectionModel().selectedRows()] == [4]
    assert desk.selection.runs == [2]


def test_finding_filters_the_tables_and_lights_up_the_runs(open_plan):
    desk = open_plan(bakery_draft())
    QTest.keyClicks(desk.tabs.search, "roll")
    assert desk.column("runs", "Product") == desk.column("orders", "Product") == ["Rolls"]
    assert list(desk.gantt.emphasis.related) == [2]
    desk.tabs.search.setText("a-3")
    assert desk.table("runs").cells.rows == [3, 4]


def test_selected_rows_copy_as_a_block_in_which_names_stay_text(open_plan):
    desk = open_plan(renamed("Rolls", "=1+1"))
    desk.click("Oven A", 32)
    QTest.keyClick(desk.table("runs"), Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    cells = QGuiApplication.clipboard().text().splitlines()[1].split("\t")
    assert cells[:9] == ["3", "Oven A", "'=1+1", "40", "30", "34", "", "", "27"]

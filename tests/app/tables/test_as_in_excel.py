import pytest

from lotsched.plan import units_of
from lotsched.plan.columns import Column, Unit
from lotsched_app.model.cell_text import CellText
from tests.app.driver import open_case, page_of, press, type_setting
from tests.schedule.editing.plans import DAY_SHIFT, bakery_draft


@pytest.mark.parametrize(
    ("hours", "text"), [(1 / 3, "20 min"), (0.333333, "20 min"), (4 / 3, "1 h 20 min"), (0.25, "0.25"), (0.34, "0.34")]
)
def test_hours_with_endless_decimals_show_as_minutes_that_can_be_typed_back(hours, text):
    cells, column = CellText(units_of({})), Column("Setup", "", unit=Unit.SETUP_HOURS)
    assert cells.shown(hours, column) == cells.editable(hours, column) == text
    assert cells.value(text, column) == pytest.approx(hours, abs=1e-6)


def test_plan_for_takes_a_date_or_a_time(window):
    document = window.document
    document.load(bakery_draft(calendar=DAY_SHIFT))
    for typed, hours in (("2027-03-19", 120), ("15 Mar 2027 10:00", 84), ("3 weeks", 120), ("96", 96)):
        type_setting(window, "horizon_hours", typed)
        assert document.plan.settings.horizon_hours == hours
    type_setting(window, "horizon_hours", "2020-01-01")
    assert document.problems[0].place.column == "horizon_hours"


def test_ctrl_shift_and_an_arrow_select_to_the_edge(window):
    open_case(window, "wheel-bomberger-common-cycle")
    sheet = page_of(window, "products").sheet
    sheet.select(2, 1)
    press("Ctrl+Shift+Down")
    assert sheet.selected() == (list(range(2, 10)), [1])
    press("Ctrl+Shift+Right")
    assert sheet.selected() == (list(range(2, 10)), sheet.shown_columns()[1:])
    press("Ctrl+Shift+Up")
    assert sheet.selected()[0] == [0, 1, 2]
    press("Ctrl+Down")
    assert sheet.selected()[0] == [9]

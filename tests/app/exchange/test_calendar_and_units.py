import pytest

from lotsched.plan.columns import Unit
from lotsched_app.exchange.shift_rows import PRESETS
from tests.app.driver import settle
from tests.sheets.support import order, plant, wheel


def calendar_of(window, draft):
    window.document.load(draft)
    window.exchange.calendar_action.trigger()
    return window.exchange.dialog


def take_preset(dialog, index):
    dialog.preset.setCurrentIndex(index)
    dialog.preset.activated.emit(index)


@pytest.mark.parametrize(("index", "hours"), list(enumerate([40, 80, 120, 168])))
def test_each_preset_gives_its_week_in_one_undo_step(window, index, hours):
    dialog = calendar_of(window, plant(calendar=None))
    take_preset(dialog, index)
    assert dialog.preset.currentText() == list(PRESETS)[index]
    dialog.confirm.click()
    assert window.document.plan.clock.hours_per_week == hours
    window.document.undo_stack.undo()
    assert window.document.draft == plant(calendar=None)


def test_shifts_and_holidays_are_taken_as_typed(window):
    dialog = calendar_of(window, plant())
    dialog.add_shift.click()
    dialog.shifts.rows[1].times["start"].setText("10 pm")
    dialog.shifts.rows[1].times["end"].setText("24")
    dialog.holidays.setPlainText("26.3.2027\tGood Friday\n\n2 Aug 2027 to 3 Aug 2027")
    dialog.confirm.click()
    calendar = window.document.draft["calendar"]
    assert calendar["shifts"][1] == {"days": ["sat"], "start": "22:00", "end": "24:00"}
    assert calendar["holidays"] == ["2027-03-26", "2027-08-02", "2027-08-03"]


def test_looking_at_the_calendar_changes_nothing(window):
    calendar_of(window, plant()).confirm.click()
    assert not window.document.modified


def test_a_broken_calendar_opens_and_is_mended_fault_by_fault(window):
    broken = {"start": 5, "timezone": "Mars", "shifts": [{"days": "mon", "start": "25:00"}], "holidays": [7]}
    dialog = calendar_of(window, plant(calendar=broken))
    mends = [
        ("Holidays", lambda: dialog.holidays.clear()),
        ("Starts", lambda: dialog.start.setText("2027-03-01")),
        ("Time zone", lambda: dialog.zone.setCurrentText("Asia/Tokyo")),
        ("Shift 1", lambda: take_preset(dialog, 0)),
    ]
    for place, mend in mends:
        assert dialog.summary.text().startswith(place)
        assert not dialog.confirm.isEnabled()
        mend()
    dialog.confirm.click()
    assert window.document.plan.clock.hours_per_week == 40


def test_without_the_calendar_dates_become_their_hours(window):
    dialog = calendar_of(window, plant(orders=[order("A-7", "2027-03-04", 5)]))
    dialog.in_use.click()
    dialog.confirm.click()
    assert window.document.draft == plant(calendar=None, orders=[order("A-7", 64, 5)])


@pytest.mark.parametrize(("keeps_shown", "per_hour"), [(True, 20), (False, 10)])
def test_weekly_demand_can_stay_the_same_in_a_shorter_week(window, keeps_shown, per_hour):
    dialog = calendar_of(window, wheel(display={"demand_per": "week"}))
    assert not dialog.keep_shown.isVisible()
    take_preset(dialog, 0)
    assert dialog.keep_shown.isVisible()
    dialog.keep_shown.setChecked(keeps_shown)
    dialog.confirm.click()
    settle(window)
    assert window.document.draft["products"][0]["demand_rate"] == per_hour


def test_units_change_what_is_shown_and_not_the_files_hours(window):
    window.document.load(wheel())
    window.exchange.units_action.trigger()
    dialog = window.exchange.dialog
    for name, text in (("currency", "zł"), ("setup_in", "Minutes"), ("demand_per", "Per week")):
        dialog.boxes[name].setCurrentText(text)
    dialog.accept()
    assert window.document.draft == wheel(display={"currency": "zł", "setup_in": "minutes", "demand_per": "week"})
    assert window.document.units.factor(Unit.DEMAND) == 80

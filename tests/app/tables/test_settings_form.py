from PySide6.QtWidgets import QApplication

from lotsched_app.solving.time_limit import time_limit
from tests.app.driver import open_case, press, settle, type_keys, type_setting

TYRES = "wheel-tyres-repeating"


def visible(form):
    return {name for name, box in form.boxes.items() if box.isVisible()}


def choose(box, label):
    box.list.setCurrentText(label)
    box.list.activated.emit(box.list.currentIndex())


def test_a_setting_shows_only_where_it_applies(window):
    document = open_case(window, TYRES, settings={})
    press("Ctrl+1")
    form = window.view.plan.settings
    assert visible(form) == {"cycle", "sequence", "runs_per_cycle", "horizon_hours"}
    type_setting(window, "horizon_hours", "2 weeks")
    assert document.draft["settings"] == {"horizon_hours": 336}
    choose(form.boxes["rollout"], "Backward from closing stock")
    assert visible(form) == {"sequence", "horizon_hours", "rollout", "cycles"}
    form.more.click()
    assert "max_stock_value" in visible(form) and "idle" not in visible(form)


def test_a_fixed_cycle_starts_from_the_current_one_and_can_be_typed(window):
    document = open_case(window, TYRES, settings={})
    shortest = document.result.cycle_hours
    choose(window.view.plan.settings.boxes["cycle"], "Fixed length")
    assert shortest <= document.draft["settings"]["cycle"] < shortest + 1
    type_setting(window, "cycle", "500")
    settle(window)
    assert document.result.cycle_hours == 500


def test_a_bad_setting_is_marked_and_solve_leads_to_it(window):
    document = open_case(window, TYRES)
    type_setting(window, "horizon_hours", "soon")
    editor = window.view.plan.settings.boxes["horizon_hours"].editor
    assert document.draft["settings"]["horizon_hours"] == "soon"
    assert editor.property("role") == "problem" and "is not a number" in editor.toolTip()
    window.view.plan.page.sheet.setFocus()
    press("F5")
    assert QApplication.focusWidget() is editor and not document.solving


def test_the_time_limit_is_asked_only_for_a_search_and_is_no_part_of_the_plan(window):
    open_case(window, "parallel-juice-30000")
    assert not window.view.plan.settings.time_limit.isVisible()
    document = open_case(window, "batch-table1")
    box = window.view.plan.settings.time_limit
    assert box.isVisible()
    choose(box, "2 minutes")
    assert time_limit() == 120 and not document.modified


def test_renaming_the_plan_leaves_its_schedule_current(window):
    document = open_case(window, TYRES)
    schedule = document.schedule
    window.view.plan.settings.name.setFocus()
    press("Ctrl+A")
    type_keys("<b>Mine\n")
    assert document.schedule is schedule and not document.solving and not document.out_of_date
    assert window.windowTitle().startswith("<b>Mine") and window.isWindowModified()

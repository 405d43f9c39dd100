"""Shifts by machine, extra shifts and capacity by shift in the calendar dialog."""

import pytest

from lotsched import Place
from tests.app.driver import tab_titles, tick_machines
from tests.app.exchange.test_calendar_and_units import calendar_of
from tests.app.plants import workshop_in_shifts
from tests.sheets.support import wheel


def patterns_of(window):
    return [row.get("shift_pattern") for row in window.document.draft["machines"]]


def test_another_change_keeps_all_three_lists_and_the_week_counts_the_machines_patterns(window):
    draft = workshop_in_shifts()
    dialog = calendar_of(window, draft)
    assert dialog.summary.text().startswith("80 working hours a week")
    dialog.holidays.setPlainText("26 Mar 2027")
    dialog.confirm.click()
    assert window.document.draft["calendar"] == draft["calendar"] | {"holidays": ["2027-03-26"]}
    assert window.document.draft["machines"] == draft["machines"]


def test_a_renamed_pattern_keeps_its_machines_in_one_undo_step(window):
    dialog = calendar_of(window, workshop_in_shifts())
    dialog.patterns.patterns[0].name.setText("Two shifts")
    dialog.confirm.click()
    assert (patterns_of(window), window.document.problems) == (["Two shifts", "Two shifts", None], ())
    window.document.undo_stack.undo()
    assert patterns_of(window) == ["Long", "Long", None]


def test_a_machine_leaves_its_pattern_for_the_one_that_it_is_ticked_in(window):
    dialog = calendar_of(window, workshop_in_shifts())
    dialog.patterns.add_button.click()
    assert 'No machine works "Pattern 1" yet' in dialog.summary.text()
    tick_machines(dialog.patterns.patterns[1].machines, "Saw")
    assert dialog.patterns.patterns[0].machines.chosen == ["Lathe"]
    dialog.patterns.patterns[0].remove.click()
    dialog.confirm.click()
    assert (patterns_of(window), window.document.problems) == (["Pattern 1", None, None], ())


def same_name(dialog):
    dialog.patterns.add_button.click()
    dialog.patterns.patterns[1].name.setText("Long")


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (same_name, 'Two patterns are called "Long"'),
        (lambda dialog: dialog.patterns.rows[0].remove.click(), 'The pattern "Long" has no shift'),
        (lambda dialog: dialog.patterns.patterns[0].name.clear(), "Shifts by machine, row 1"),
        (lambda dialog: dialog.pages["extra_shifts"].rows[0].day.setText("soon"), 'Extra shifts, row 1: "soon"'),
        (lambda dialog: dialog.pages["resource_shifts"].rows[0].capacity.setText("x"), 'Capacity by shift, row 1: "x"'),
        (
            lambda dialog: dialog.pages["resource_shifts"].rows[0].capacity.setText("3"),
            "Capacity by shift, row 1: 3 is",
        ),
    ],
)
def test_a_bad_row_is_named_and_blocks_ok(window, spoil, message):
    dialog = calendar_of(window, workshop_in_shifts())
    spoil(dialog)
    assert dialog.summary.text().startswith(message)
    assert not dialog.confirm.isEnabled()
    dialog.reject()


def test_a_problem_in_a_list_opens_the_dialog_there_and_can_be_mended(window):
    draft = workshop_in_shifts()
    draft["calendar"]["extra_shifts"][0]["machines"] = ["Saw", "Gone"]
    window.document.load(draft)
    assert window.document.problems[0].place == Place("extra_shifts", 0, "machines")
    window.document.go_to(window.document.problems[0].place)
    dialog = window.exchange.dialog
    tick_machines(dialog.tabs.currentWidget().rows[0].machines, "Gone")
    dialog.confirm.click()
    assert window.document.problems == ()


def test_without_the_calendar_an_overdue_order_stays_overdue_and_no_pattern_is_left(window):
    orders = [{"product": "Shaft", "due": "2027-02-25", "quantity": 5}]
    dialog = calendar_of(window, workshop_in_shifts(orders=orders))
    dialog.in_use.click()
    assert "are removed with the calendar" in dialog.summary.text()
    dialog.confirm.click()
    assert window.document.draft["orders"][0]["due"] == -16
    assert (patterns_of(window), window.document.problems) == ([None] * 3, ())


def test_a_wheel_has_extra_shifts_and_no_other_list(window):
    dialog = calendar_of(window, wheel())
    assert tab_titles(dialog.tabs.tabBar()) == ["Usual shifts", "Extra shifts"]
    dialog.pages["extra_shifts"].add_button.click()
    dialog.confirm.click()
    assert [extra.day.weekday() for extra in window.document.plan.calendar.extra_shifts] == [5]

"""A wheel laid over a horizon for the floor: the first setup in the plan, and whole lots of pieces."""

import pytest

from lotsched import make_plan, solve
from lotsched.plan import PlanError
from lotsched.plan.migration import migrated
from lotsched.schedule import audit
from tests.support import case_draft

CALENDAR = {"start": "2027-03-01T06:00"}
CASES = ["wheel-week", "wheel-tyres-balanced", "wheel-tyres-backward", "wheel-month-backward", "wheel-six-backward"]


def dated(name, unit=None, **settings):
    draft = migrated(case_draft(name)) | {"calendar": CALENDAR}
    draft["settings"] |= settings
    draft["products"] = [row | {"unit": unit} for row in draft["products"]]
    return draft


@pytest.mark.parametrize("name", [*CASES, "stock-month-from-stock"])
def test_with_a_calendar_the_first_setup_lies_in_the_plan_and_pieces_are_whole(name):
    measured, counted = (solve(make_plan(dated(name, unit))) for unit in ("kg", "Pcs."))
    for result in (measured, counted):
        assert result.keeps_rules
        assert 0 <= result.runs[0].setup_start + 1e-9 < result.runs[0].start
    assert all(
        quantity % 1 == 0 for quantity in (*(run.quantity for run in counted.runs), *counted.opening_stock.values())
    )
    assert counted.cost == pytest.approx(measured.cost, rel=0.03)


def test_a_format_1_wheel_with_a_calendar_keeps_its_result():
    plain = solve(make_plan(case_draft("wheel-week")))
    assert plain.runs[0].setup_start < 0
    assert solve(make_plan(case_draft("wheel-week") | {"calendar": CALENDAR})).runs == plain.runs


def test_the_audit_holds_the_first_setup_and_whole_pieces():
    schedule = solve(make_plan(case_draft("wheel-month-backward"))).schedule
    assert audit(make_plan(dated("wheel-month-backward", first_setup="before_start")), schedule).keeps_rules
    messages = str(audit(make_plan(dated("wheel-month-backward", "pcs")), schedule).findings)
    assert "before the plan does" in messages and "no whole number" in messages


def test_a_first_setup_that_fills_the_plan_is_refused_at_its_setting():
    with pytest.raises(PlanError, match="leaves no time"):
        solve(make_plan(dated("wheel-week", horizon_hours=0.01)))


def test_a_unit_of_pieces_makes_another_problem_and_other_units_do_not():
    prints = [make_plan(dated("wheel-week", unit)).fingerprint for unit in (None, "kg", "cases of 12")]
    assert prints[0] == prints[1] != prints[2]

import pytest

from lotsched import make_plan, solve
from lotsched.schedule import audit
from lotsched.schedule.editing import reordered_wheel
from tests.support import case, case_draft


def sequence(schedule):
    return [run.product for run in sorted(schedule.runs, key=lambda run: run.start)]


def test_a_run_dropped_at_the_end_runs_last_and_the_wheel_still_turns():
    result = solve(case("wheel-tyres-repeating"))
    first, *rest = sequence(result.schedule)
    schedule = reordered_wheel(result.plan, result.schedule, 0, result.cycle_hours)
    assert sequence(schedule) == [*rest, first]
    assert audit(result.plan, schedule).keeps_rules


def test_a_run_dropped_where_it_was_changes_nothing():
    result = solve(case("wheel-tyres-repeating"))
    assert reordered_wheel(result.plan, result.schedule, 1, result.runs[1].start) is None


def test_the_cycle_and_its_lots_grow_when_longer_changeovers_do_not_fit():
    products = [{"name": name, "rate": 10, "demand_rate": 2, "setup_hours": 1} for name in "ABC"]
    changeovers = [{"from": "A", "to": "C", "hours": 4}]
    result = solve(
        make_plan(case_draft("wheel-week", horizon_hours=None) | {"products": products, "changeovers": changeovers})
    )
    schedule = reordered_wheel(result.plan, result.schedule, 1, result.cycle_hours)
    growth = schedule.cycle_hours / result.cycle_hours
    assert growth == pytest.approx(6 / 3)
    assert schedule.runs[0].quantity == pytest.approx(growth * result.runs[0].quantity)
    assert audit(result.plan, schedule).keeps_rules

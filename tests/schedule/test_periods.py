import pytest
from pytest import approx

from lotsched import solve
from lotsched.plan.shop import shop_of
from lotsched.schedule import audit
from lotsched.schedule.periods import period_load, periods_of, projected_stock
from tests.schedule.editing.plans import DAY_SHIFT, bakery
from tests.support import case


def test_periods_follow_the_calendar_and_leave_out_days_off():
    plan = bakery(calendar=DAY_SHIFT | {"holidays": ["2027-03-02"]})
    days, weeks = periods_of(plan, 44, "day"), periods_of(plan, 44, "week")
    assert days.labels == ["Mon 1 Mar", "Wed 3 Mar", "Thu 4 Mar", "Fri 5 Mar", "Mon 8 Mar", "Tue 9 Mar"]
    assert days.edges.tolist() == [0, 8, 16, 24, 32, 40, 44]
    assert (weeks.labels, weeks.edges.tolist()) == (["Week 9, 1 Mar", "Week 10, 8 Mar"], [0, 32, 44])


def test_a_night_shift_counts_on_its_first_day():
    nights = DAY_SHIFT | {"shifts": [{"days": ["sun", "mon"], "start": "23:00", "end": "07:00"}]}
    days = periods_of(bakery(calendar=nights), 9, "day")
    assert (days.labels, days.edges.tolist()) == (["Sun 28 Feb", "Mon 1 Mar"], [0, 1, 9])


def test_a_shortage_shows_in_its_period_even_if_it_is_over_by_the_end():
    plan = bakery(orders=[{"product": "Bread", "due": due, "quantity": 40} for due in (10, 54)])
    levels = projected_stock(audit(plan).account.stocks["Bread"], periods_of(plan, 80, "day"))
    # The second lot arrives just as its order leaves, which is no shortage.
    assert (levels.closing.tolist(), levels.lowest.tolist()) == ([0, 0, 0, 0], [-40, 0, 0, 0])


def test_load_is_split_at_the_edges_and_leaves_out_downtime():
    plan = bakery()
    load = period_load(shop_of(plan), audit(plan).account, "Oven A", periods_of(plan, 80, "day"))
    assert [hours.tolist() for hours in load] == [[4, 4, 4, 0], [1, 3, 1, 0], [24, 24, 20, 8]]


@pytest.mark.parametrize("name", ["wheel-bomberger-common-cycle", "parallel-juice-30000"])
def test_the_periods_add_up_to_the_audits_hours(name):
    result = solve(case(name))
    account, periods = result.account, periods_of(result.plan, result.account.span, "day")
    for machine, use in account.machines.items():
        load = period_load(shop_of(result.plan), account, machine, periods)
        assert (load.running.sum(), load.setting_up.sum()) == approx((use.run_hours, use.setup_hours), abs=1e-6)

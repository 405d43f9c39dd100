"""The objective of batch plans: unmet demand, orders past the horizon, the rank and needless surplus."""

import pytest

from lotsched import Place, Schedule, audit, make_plan, solve
from lotsched.plan import Shop
from lotsched.schedule import Rank, account_for
from lotsched.schedule.pegging import Pegging
from lotsched.sheets.result_tables import orders_listing
from lotsched.studies.roll_forward import roll_forward
from tests.schedule.one_line import line, lot
from tests.support import case_draft


def account(draft, *runs):
    return account_for(make_plan(draft), Schedule(runs))


def with_user(draft):
    """B is made on another machine, from one A each."""
    draft["machines"].append({"name": "Packer"})
    draft["products"].append({"name": "B"})
    draft["routings"].append({"product": "B", "machine": "Packer", "rate": 10})
    return draft | {"components": [{"product": "B", "component": "A", "quantity": 1}]}


def draw(hour, quantity):
    return lot(hour + quantity / 10, quantity, "B", "Packer")


def test_unmet_demand_is_charged_for_another_horizon_and_not_held():
    draft = line([(90, 30)], {"late_cost": 2, "holding_cost": 1})
    costs = account(draft, lot(90, 10)).costs
    assert costs.late == pytest.approx(2 * 20 * (10 + 100))
    assert costs.holding == pytest.approx(5)
    assert account(line([(100, 30)], {"late_cost": 2})).cost == pytest.approx(2 * 30 * 100)


def test_the_last_stock_count_charges_unmet_demand_once():
    assert account(line([(100, 30)], {"late_cost": 2}, stock_count_hours=10)).cost == pytest.approx(2 * 30 * 10)


def test_an_order_past_the_horizon_is_left_out_with_a_note():
    plan = make_plan(line([(300, 70), (50, 20), (100, 10)]))
    result = audit(plan, Schedule((lot(60, 30),)))
    found = result.account
    assert found.orders == Shop(plan).due_orders == plan.orders[1:]
    assert [delivery.late_hours for delivery in found.deliveries] == pytest.approx([10, 0])
    assert (found.on_time_share, result.units_on_time) == pytest.approx((1 / 2, 1 / 3))
    assert [(finding.severity, finding.place) for finding in result.findings] == [
        ("error", Place("orders", 1, "due")),
        ("info", Place("orders", 0, "due")),
    ]
    assert Pegging(Shop(plan), result.runs).orders_of([0]) == {0, 1}
    assert [row[3] for row in orders_listing(plan, found).rows] == [20, 10]
    rolled = roll_forward(result, 70).draft["orders"]
    assert [(order["due"], order["quantity"]) for order in rolled] == [(230, 70), (30, 10)]


def test_a_parallel_plan_leaves_out_an_order_past_the_horizon():
    draft = case_draft("parallel-juice-four-orders")
    later = {**draft["orders"][0], "due": 2 * draft["settings"]["horizon_hours"]}
    plain, longer = solve(make_plan(draft)), solve(make_plan(draft | {"orders": [later, *draft["orders"]]}))
    assert (longer.status, longer.runs, longer.cost) == ("optimal", plain.runs, plain.cost)
    assert longer.details == plain.details


def test_the_rank_of_a_late_and_short_schedule():
    draft = line([(10, 20), (80, 40)], {"closing_stock": 5}, {"setup_cost": 7})
    lateness = (30 - 10) + (100 - 80) + 100 * 30 / 40
    assert account(draft, lot(30, 30)).rank == pytest.approx(Rank(0, lateness, 1, 7, 1))
    assert account(draft, lot(10, 20), lot(80, 43)).rank == pytest.approx(Rank(0, 0, 2 / 5, 14, 2))


def test_lateness_with_a_price_counts_only_as_cost():
    assert account(line([(10, 20)], {"late_cost": 1}), lot(30, 20)).rank == pytest.approx(Rank(0, 0, 0, 400, 1))


def test_violations_are_counted_beyond_those_that_are_listed():
    runs = [lot(3 * number, 10) for number in range(1, 31)]
    found = account(line([(100, 300)], routing={"max_lot": 5}), *runs, lot(99, 1, "Unknown"))
    assert found.rank.violations == 31 > len(found.findings)


@pytest.mark.parametrize(
    ("better", "worse"),
    [
        (Rank(0, 9, 9, 9, 9), Rank(1, 0, 0, 0, 0)),
        (Rank(0, 1, 9, 9, 9), Rank(0, 1.001, 0, 0, 0)),
        (Rank(0, 1 + 1e-7, 0, 9, 9), Rank(0, 1, 0.01, 0, 0)),
        (Rank(0, 0, 0, 100, 9), Rank(0, 0, 0, 100.001, 0)),
        (Rank(0, 0, 0, 1e6 + 1e-4, 1), Rank(0, 0, 0, 1e6, 2)),
    ],
)
def test_an_earlier_field_decides_unless_it_differs_only_by_rounding(better, worse):
    assert better.beats(worse) and not worse.beats(better) and not better.beats(better)


def test_a_margin_asks_for_a_larger_saving():
    assert not Rank(0, 0, 0, 99, 1).beats(Rank(0, 0, 0, 100, 1), margin=0.02)
    assert Rank(0, 0, 0, 97, 1).beats(Rank(0, 0, 0, 100, 1), margin=0.02)


def test_a_short_draw_is_a_violation_beside_late_orders():
    found = account(with_user(line([(5, 10)])), draw(20, 30), lot(50, 40))
    assert (found.rank.violations, found.rank.lateness) == (1, pytest.approx(45))
    assert any("A runs out at hour 20, and is 30 short" in finding.message for finding in found.findings)


def test_a_run_may_draw_what_is_there_while_an_order_waits():
    found = account(with_user(line([(5, 100)], {"opening_stock": 60})), draw(10, 50), lot(20, 40), lot(30, 50))
    assert found.rank.violations == 0
    assert found.deliveries[0].complete == pytest.approx(30)


def test_a_run_cannot_draw_what_has_left_with_an_order():
    found = account(with_user(line([(5, 60), (20, 10)], {"opening_stock": 60})), draw(10, 50), lot(40, 60))
    assert (found.rank.violations, found.late_orders) == (1, (1,))


@pytest.mark.parametrize(
    ("cells", "runs", "surplus"),
    [
        ({}, [lot(50, 45)], 0),
        ({}, [lot(50, 45.9)], 0),
        ({}, [lot(50, 60)], 15),
        ({}, [lot(30, 60), lot(70, 10)], 10),
        ({}, [lot(50, 60, pinned=True)], 0),
        ({}, [lot(30, 40), lot(50, 20, pinned=True)], 15),
        ({"frozen_until": 45}, [lot(50, 60)], 0),
        ({"product": {"safety_stock": 10}}, [lot(50, 60)], 5),
        ({"product": {"closing_stock": 12}}, [lot(50, 60)], 3),
        ({"product": {"closing_stock": 12, "transport_hours": 5}}, [lot(45, 45), lot(99, 20)], 8),
        ({"product": {"transport": "continuous"}}, [lot(52, 65)], 20),
        ({"routing": {"min_lot": 60}}, [lot(50, 60)], 0),
        ({"routing": {"min_lot": 50}}, [lot(50, 60)], 10),
        ({"routing": {"min_lot": 60}}, [lot(50, 60), lot(70, 60)], 60),
        ({"routing": {"lot_multiple": 20}}, [lot(50, 60)], 0),
        ({"routing": {"lot_multiple": 10}}, [lot(50, 60)], 10),
        ({"routing": {"lot_multiple": 0.5}}, [lot(50, 45.5)], 0.5),
        ({"routing": {"min_lot": 60}, "machine": {"keeps_setup": True}}, [lot(50, 45), lot(70, 15)], 0),
        ({"routing": {"min_lot": 50}, "machine": {"keeps_setup": True}}, [lot(50, 45), lot(70, 15)], 10),
    ],
)
def test_surplus_is_what_the_last_free_run_could_lose(cells, runs, surplus):
    found = account(line([(50, 45)], **cells), *runs)
    assert found.surplus == pytest.approx({"A": surplus} if surplus else {})
    assert found.keeps_rules
    assert sum("calls for" in finding.message for finding in found.findings) == bool(surplus)


def test_a_lot_that_an_order_needs_before_a_pinned_run_is_no_surplus():
    assert not account(line([(50, 45)]), lot(50, 45), lot(80, 60, pinned=True)).surplus

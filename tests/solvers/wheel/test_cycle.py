"""The cycle, its limits, and what is refused."""

import pytest
from pytest import approx

from lotsched import PlanError, solve
from lotsched.plan import Place
from tests.solvers.wheel.plans import errors_of, plan_of
from tests.support import case

# Shortest cycle 4 h; cheapest √(340 / 0.85) = 20 h.
FAST = {"demand_rate": 30, "setup_hours": 1, "setup_cost": 200, "holding_cost": 0.05, "unit_value": 2}
SLOW = {"demand_rate": 20, "setup_hours": 1, "setup_cost": 140, "holding_cost": 0.040625, "unit_value": 1}


def messages(result):
    return " ".join(finding.message for finding in result.findings)


@pytest.mark.parametrize(("cycle", "hours"), [("shortest", 4), ("lowest_cost", 20), (7.5, 7.5)])
def test_the_cycle_is_as_asked(cycle, hours):
    result = solve(plan_of([FAST, SLOW], cycle=cycle))
    assert (result.status, result.cycle_hours) == ("optimal", approx(hours))


def test_bombergers_common_cycle_costs_41_17_a_day():
    result = solve(case("wheel-bomberger-common-cycle"))
    assert 8 * result.cost / result.cycle_hours == approx(41.17, abs=0.005)


@pytest.mark.parametrize(
    ("cells", "settings", "hours", "place"),
    [
        ({"min_lot": 600}, {}, 30, Place("products", 1, "min_lot")),
        ({"max_lot": 200}, {}, 10, Place("products", 1, "max_lot")),
        ({"setup_hours": 19}, {}, 40, Place("products", 1, "setup_hours")),
        ({}, {"max_cycle_hours": 12}, 12, Place("settings", None, "max_cycle_hours")),
    ],
)
def test_the_limit_that_binds_is_named(cells, settings, hours, place):
    result = solve(plan_of([FAST, SLOW | cells], cycle="lowest_cost", **settings))
    assert result.cycle_hours == approx(hours)
    assert [finding.place for finding in result.findings] == [place]


@pytest.mark.parametrize("idle", ["even", "end", "lowest_peak"])
def test_a_cap_on_stock_value_shortens_the_cycle_just_enough(idle):
    result = solve(plan_of([FAST, SLOW], cycle="lowest_cost", idle=idle, max_stock_value=500))
    assert result.peak_stock_value == approx(500)
    assert "held down" in messages(result) and "cap on stock value" in messages(result)


def test_two_limits_that_conflict_are_both_named():
    result = solve(plan_of([FAST | {"min_lot": 900}, SLOW | {"max_lot": 200}]))
    assert result.status == "infeasible"
    assert "30 h for the minimum lot of P0" in messages(result) and "10 h for the largest lot of P1" in messages(result)


def test_a_fixed_cycle_with_no_room_for_the_setups_is_infeasible():
    result = solve(plan_of([FAST, SLOW], cycle=3))
    assert result.status == "infeasible"
    assert "at least 4 h for the setups" in errors_of(result)[0].message


def test_spare_time_is_spread_evenly_or_put_at_the_end():
    assert solve(plan_of([FAST, SLOW], cycle=20)).runs[1].start == approx(6 + 1 + 4)
    assert solve(plan_of([FAST, SLOW], cycle=20, idle="end")).runs[1].start == approx(6 + 1)


def test_changeovers_by_family_and_product_replace_the_setups():
    changeovers = [{"from": "Dark", "to": "Light", "hours": 5}, {"from": "P1", "to": "Dark", "hours": 0.5}]
    plan = plan_of([FAST | {"family": "Dark"}, SLOW | {"family": "Light"}], changeovers=changeovers)
    assert solve(plan).cycle_hours == approx(11)


def test_transport_time_and_safety_stock_add_to_the_opening_stock_and_a_lack_of_it_is_a_warning():
    result = solve(plan_of([FAST | {"transport_hours": 9, "safety_stock": 50, "opening_stock": 100}, SLOW]))
    assert result.opening_stock["P0"] == approx(9 * 30 + 50)
    assert "needs 320 of P0 at the start, and 100 are on hand" in messages(result)


@pytest.mark.parametrize(
    ("products", "settings", "column"),
    [
        ([{"demand_rate": 10}], {}, "cycle"),
        ([{"demand_rate": 10, "setup_cost": 5}], {"cycle": "lowest_cost"}, "cycle"),
        ([FAST, SLOW | {"demand_rate": 90}], {"horizon_hours": 50, "rollout": "backward"}, "cycles"),
    ],
)
def test_a_number_with_no_default_is_asked_for(products, settings, column):
    with pytest.raises(PlanError) as error:
        solve(plan_of(products, **settings))
    assert error.value.findings[0].place == Place("settings", None, column)


@pytest.mark.parametrize("rollout", ["balanced", "backward", "from_stock"])
def test_a_cycle_of_a_second_over_ten_years_is_refused(rollout):
    product = {"demand_rate": 50, "setup_hours": 1 / 7200}
    with pytest.raises(PlanError, match="over the limit of 500,000"):
        solve(plan_of([product], horizon_hours=87_600, rollout=rollout))


def test_a_product_with_no_demand_is_left_out():
    result = solve(plan_of([FAST, {"setup_hours": 9}, SLOW]))
    assert [run.product for run in result.runs] == ["P0", "P2"]
    assert "lack of demand: P1" in messages(result)


def test_too_many_backward_cycles_are_told_with_the_most_that_fit():
    result = solve(case("wheel-tyres-backward", cycles=40))
    most = int(errors_of(result)[0].message.split("Plan ")[1].split()[0])
    assert result.status == "infeasible"
    assert solve(case("wheel-tyres-backward", cycles=most)).keeps_rules
    assert not solve(case("wheel-tyres-backward", cycles=most + 1)).keeps_rules


def test_the_details_give_the_curve_its_limits_and_each_products_lot():
    details = solve(plan_of([FAST, SLOW | {"max_lot": 900}], cycle="lowest_cost")).details
    assert details.curve_cost == approx([340 / hours + 0.85 * hours for hours in details.curve_hours])
    assert [(limit.hours, limit.is_least) for limit in details.limits] == [(approx(4), True), (approx(45), False)]
    assert [(p.name, p.runs_per_cycle, p.lot, p.cover_days) for p in details.products] == [
        ("P0", 1, approx(600), approx(20 / 24)),
        ("P1", 1, approx(400), approx(20 / 24)),
    ]


def test_nearby_cycles_give_whole_lots_or_whole_days_at_the_cost_stated():
    products = [FAST | {"lot_multiple": 90}, SLOW | {"lot_multiple": 30}]
    nearby = solve(plan_of(products, cycle="lowest_cost")).details.nearby
    assert [(cycle.hours, cycle.kind) for cycle in nearby] == [(18, "lots"), (21, "lots"), (24, "days")]
    for cycle in nearby:
        assert solve(plan_of(products, cycle=cycle.hours)).cost == approx(cycle.cost_per_hour * cycle.hours)

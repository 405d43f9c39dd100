"""The search returns the best schedule by the published ranking: lateness, then cost, then setup hours."""

from itertools import permutations
from random import Random

import pytest

from lotsched import make_plan, solve
from tests.solvers.batch.plans import line_draft, lots, solved
from tests.support import case


def test_an_order_due_at_the_horizon_is_made():
    result = solved(line_draft([("A", 100, 100)], products={"A": {"late_cost": 1, "holding_cost": 0.01}}))
    assert lots(result) == [("A", 90, 100)] and result.cost == pytest.approx(55)


def test_an_order_past_the_horizon_is_left_out():
    assert lots(solved(line_draft([("A", 100, 100), ("A", 300, 70)]))) == [("A", 90, 100)]


def test_a_late_order_is_made_in_one_run_since_it_waits_until_it_is_complete():
    assert lots(solved(line_draft([("A", 1, 500)]))) == [("A", 1, 500)]


def test_lateness_outranks_any_cost():
    dear = [{"from": "A", "to": "B", "hours": 1, "cost": 1e7}]
    assert [run.product for run in solved(line_draft([("A", 3, 20), ("B", 6, 20)], changeovers=dear)).runs] == [
        "A",
        "B",
    ]


@pytest.mark.parametrize("late_cost", [None, 2])
def test_safety_stock_waits_for_another_products_order(late_cost):
    products = {"A": {"late_cost": late_cost}, "B": {"holding_cost": 1, "safety_stock": 80}}
    result = solved(line_draft([("A", 10, 90), ("B", 50, 1)], products=products))
    assert lots(result)[0] == ("A", 1, 90) and lots(result)[1][:2] == ("B", 11)


def test_safety_stock_is_whole_at_the_horizon():
    result = solved(line_draft([("A", 100, 30)], products={"A": {"opening_stock": 50, "safety_stock": 50}}))
    assert lots(result) == [("A", 97, 30)] and not result.findings


def test_a_dip_is_made_good_by_one_run_and_not_by_slivers():
    result = solved(line_draft([("A", 90, 10)], products={"A": {"safety_stock": 300, "holding_cost": 0.001}}))
    assert lots(result) == [("A", 1, 310)]


def test_nothing_is_made_only_to_use_up_a_dear_component():
    products = {"A": {"holding_cost": 0}, "B": {"holding_cost": 5, "opening_stock": 100}}
    components = [{"product": "A", "component": "B", "quantity": 1}]
    assert lots(solved(line_draft([("A", 90, 10)], products=products, components=components))) == [("A", 1, 10)]


def test_nothing_is_made_only_as_a_cheap_way_between_two_products():
    cheap = [{"from": a, "to": b, "hours": 0, "cost": 0} for a, b in ("AC", "CB")]
    draft = line_draft([("A", 20, 10), ("B", 40, 10)], products={name: {} for name in "ABC"}, changeovers=cheap)
    assert [run.product for run in solved(draft).runs] == ["A", "B"]


def without_costs():
    orders = [(name, due, 100) for name in "AB" for due in (100, 130, 160, 190)]
    products = {name: {"holding_cost": 0} for name in "AB"}
    return line_draft(orders, horizon=200, products=products, routing={"setup_cost": 0, "setup_hours": 2})


def test_with_no_costs_it_takes_the_fewest_setup_hours_and_proves_that():
    result = solve(make_plan(without_costs()), time_limit=1e5)
    assert [run.quantity for run in result.runs] == [400, 400] and result.status == "optimal"


def test_with_no_costs_a_larger_plan_is_not_called_proved():
    result = solve(case("no-costs"), max_moves=200_000, threads=1)
    assert result.status == "feasible" and sum(use.setups for use in result.account.machines.values()) <= 60


@pytest.mark.parametrize("seed", range(6))
def test_weighted_tardiness_with_changeovers_is_the_least_of_all_orders(seed):
    dice, names = Random(seed), "ABCDEFG"
    hours, dues, weights = ({name: dice.randint(1, most) for name in names} for most in (20, 50, 9))
    setups = {(a, b): dice.randint(0, 9) for a in names for b in names}

    def tardiness(order):
        time = total = 0
        for before, name in zip((None, *order), order, strict=False):
            time += setups.get((before, name), 1) + hours[name]
            total += weights[name] * max(0, time - dues[name])
        return total

    products = {name: {"holding_cost": 0, "late_cost": weights[name]} for name in names}
    draft = line_draft([(name, dues[name], 1) for name in names], horizon=1000, products=products)
    for routing in draft["routings"]:
        routing |= {"rate": 1 / hours[routing["product"]], "lot_multiple": 1, "setup_cost": 0}
    draft["changeovers"] = [{"from": a, "to": b, "hours": time} for (a, b), time in setups.items()]
    assert solved(draft, 60_000).cost == pytest.approx(min(map(tardiness, permutations(names))))


def test_a_plant_that_was_built_around_its_due_dates_is_planned_on_time():
    assert solve(case("tight-160"), max_moves=600_000, threads=2, seed=1).keeps_rules

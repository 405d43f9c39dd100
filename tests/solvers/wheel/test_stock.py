"""Horizons planned from the stock on hand."""

from itertools import accumulate

import pytest
from pytest import approx

from lotsched import make_plan, solve
from tests.solvers.wheel.plans import errors_of, lots_of, plan_of, random_draft
from tests.support import case, case_draft

PRODUCT = {"demand_rate": 20, "setup_hours": 1, "setup_cost": 100, "holding_cost": 0.01, "unit_value": 1}


def from_stock(stocks, every=None, moves=200, **settings):
    products = [PRODUCT | {"opening_stock": stock} | (every or {}) for stock in stocks]
    plan = plan_of(products, **{"rollout": "from_stock", "horizon_hours": 300, "cycle": 30, **settings})
    return solve(plan, max_moves=moves)


def test_the_month_of_tyres_runs_from_its_stock_to_its_closing_stock():
    result = solve(case("stock-month-from-stock"))
    assert result.keeps_rules
    assert [stock.on_hand.after[-1] for stock in result.account.stocks.values()] == approx([75, 0, 180], abs=10)


@pytest.mark.parametrize("stocks", [(0, 200, 400), (900, 40, 300), (130, 65, 0), (2000, 2000, 10)])
def test_any_workable_stock_settles_into_the_wheel(stocks):
    result = from_stock(stocks)
    middle = [run for run in result.runs if 140 < run.start < 230]
    assert result.keeps_rules
    assert [run.quantity for run in middle] == approx([600] * len(middle)) and len(middle) >= 8


def test_the_opening_order_changes_when_the_stock_is_low():
    result = from_stock((130, 65, 0))
    assert [run.product for run in result.runs[:2]] == ["P2", "P1"]
    assert any("outside the order of the wheel" in finding.message for finding in result.findings)


def test_a_product_with_stock_for_the_whole_horizon_does_not_run():
    assert lots_of(from_stock((100, 6000, 300)), "P1") == []


def test_lots_are_rounded_once():
    lots = lots_of(from_stock((100, 300, 500), {"lot_multiple": 70}), "P1")
    assert [lot / 70 for lot in lots] == approx([round(lot / 70) for lot in lots])
    assert 0 <= 300 + sum(lots) - 6000 < 70
    assert all(abs(made - 600 * count) < 70 for count, made in enumerate(accumulate(lots[2:-2]), 1))


def test_a_shortage_that_nothing_can_prevent_is_named_with_its_hour_and_size():
    result = from_stock((100, 400), {"transport_hours": 8})
    assert result.status == "infeasible"
    assert "P0 runs out at hour 5, and is 60 short by hour 8" in errors_of(result)[1].message
    assert len(errors_of(result)) == 2


def test_two_empty_stocks_cannot_both_be_first():
    result = from_stock((0, 0, 500))
    assert result.status == "infeasible"
    assert "P0 and P1" in errors_of(result)[0].message


def test_safety_stock_is_kept_where_it_can_be():
    assert not [f for f in from_stock((300, 160, 130), {"safety_stock": 100}).findings if f.severity != "info"]


def test_safety_stock_is_used_before_a_shortage_and_then_built_up():
    result = from_stock((10, 60, 300), {"safety_stock": 100})
    assert result.keeps_rules
    for stock in result.account.stocks.values():
        assert stock.usable.after[stock.usable.hours > 60].min() >= 100 - 1e-4


def test_a_peak_over_capacity_is_made_ahead():
    changes = [{"product": "P0", "start": start, "demand_rate": rate} for start, rate in ((150, 90), (200, 20))]
    result = from_stock((100, 300, 500), demand_changes=changes)
    assert result.keeps_rules
    assert any("130 %" in finding.message for finding in result.findings)


def test_a_product_whose_demand_begins_later_is_made_just_before():
    changes = [{"product": "P1", "start": start, "demand_rate": rate} for start, rate in ((0, 0), (200, 20))]
    result = from_stock((100, 0, 300), demand_changes=changes)
    assert result.keeps_rules
    assert 165 < next(run.start for run in result.runs if run.product == "P1") <= 200 + 1e-6


def test_closing_stock_is_made_even_with_no_demand():
    assert lots_of(from_stock((10,), {"demand_rate": 0, "closing_stock": 50}), "P0") == approx([40])


def test_more_demand_than_the_machine_can_make_is_proved_and_nothing_overruns():
    result = from_stock((100, 300, 500), {"demand_rate": 40})
    assert result.status == "infeasible"
    assert max(run.end for run in result.runs) <= 300 + 1e-6


@pytest.mark.parametrize("seed", range(12))
def test_the_ideal_opening_stock_costs_no_more_than_the_balanced_rollout(seed):
    draft = random_draft(seed, limits=False, rollout="balanced", cycle="lowest_cost", sequence="listed")
    balanced = solve(make_plan(draft))
    for product in draft["products"]:
        product["opening_stock"] = balanced.opening_stock.get(product["name"], 0)
    draft["settings"]["rollout"] = "from_stock"
    result = solve(make_plan(draft), max_moves=300)
    assert not balanced.keeps_rules or (result.keeps_rules and result.cost <= balanced.cost * (1 + 1e-6))


@pytest.mark.parametrize("name", ["wheel-overloaded-backward", "wheel-six-backward", "wheel-month-backward"])
def test_a_stock_that_is_enough_for_the_backward_method_is_enough(name):
    draft, needed = case_draft(name, rollout="from_stock"), solve(case(name)).opening_stock
    for product in draft["products"]:
        product["opening_stock"] = needed[product["name"]]
    assert solve(make_plan(draft), max_moves=700).keeps_rules

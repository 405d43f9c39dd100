"""The papers' worked examples and theorems, with their printed figures."""

from itertools import permutations

import pytest
from pytest import approx

from lotsched import make_plan, solve
from lotsched.examples import example_paths
from lotsched.plan import Place, load
from lotsched.solvers.lp.highs import new_highs
from tests.solvers.wheel.plans import errors_of, lots_of, random_draft
from tests.support import case, case_draft

TYRES = ("Tyre 1", "Tyre 2", "Tyre 3")


def test_a_week_of_three_products_has_sixteen_balanced_cycles_and_a_short_one():
    result = solve(case("wheel-week"))
    assert result.status == "optimal"
    assert result.cycle_hours == approx(10)
    assert list(result.opening_stock.values()) == approx([0, 0.45, 2.2])
    assert [run.quantity for run in result.runs] == approx([1, 3, 4] * 16 + [0.8, 1.95, 1])
    assert [run.start for run in result.runs[-3:]] == approx([160, 161.5, 165.5])


def test_a_full_machine_takes_any_cycle():
    for cycle in (8, 100):
        result = solve(case("wheel-full-load", cycle=cycle))
        assert [run.quantity for run in result.runs] == approx([cycle, 2 * cycle, 7 * cycle])
        assert any("exactly 100 %" in finding.message for finding in result.findings)


def test_a_full_machine_has_no_time_for_a_setup():
    draft = case_draft("wheel-full-load")
    draft["products"][0]["setup_hours"] = 0.01
    result = solve(make_plan(draft))
    assert result.status == "infeasible"
    assert "leaves no time for setups" in errors_of(result)[0].message


def test_an_overloaded_machine_is_told_with_its_largest_product():
    result = solve(case("wheel-overloaded"))
    (error,) = errors_of(result)
    assert result.status == "infeasible"
    assert "110 %" in error.message and "Tyre 3 alone takes 80 %" in error.message
    assert error.place == Place("products", 2, "demand_rate")


def test_the_tyre_wheel_has_the_printed_lots_and_opening_stock():
    result = solve(case("wheel-tyres-repeating"))
    assert result.cycle_hours == approx(10)
    assert [run.quantity for run in result.runs] == approx([150, 240, 360])
    assert list(result.opening_stock.values()) == approx([0, 48, 324])


def test_the_last_balanced_tyre_cycle_leaves_the_closing_stock():
    result = solve(case("wheel-tyres-balanced"))
    assert [run.quantity for run in result.runs] == approx([150, 240, 360] * 4 + [225, 192, 216])


def test_a_last_cycle_that_does_not_fit_points_to_the_backward_method():
    result = solve(case("wheel-tyres-last-lot-does-not-fit"))
    (error,) = errors_of(result)
    assert result.status == "infeasible"
    assert error.place == Place("settings", None, "rollout")
    assert "Tyre 1 grows to 225" in error.message
    assert solve(case("wheel-tyres-last-lot-does-not-fit", rollout="backward")).keeps_rules


def test_the_backward_method_gives_the_printed_table():
    result = solve(case("wheel-tyres-backward"))
    assert lots_of(result, "Tyre 1") == approx([149.1, 148.5, 147.3, 145.4, 234.7], abs=0.1)
    assert lots_of(result, "Tyre 2") == approx([238.8, 237.6, 235.2, 247.2, 193.2], abs=0.8)
    assert lots_of(result, "Tyre 3") == approx([356.3, 353.6, 349.1, 330.1, 269.1], abs=0.1)
    assert list(result.opening_stock.values()) == approx([0, 48, 321.8], abs=0.2)
    assert 50 - result.runs[-1].end == approx(2.4747, abs=1e-4)


def test_the_backward_method_plans_an_overloaded_machine_from_stock():
    result = solve(case("wheel-overloaded-backward"))
    assert lots_of(result, "Tyre 3") == approx([1075.6316, 681.0424, 334.9806, 55.3204], abs=1e-3)
    assert result.opening_stock["Tyre 3"] == approx(1453.0249, abs=1e-3)


def test_the_backward_method_joins_periods_of_changing_demand_and_transport():
    result = solve(case("wheel-month-backward"))
    assert [run.start for run in result.runs[::12]] == approx([0, 50, 100, 150], abs=1e-6)
    assert lots_of(result, "Tyre 2")[3::4] == approx([399.7808, 510.0806, 395.942, 416.7676], abs=1e-3)
    assert [result.account.stocks[name].on_hand.after[-1] for name in TYRES] == approx([75, 0, 180], abs=1e-6)


def test_transport_changes_the_opening_stock_but_not_the_lots():
    draft = case_draft("wheel-six-transports")
    mixed = solve(make_plan(draft))
    for product in draft["products"]:
        product.update(transport="continuous", ships_with=None)
    assert [run.quantity for run in mixed.runs] == approx([run.quantity for run in solve(make_plan(draft)).runs])
    assert list(mixed.opening_stock.values()) == approx([358.6667, 325.3333, 476, 325.3333, 700, 717.3333], abs=1e-3)


def test_four_transports_planned_backward_keep_the_balance_equation():
    result = solve(case("wheel-six-backward"))
    assert lots_of(result, "Part 1") == approx([246.5399, 220.3842, 182.2045, 98.9877], abs=1e-3)
    assert lots_of(result, "Part 2") == approx([516.6039, 469.7959, 416.1236, 376.7169], abs=1e-3)


def test_the_least_peak_is_the_formula_in_any_order():
    draft = case_draft("wheel-peak")
    drains = [product["demand_rate"] * product["unit_value"] for product in draft["products"]]
    hours = [80 * product["demand_rate"] / product["rate"] for product in draft["products"]]
    least = 80 * (sum(drains) ** 2 + sum(drain**2 for drain in drains)) / (2 * sum(drains))
    least -= sum(drain * run for drain, run in zip(drains, hours, strict=True))
    for products in permutations(draft["products"]):
        assert solve(make_plan({**draft, "products": list(products)})).peak_stock_value == approx(least)


@pytest.mark.parametrize(("name", "peak"), [("wheel-peak-idle-at-end", 24148), ("wheel-peak-with-setups", 17437.8947)])
def test_the_peak_is_higher_where_the_rule_is_not_or_cannot_be_followed(name, peak):
    assert solve(case(name)).peak_stock_value == approx(peak)


@pytest.mark.parametrize("seed", range(25))
def test_the_least_peak_is_that_of_a_linear_program_with_any_transport(seed):
    plan = make_plan(random_draft(seed, limits=False, idle="lowest_peak", sequence="listed", cycle=300))
    result, model = solve(plan), new_highs()
    runs, products = result.runs, plan.products
    starts, peak = [model.addVariable(0, 300 if row else 0) for row in range(len(runs))], model.addVariable()
    ends = {run.product: start + (run.end - run.start) for run, start in zip(runs, starts, strict=True)}
    opening = 0
    for row, (run, product) in enumerate(zip(runs, products, strict=True)):
        gap = run.start - run.setup_start + product.idle_hours
        model.addConstr(starts[row] + (0 if row else 300) - gap >= ends[runs[row - 1].product])
        carrier = list(ends).index(product.ships_with or product.name)
        supply = ends[runs[carrier].product] if product.transport in ("lot", "collective") else starts[carrier]
        opening += (supply + product.transport_hours) * (product.unit_value * product.demand_rate)
        opening += product.unit_value * product.safety_stock
    made, drain = 0, sum(product.unit_value * product.demand_rate for product in products)
    for run, product in zip(runs, products, strict=True):
        made += product.unit_value * run.quantity
        model.addConstr(opening + made - drain * ends[run.product] <= peak)
    model.minimize(peak)
    assert result.peak_stock_value == approx(model.val(peak))


def test_every_wheel_example_solves():
    plans = [plan for plan in map(load, example_paths().values()) if plan.kind == "wheel"]
    assert len(plans) >= 8
    for plan in plans:
        assert solve(plan, max_moves=100).keeps_rules, plan.name

import threading
from dataclasses import replace

import pytest

from lotsched import load, make_plan, solve
from lotsched.examples import example_paths
from tests.solvers.parallel.grid_lp import grid_cost
from tests.solvers.parallel.plans import large_plan, parallel_plan, random_plan
from tests.support import case

ONE_MACHINE = [(10, 1, 1)]


def spans(result):
    return [(run.machine, round(run.start, 6), round(run.end, 6), round(run.load, 6)) for run in result.runs]


def said(result):
    return " ".join(finding.message for finding in result.findings)


@pytest.mark.parametrize(
    ("name", "cost"),
    [
        ("juice-24000", 7024.8197),
        ("juice-30000", 10405.9006),
        ("juice-60000", 36416.7114),
        ("juice-too-late-to-pay", 1200.0),
        ("juice-early-due", 15333.2282),
        ("juice-cleaning-stop", 16452.8243),
        ("juice-pipe-limit", 10790.6311),
        ("juice-four-orders", 8786.4592),
        ("hall-30", 213427.5009),
    ],
)
def test_reference_plans_are_proved_at_or_a_hair_under_a_fine_grid(name, cost):
    result = solve(case(f"parallel-{name}"))
    assert result.status == "optimal"
    assert cost * (1 - 1e-4) <= result.cost <= cost + 1e-4
    assert result.lower_bound == result.cost


@pytest.mark.parametrize("seed", range(80))
def test_random_plans_are_never_dearer_than_a_linear_program(seed):
    plan = random_plan(seed)
    cost, on_grid = solve(plan).cost, grid_cost(plan, 0.5)
    assert on_grid * 0.97 - 0.1 <= cost <= on_grid * (1 + 1e-8) + 1e-8


@pytest.mark.parametrize("seed", range(60))
def test_unmet_hours_and_overdue_orders_are_solved_exactly(seed):
    draft = random_plan(seed).to_dict()
    draft["settings"]["unmet_hours"] = (3, 40, 1000)[seed % 3]
    for order in draft.get("orders", [])[: seed % 2]:
        order["due"] = -7
    result = solve(plan := make_plan(draft))
    on_grid = grid_cost(plan, 0.5)
    assert result.status == "optimal"
    assert on_grid * 0.97 - 0.1 <= result.cost <= on_grid * (1 + 1e-8) + 1e-8


def test_random_plans_are_proved_and_have_no_slivers():
    # The later seeds have ties that rounding can tip either way.
    for seed in [*range(300), 443, 450, 804, 2037, 2229, 2396, 2679, 3611, 5848, 6343, 8374]:
        result = solve(random_plan(seed))
        assert result.status == "optimal", seed
        assert all(run.end - run.start > 1e-5 and run.load > 1e-6 for run in result.runs), seed


@pytest.mark.parametrize("holding_cost", [0, 0.001])
@pytest.mark.parametrize("load", [0.3, 0.7, 1.3])
def test_long_order_books_are_proved(load, holding_cost):
    assert solve(large_plan(3, 8, 30, 150, load, holding_cost=holding_cost)).status == "optimal"


def test_a_pressing_horizon_has_the_switching_times_of_the_paper():
    runs = solve(case("parallel-juice-60000")).runs
    assert {55.0, 55.71, 58.33, 58.89} <= {round(run.start, 2) for run in runs}
    assert {195.0, 195.56, 195.83, 197.14, 197.5} <= {round(run.end, 2) for run in runs}


def test_a_fast_dear_machine_displaces_a_slow_cheap_one_near_the_due_date():
    plan = parallel_plan([(10, 0, 1), (20, 3, 1)], [(50, 1000)], [(0, 1)], late_cost=0.02)
    assert [run.machine for run in solve(plan).runs] == ["M0", "M1", "M0"]


def test_equal_machines_fill_up_in_the_order_listed():
    plan = parallel_plan([(10, 1, 1), (30, 3, 3), (10, 1, 1)], [(50, 150)], [(0, 2.5)])
    assert spans(solve(plan)) == [("M0", 45, 51, 1), ("M1", 45, 51, 0.5)]


def test_free_stock_gives_one_run_for_many_orders():
    plan = parallel_plan([*ONE_MACHINE, (10, 5, 1)], [(30, 100), (60, 100), (90, 100)], holding_cost=0)
    assert spans(solve(plan)) == [("M0", 0, 30, 1)]


def test_a_run_carries_on_over_a_step_that_does_not_touch_it():
    plan = parallel_plan(ONE_MACHINE, [(50, 120)], [(0, 1), (45, 3)])
    assert spans(solve(plan)) == [("M0", 40, 52, 1)]


def test_a_machine_that_needs_no_resource_runs_when_there_is_none():
    plan = parallel_plan([(50, 0, 1), (10, 0, 0)], [(50, 120)], [(0, 0)])
    assert spans(solve(plan)) == [("M1", 40, 52, 1)]


def test_an_order_due_at_hour_0_is_made_at_once():
    assert spans(solve(parallel_plan(ONE_MACHINE, [(0, 100)]))) == [("M0", 0, 10, 1)]


@pytest.mark.parametrize(
    ("plan", "cost", "words"),
    [
        (parallel_plan(ONE_MACHINE, []), 0, "Nothing is ordered"),
        (parallel_plan(ONE_MACHINE, [(50, 60)], opening_stock=100), 70, "covers every order, with 40 to spare"),
        (parallel_plan(ONE_MACHINE, [(100, 60)]), 0, "due at the horizon"),
        (parallel_plan(ONE_MACHINE, [(99, 60)]), 3, "Making it costs at least 0.1 a unit"),
        (parallel_plan(ONE_MACHINE, [(50, 60)], late_cost=0), 0, "Making it costs at least 0.1 a unit"),
        (parallel_plan(ONE_MACHINE, [(50, 60)], [(0, 0)]), 150, "The resource is too small"),
    ],
)
def test_a_plan_that_makes_nothing_says_why(plan, cost, words):
    result = solve(plan)
    assert (result.status, result.runs, result.cost) == ("optimal", (), pytest.approx(cost))
    assert words in said(result)


def test_too_few_machines_are_not_blamed_on_the_resource():
    words = said(solve(parallel_plan(ONE_MACHINE, [(50, 5000)], [(0, 4)])))
    assert "already runs whenever that pays" in words
    assert "resource" not in words


def with_one_more(plan, row):
    steps = list(plan.resource_steps)
    steps[row] = steps[row].model_copy(update={"capacity": steps[row].capacity + 1})
    return replace(plan, resource_steps=tuple(steps))


def test_savings_are_what_one_more_unit_really_saves_or_an_upper_limit():
    kinds = set()
    for plan in [*map(random_plan, range(12)), large_plan(1, 6, 25, 20)]:
        result = solve(plan)
        for step in result.details.savings:
            saved = result.cost - solve(with_one_more(plan, step.row)).cost
            assert step.saving == pytest.approx(saved, abs=1e-5) if step.exact else step.saving >= saved - 1e-5
            kinds.add((step.exact, step.saving > 0))
    assert kinds == {(True, True), (True, False), (False, True)}


def test_order_costs_are_what_one_more_unit_really_costs():
    plan = case("parallel-juice-four-orders")
    result = solve(plan)
    for row, order in enumerate(plan.orders):
        more = replace(plan, orders=(*plan.orders, order.model_copy(update={"quantity": 0.01})))
        assert result.details.order_costs[row] == pytest.approx((solve(more).cost - result.cost) / 0.01, rel=1e-3)


def test_a_stopped_solve_says_that_it_has_no_schedule():
    stop = threading.Event()
    stop.set()
    result = solve(case("parallel-juice-30000"), stop=stop)
    assert result.status == "unresolved"
    assert "Solve again" in said(result)


def test_the_juice_example_is_the_plant_of_the_paper():
    assert solve(load(example_paths()["juice-plant"])).cost == pytest.approx(10405.9, abs=0.01)

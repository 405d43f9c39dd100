"""How a solve runs: its budget, its news, Stop, and its threads."""

import threading
from threading import Event

import pytest

from lotsched import load, make_plan, solve
from lotsched.examples import example_paths
from lotsched.solvers.batch.search.annealer import Annealer
from lotsched.solvers.batch.search.parts import parts_of
from tests.solvers.batch.plans import line_draft
from tests.solvers.batch.random_plans import mixed_plan
from tests.support import case, case_draft

FOR_EVER = 1e5


def twin_plants():
    """The six-product case twice over, with nothing shared."""
    draft = case_draft("batch-table1")
    for table in ("machines", "products", "routings", "components", "orders"):
        draft[table] += [
            {
                key: f"{cell} B" if key in ("name", "product", "machine", "component") else cell
                for key, cell in row.items()
            }
            for row in draft[table]
        ]
    return make_plan(draft)


@pytest.mark.parametrize(("name", "cost"), [("batch-table1", 4240), ("batch-six-01", 4064), ("batch-six-13", 4875)])
def test_the_six_product_cases_reach_their_proved_optimum(name, cost):
    assert solve(case(name), max_moves=1_000_000, threads=2, seed=1).cost == pytest.approx(cost)


@pytest.mark.parametrize("name", ["sauce-plant", "moulding-shop"])
def test_the_examples_keep_the_rules_without_slivers(name):
    result = solve(load(example_paths()[name]), max_moves=200_000, threads=2)
    assert result.keeps_rules and min(run.end - run.start for run in result.runs) > 0.25


@pytest.mark.parametrize("plan", [case("plant-20"), mixed_plan(8), mixed_plan(10)], ids=["firm", "late", "impossible"])
def test_the_same_seed_and_moves_give_the_same_plan_whoever_is_listening(plan):
    first = solve(plan, max_moves=40_000, threads=2, seed=7)
    assert solve(plan, max_moves=40_000, threads=2, seed=7, on_progress=lambda _: None).runs == first.runs
    assert solve(plan, max_moves=40_000, threads=2, seed=8).runs != first.runs


def test_better_plans_stream_in_and_stop_keeps_the_best():
    stop, costs = Event(), []

    def listen(progress):
        if progress.result and progress.result.keeps_rules:
            costs.append(progress.result.cost)
        if len(costs) == 2:
            stop.set()

    result = solve(case("plant-60"), time_limit=FOR_EVER, stop=stop, on_progress=listen)
    assert costs[0] > costs[1] >= result.cost - 1e-6 and result.keeps_rules
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("lotsched-search")]


def test_a_solve_ends_by_itself_when_there_is_nothing_more_to_find():
    assert solve(make_plan(line_draft([("A", 20, 50)])), time_limit=FOR_EVER).cost == pytest.approx(62.5)


def test_even_no_time_at_all_gives_a_schedule():
    assert solve(case("plant-20"), time_limit=1e-6).runs


def test_an_error_in_a_thread_reaches_the_caller(monkeypatch):
    monkeypatch.setattr(Annealer, "anneal", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        solve(case("batch-table1"), time_limit=FOR_EVER, threads=2)


def test_independent_parts_of_a_plant_share_the_threads():
    assert [(len(part.products), threads) for part, threads in parts_of(twin_plants(), 3)] == [(12, 2), (12, 1)]
    assert [threads for _, threads in parts_of(case("plant-60"), 4)] == [4]
    assert solve(twin_plants(), max_moves=2_000_000, threads=2, seed=1).cost == pytest.approx(2 * 4240)

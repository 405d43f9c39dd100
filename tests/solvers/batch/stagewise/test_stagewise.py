from threading import Event
from types import SimpleNamespace

import pytest

from lotsched import PlanError, make_plan, solve
from lotsched.plan import Place
from lotsched.solvers.batch.stagewise import kernels
from lotsched.solvers.batch.stagewise.stage import Batch, Item, Stage
from tests.solvers.batch.bounds.plans import batch_plan
from tests.support import case, case_draft

STAGE = Stage([Item("A", 1, 10, 1, [4, 9, 9]), Item("B", 2, 10, 1, [6])], 12)
STAGEWISE = {"method": "stagewise"}


def test_the_first_schedule_has_one_batch_an_item_in_the_order_of_need():
    assert list(STAGE.batches(STAGE.first_schedule())) == [Batch(0, 0, 1, 4), Batch(1, 0, 6, 7)]


def test_the_right_shift_stops_at_a_deadline_or_the_next_setup():
    assert STAGE.shifted_right([0, 1, 0, 0]) == [Batch(0, 0, 2, 3), Batch(1, 0, 5, 6), Batch(0, 1, 7, 9)]


def test_the_early_load_is_the_highest_up_to_an_items_first_deadline():
    # By period 4 one unit of A and its setup; by period 6 also one of B and its setup of two.
    assert STAGE.early_load() == pytest.approx(5 / 6)
    assert Stage([Item("A", 0, 0, 0, [0])], 5).early_load() > 1


def test_the_example_of_the_paper_comes_within_2_percent_of_its_authors_cost():
    target, stop = 1.02 * 4295, Event()

    def stop_at_target(progress):
        if progress.cost and progress.cost <= target:
            stop.set()

    result = solve(case("batch-table1", **STAGEWISE), max_moves=300_000_000, stop=stop, on_progress=stop_at_target)
    assert result.status == "feasible"
    assert 4240 <= result.cost <= target


def test_the_result_is_no_dearer_than_any_schedule_shown_on_the_way():
    seen = []
    result = solve(case("batch-six-13", **STAGEWISE), max_moves=6_000_000, on_progress=seen.append)
    assert result.cost <= min(progress.result.cost for progress in seen if progress.result and progress.cost)


@pytest.mark.parametrize("limit", [{"time_limit": 1e-9}, {"stop": SimpleNamespace(is_set=lambda: True)}])
def test_no_move_is_made_after_the_time_limit_or_stop(limit, monkeypatch):
    monkeypatch.setattr(kernels, "exchange", lambda *_: pytest.fail("The search went on"))
    result = solve(case("batch-table1", **STAGEWISE), **limit)
    assert result.runs
    assert not result.keeps_rules


@pytest.mark.parametrize("max_moves", [1, 77, 50_000])
def test_exactly_the_moves_allowed_are_made(max_moves, monkeypatch):
    counts, exchange = [], kernels.exchange
    monkeypatch.setattr(kernels, "exchange", lambda *arguments: counts.append(exchange(*arguments)) or counts[-1])
    solve(case("batch-table1", **STAGEWISE), max_moves=max_moves)
    assert sum(draws for draws, _, _ in counts) == max_moves


def test_a_seed_and_a_count_of_moves_repeat_the_schedule():
    first, second, other = (solve(case("batch-six-01", **STAGEWISE), seed=s, max_moves=3000).runs for s in (1, 1, 2))
    assert first == second != other


def test_a_replacement_schedule_is_used_when_the_cheapest_one_starves_the_first_stage():
    # Alone, the line would make all 8 in one run by hour 10. The mixer cannot supply that.
    cells = {"lot_multiple": 1, "setup_hours": 1, "setup_cost": 100}
    plan = batch_plan(
        [("Jar", "Line", cells), ("Paste", "Mixer", cells)],
        [("Jar", 10, 2), ("Jar", 24, 6)],
        components=[{"product": "Jar", "component": "Paste", "quantity": 1}],
        products={"Jar": {"holding_cost": 0.5}},
        horizon=24,
        settings=STAGEWISE,
    )
    result = solve(plan, max_moves=40_000)
    assert result.status == "feasible"
    assert sum(run.product == "Jar" for run in result.runs) > 1


def test_an_impossible_plan_is_not_called_on_time():
    plan = batch_plan([("Jam", "Line", {"lot_multiple": 1})], [("Jam", 3, 5)], horizon=10, settings=STAGEWISE)
    result = solve(plan)
    assert not result.keeps_rules
    assert any("no schedule that is on time" in finding.message for finding in result.findings)


def test_an_order_due_after_the_horizon_is_not_made():
    orders = [("Jam", 8, 2), ("Jam", 11, 5)]
    plan = batch_plan([("Jam", "Line", {"lot_multiple": 1})], orders, horizon=10, settings=STAGEWISE)
    assert [(run.start, run.end) for run in solve(plan, max_moves=10_000).runs] == [(6, 8)]


@pytest.mark.parametrize(
    ("table", "cells", "words"),
    [
        ("products", {"late_cost": 5}, "late costs"),
        ("machines", {"keeps_setup": True}, "keeps its setup"),
        ("routings", {"min_lot": 3}, "a minimum lot"),
        ("routings", {"max_lot": 3}, "a maximum lot"),
        ("routings", {"rate": 2}, "take different times"),
        ("routings", {"lot_multiple": None}, "no lot multiple"),
        ("routings", {"setup_hours": 0.5}, "not whole periods"),
        ("routings", {"machine": "Preprocessing"}, "a machine in both stages"),
    ],
)
def test_a_plan_outside_the_assumptions_is_refused_with_the_reason(table, cells, words):
    draft = case_draft("batch-table1", **STAGEWISE)
    draft[table][0].update(cells)
    with pytest.raises(PlanError, match=words) as refusal:
        solve(make_plan(draft))
    assert refusal.value.findings[0].place == Place("settings", None, "method")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("steps", "steps"),
        ("batches", "fixed batches"),
        ("pause", "pauses or a machine's own shifts"),
        ("receipt", "receipts"),
        ("buying", "materials to buy"),
        ("operator", "shared resources"),
        ("tank", "stores"),
        ("shelf-life", "shelf life"),
    ],
)
def test_each_rule_of_a_plant_is_refused_by_name(name, words):
    with pytest.raises(PlanError, match=words):
        solve(case(f"rule-{name}", **STAGEWISE))


def test_a_cost_per_setup_hour_counts_in_the_stages():
    routings = [("A", "Line", {"lot_multiple": 1, "setup_hours": 1})]
    for per_hour, lots in ((0, [1, 1]), (50, [2])):
        settings = STAGEWISE | {"setup_cost_per_hour": per_hour}
        plan = batch_plan(routings, [("A", 4, 1), ("A", 9, 1)], horizon=10, settings=settings, format=2)
        assert [run.quantity for run in solve(plan, max_moves=2000).runs] == lots

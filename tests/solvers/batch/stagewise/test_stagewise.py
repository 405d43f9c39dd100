import math

import pytest

from lotsched import PlanError, make_plan, solve
from lotsched.plan import Place
from lotsched.solvers.batch.stagewise.annealing import coarse_cooling, thorough_cooling
from lotsched.solvers.batch.stagewise.stage import IDLE, Batch, Item, Stage
from tests.solvers.batch.bounds.plans import batch_plan
from tests.support import case, case_draft

STAGE = Stage([Item("A", 1, 10, 1, [4, 9, 9]), Item("B", 2, 10, 1, [6])], 12)
STAGEWISE = {"method": "stagewise"}


def test_the_first_schedule_has_one_batch_an_item_in_the_order_of_need():
    assert list(STAGE.batches(STAGE.first_schedule())) == [Batch(0, 0, 1, 4), Batch(1, 0, 6, 7)]


def test_shortage_is_the_opening_stock_that_is_missing():
    assert STAGE.shortage([0, 0, 0, 1]) == 1
    assert STAGE.shortage([0, 1, 0, 0]) == 0
    assert STAGE.shortage([0, 1, *[IDLE] * 5, 0, 0]) == math.inf


def test_the_right_shift_stops_at_a_deadline_or_the_next_setup():
    assert STAGE.shifted_right([0, 1, 0, 0]) == [Batch(0, 0, 2, 3), Batch(1, 0, 5, 6), Batch(0, 1, 7, 9)]


def test_cooling_follows_the_table_of_the_paper():
    stage = Stage([Item("A", 1, 120, 2, [])] * 6, 60)
    assert thorough_cooling(stage) == pytest.approx((10, 0.94, 116.4, 9840, 80))
    assert coarse_cooling(stage) == pytest.approx((100, 0.9, 70, 1125, 50))


def test_the_example_of_the_paper_is_on_time_and_near_its_optimum():
    result = solve(case("batch-table1", **STAGEWISE), seed=1, max_moves=150_000)
    assert result.status == "feasible"
    assert 4240 <= result.cost <= 4240 * 1.2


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


@pytest.mark.parametrize(
    ("table", "cells", "words"),
    [
        ("products", {"late_cost": 5}, "late costs"),
        ("machines", {"keeps_setup": True}, "keeps its setup"),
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

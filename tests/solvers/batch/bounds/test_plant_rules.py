"""The bounds under a plant's rules: they stay valid, and use a rule where they can."""

from dataclasses import replace

import pytest

from lotsched import Run, Schedule, audit, make_plan
from lotsched.plan import Place, SavedSchedule
from lotsched.solvers.batch.bounds import find_obstacles, likely_causes
from lotsched.solvers.batch.bounds.methods import bounds_of
from lotsched.solvers.batch.bounds.parameters import DEFAULTS
from lotsched.solvers.batch.bounds.plan_data import PlanData
from lotsched.solvers.batch.bounds.proof import Proof
from lotsched.solvers.batch.bounds.time_indexed.exact import exact_bounds
from lotsched.solvers.batch.bounds.time_indexed.grid import grid_of
from lotsched.solvers.batch.bounds.time_indexed.network import Network
from tests.schedule.plant import rule
from tests.solvers.batch.bounds.plans import batch_plan
from tests.solvers.batch.bounds.planted import planted
from tests.solvers.batch.bounds.test_validity import assert_no_bound_exceeds

JAM = [("Jam", "Line", {})]
NIGHT = [{"machine": "Line", "start": 4, "end": 10, "pauses": True}]


@pytest.mark.parametrize("seed", range(40))
def test_no_bound_exceeds_a_planted_schedule_with_or_without_pins(seed):
    plan, result = planted(seed)
    assert_no_bound_exceeds(plan, result, evaluations=2)
    if grid := grid_of(PlanData(plan), DEFAULTS.network.max_runs_with_no_costs):
        assert max(exact_bounds(Network(grid), proof := Proof(), lambda: 600)) <= result.cost + 1e-6
        assert proof.schedule is None or audit(plan, proof.schedule).keeps_rules
    runs = tuple(run._replace(pinned=row % 2 == 0) for row, run in enumerate(result.runs))
    settings = plan.settings.model_copy(update={"frozen_until": plan.settings.horizon_hours * (seed % 3) / 4})
    assert_no_bound_exceeds(replace(plan, schedule=SavedSchedule(runs), settings=settings), result, evaluations=1)


@pytest.mark.parametrize(
    ("name", "least_cost"),
    [
        ("setup-cost-per-hour", 180),
        ("steps", 137.5),
        ("work-in-progress", 245.5),
        ("batches", 180.5),
        ("pause", 64.6),
        ("no-pause", 73),
        ("receipt", 255),
        ("buying", 75),
        ("operator", 125),
        ("setup-crew", 115),
        ("mould", 127),
        ("tank", 47.5),
        ("shelf-life", 401),
    ],
)
def test_no_bound_exceeds_a_known_optimum(name, least_cost):
    plan = make_plan(rule(name))
    assert not find_obstacles(plan)
    assert 0 < max(bounds_of(PlanData(plan), Proof(least_cost), lambda: 600)) <= least_cost * (1 + 1e-6)


def test_the_exact_model_names_steps_and_proposes_nothing_that_breaks_a_rule_it_leaves_out():
    routings = [("Jam", "Pan", {"step": 10, "lot_multiple": 1}), ("Jam", "Line", {"step": 20, "lot_multiple": 1})]
    plan, proof = batch_plan(routings, [("Jam", 6, 2)], horizon=6, format=2), Proof()
    assert max(bounds_of(PlanData(plan), proof, lambda: 600)) == pytest.approx(proof.schedule_cost)
    assert {(run.product, run.step) for run in proof.schedule.runs} == {("Jam", 10), ("Jam", 20)}
    crew = {"resources": [{"name": "Cook"}], "resource_needs": [{"resource": "Cook"}]}
    plan, proof = batch_plan(routings, [("Jam", 6, 2)], horizon=6, format=2, **crew), Proof()
    list(bounds_of(PlanData(plan), proof, lambda: 600))
    assert (proof.schedule, proof.infeasible) == (None, False)


def test_pauses_take_hours_away_but_a_lot_may_span_them():
    routings = [("Jam", "Line", {"min_lot": 8})]
    assert not find_obstacles(batch_plan(routings, [("Jam", 14, 8)], horizon=14, format=2, downtime=NIGHT))
    (finding,) = find_obstacles(batch_plan(routings, [("Jam", 13, 8)], format=2, downtime=NIGHT))
    assert "Line lacks at least 1 h by hour 13" in finding.message


def test_a_batch_that_is_part_full_takes_its_whole_time():
    routings = [("Jam", "Line", {"rate": None, "batch_size": 10, "batch_hours": 3})]
    assert not find_obstacles(batch_plan(routings, [("Jam", 6, 20)], format=2))
    (finding,) = find_obstacles(batch_plan(routings, [("Jam", 8, 21)], format=2))
    assert "Line lacks at least 1 h by hour 8" in finding.message


@pytest.mark.parametrize(
    ("cells", "receipts", "words", "column"),
    [
        ({"buy_hours": 30}, [], "cannot be bought before hour 30", "buy_hours"),
        ({}, [{"product": "Lids", "due": 30, "quantity": 10}], "its next receipt comes at hour 30", "opening_stock"),
    ],
)
def test_a_material_that_comes_too_late_is_named(cells, receipts, words, column):
    def plan(due):
        draft = batch_plan(JAM, [("Jam", due, 10)], format=2).to_dict()
        draft["products"].append({"name": "Lids", **cells})
        uses = [{"product": "Jam", "component": "Lids", "quantity": 1}]
        return make_plan(draft | {"components": uses, "receipts": receipts})

    assert not find_obstacles(plan(40))
    (finding,) = find_obstacles(plan(39.9))
    assert finding.message.startswith("Lids, needed for Jam, is ")
    assert words in finding.message
    assert finding.place == Place("products", 1, column)


def test_an_overdue_order_that_stock_covers_is_no_obstacle_and_has_no_cause():
    plan = batch_plan(JAM, [("Jam", -5, 10), ("Jam", 9, 9)], products={"Jam": {"opening_stock": 10}}, format=2)
    assert not find_obstacles(plan)
    assert not likely_causes(plan, Schedule((Run("Line", "Jam", 0, 0, 9, 9),)))


def test_a_resource_that_is_always_in_use_is_the_likely_cause():
    crew = {"resources": [{"name": "Cook"}], "resource_needs": [{"resource": "Cook"}]}
    plan = batch_plan([*JAM, ("Honey", "Pan", {})], [("Jam", 15, 10), ("Honey", 15, 10)], format=2, **crew)
    (finding,) = likely_causes(plan, Schedule((Run("Line", "Jam", 0, 0, 10, 10), Run("Pan", "Honey", 10, 10, 20, 10))))
    assert finding.message.startswith("Cook is the likely bottleneck for Honey: up to hour 15, 100")

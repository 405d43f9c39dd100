"""The polish under a plant's rules. Every run here should go as late, and be as small, as one rule lets it."""

import math

import pytest

from lotsched import Run, make_plan
from lotsched.solvers.batch.candidates import audited
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.polish import polished
from lotsched.solvers.batch.polish.sequence import Sequence
from tests.solvers.batch.bounds.planted import planted
from tests.solvers.batch.plans import line_draft

WEEKDAYS = {
    "start": "2027-03-01T06:00",
    "shifts": [{"days": ["mon", "tue", "wed", "thu", "fri"], "start": "06:00", "end": "16:00"}],
}
A_USES_B = [{"product": "A", "component": "B", "quantity": 1}]


def polish(draft, *runs):
    """Runs are (machine, item, setup start, start, end, quantity). Returns them without their machines."""
    model = Model(make_plan(draft | {"format": 2}))
    found = audited(model, [Run(*run) for run in runs])
    assert found.account.keeps_rules
    better = polished(model, found, lambda: False, 100_000)
    return [pytest.approx(model.shop.as_item_run(run)[1:6]) for run in better.schedule.runs]


def two_lines(orders, products=None, **sections):
    """A on the Line, and B on the Press."""
    draft = line_draft(orders, products={"A": {}, "B": {}} | (products or {}), **sections)
    draft["machines"].append({"name": "Press"})
    draft["routings"][1]["machine"] = "Press"
    return draft


def test_a_step_follows_the_next_and_work_in_progress_is_not_made_again():
    draft = line_draft([("A", 50, 40)], receipts=[{"product": "A", "step": 10, "due": 0, "quantity": 10}])
    draft["routings"] = [draft["routings"][0] | {"step": step} for step in (10, 20)]
    runs = ("Line", "A (step 10)", 0, 1, 5, 40), ("Line", "A", 9, 10, 14, 40)
    assert polish(draft, *runs) == [("A (step 10)", 41, 42, 45, 30), ("A", 45, 46, 50, 40)]


def test_the_last_batch_is_cut_to_what_is_needed():
    draft = line_draft([("A", 50, 45)], routing={"rate": None, "batch_size": 30, "batch_hours": 4})
    assert polish(draft, ("Line", "A", 0, 1, 9, 60)) == [("A", 41, 42, 50, 45)]


def test_a_run_that_spans_a_pause_closes_up_to_its_order():
    night = [{"machine": "Line", "start": 10, "end": 20, "pauses": True}]
    assert polish(line_draft([("A", 23, 40)], downtime=night), ("Line", "A", 6, 7, 21, 40)) == [("A", 8, 9, 23, 40)]


def test_a_run_that_may_not_pause_ends_with_the_shift():
    draft = line_draft([("A", 12, 40)], routing={"can_pause": False}, calendar=WEEKDAYS)
    assert polish(draft, ("Line", "A", 0, 1, 5, 40)) == [("A", 5, 6, 10, 40)]


@pytest.mark.parametrize(
    ("during", "first"), [("run", (41, 42, 46)), ("setup", (44, 45, 49)), ("mounted", (40, 41, 45))]
)
def test_runs_that_share_a_resource_keep_their_turns(during, first):
    needs = {"resources": [{"name": "Crew"}], "resource_needs": [{"resource": "Crew", "during": during}]}
    draft = two_lines([("A", 49, 40), ("B", 50, 40)], **needs)
    runs = ("Line", "A", 0, 1, 5, 40), ("Press", "B", 10, 11, 15, 40)
    assert polish(draft, *runs) == [("A", *first, 40), ("B", 45, 46, 50, 40)]


def test_a_setup_is_done_before_its_crew_leaves_and_the_run_starts_later():
    crew = {"resources": [{"name": "Crew"}], "resource_needs": [{"resource": "Crew", "during": "setup"}]}
    draft = line_draft([("A", 50, 40)], resource_steps=[{"resource": "Crew", "start": 8, "capacity": 0}], **crew)
    assert polish(draft, ("Line", "A", 0, 1, 5, 40)) == [("A", 7, 46, 50, 40)]


@pytest.mark.parametrize(("cells", "receipts"), [({"buy_hours": 20}, []), ({}, [(20, 40)])])
def test_a_late_run_starts_as_soon_as_its_material_can_be_had(cells, receipts):
    draft = line_draft([("A", 5, 40)], products={"A": {"late_cost": 5}}, components=A_USES_B)
    draft["products"].append({"name": "B", "holding_cost": 0.01, **cells})
    draft["receipts"] = [{"product": "B", "due": due, "quantity": quantity} for due, quantity in receipts]
    assert polish(draft, ("Line", "A", 59, 60, 64, 40)) == [("A", 19, 20, 24, 40)]


def test_a_dear_material_that_is_bought_as_needed_does_not_draw_a_run_forward():
    draft = line_draft([("A", 50, 40)], components=A_USES_B)
    draft["products"].append({"name": "B", "holding_cost": 9, "buy_hours": 5})
    assert polish(draft, ("Line", "A", 19, 20, 24, 40)) == [("A", 45, 46, 50, 40)]


def test_a_lot_is_used_within_its_shelf_life():
    stop = [{"machine": "Press", "start": 10, "end": 100}]
    draft = two_lines(
        [("A", 50, 40)], {"B": {"holding_cost": 0, "max_wait_hours": 6}}, components=A_USES_B, downtime=stop
    )
    runs = ("Press", "B", 0, 1, 5, 40), ("Line", "A", 4, 5, 9, 40)
    assert polish(draft, *runs) == [("B", 5, 6, 10, 40), ("A", 15, 16, 20, 40)]


def test_a_lot_is_not_left_to_wait_overnight_past_its_shelf_life():
    stop = [{"machine": "Press", "start": 7, "end": 100}]
    products = {"B": {"holding_cost": 0, "max_wait_hours": 6}}
    draft = two_lines([("A", 50, 40)], products, components=A_USES_B, downtime=stop, calendar=WEEKDAYS)
    runs = ("Press", "B", 0, 1, 5, 40), ("Line", "A", 4, 5, 9, 40)
    start = 10 - 1 / 60
    assert polish(draft, *runs) == [("B", 2, 3, 7, 40), ("A", start - 1, start, start + 4, 40)]


def test_a_tank_is_emptied_before_a_delivery_would_make_it_overflow():
    receipts = [{"product": "B", "due": 20, "quantity": 40}]
    draft = line_draft(
        [("A", 50, 40)], components=A_USES_B, receipts=receipts, stores=[{"name": "Tank", "capacity": 50}]
    )
    draft["products"].append({"name": "B", "opening_stock": 40, "store": "Tank", "holding_cost": 0})
    assert polish(draft, ("Line", "A", 0, 1, 5, 40)) == [("A", 19, 20, 24, 40)]


def test_the_program_of_a_planted_schedule_keeps_every_rule_and_mostly_gains():
    seeds, gains = range(60), 0
    for seed in seeds:
        plan, result = planted(seed, slack=3)
        model = Model(plan)
        found = audited(model, map(model.shop.as_item_run, result.runs))
        if runs := Sequence(model, found, math.inf, lambda: False, earlier=False).best_runs():
            better = audited(model, runs)
            assert better.account.keeps_rules, (seed, better.account.findings)
            gains += better.beats(found)
    assert gains > len(seeds) / 2

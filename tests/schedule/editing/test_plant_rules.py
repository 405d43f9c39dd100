"""Edits under steps, batches, pauses, resources, stores and shelf life."""

import random

import pytest

from lotsched.plan import PlanError, Run, Schedule, make_plan
from lotsched.schedule import account_for
from lotsched.schedule.editing import Editor, Placing, consequence
from tests.plans import WEEKDAYS
from tests.schedule.plant import FILL, MIX, TANK_RUNS, audited, rule

OVER_NIGHT = Run("Line", "A", 1, 2, 28, 100)
BATCH = Run("Line", "A", 1, 2, 8, 100)
THREE_BATCHES = Run("Oven", "A", 1, 2, 11, 900)


def editor_of(draft, *runs):
    return Editor(make_plan(draft), Schedule(runs))


def times(run):
    return run.setup_start, run.start, run.end


@pytest.mark.parametrize(("start", "expected"), [(5, (4, 5, 31)), (12, (7, 24, 34)), (24.5, (7.5, 24.5, 34.5))])
def test_a_moved_run_keeps_its_hours_of_work_and_setup_across_a_pause(start, expected):
    assert times(editor_of(rule("pause"), OVER_NIGHT).moved(OVER_NIGHT, "Line", start)) == expected


def test_a_run_is_resized_and_split_by_the_hours_that_it_works():
    editor = editor_of(rule("pause"), OVER_NIGHT)
    assert editor.resized(OVER_NIGHT, end=25).quantity == 70
    assert editor.resized(OVER_NIGHT, end=20)[4:6] == (8, 60)
    assert editor.resized(OVER_NIGHT, start=7)[2:6] == (6, 7, 28, 50)
    assert [run[2:6] for run in editor.split(0, 15).runs] == [(1, 2, 8, 60), (24, 25, 29, 40)]


def test_batches_are_resized_and_split_whole():
    editor = editor_of(rule("batches"), THREE_BATCHES)
    assert editor.resized(THREE_BATCHES, end=8.5)[4:6] == (8, 800)
    assert editor.resized(THREE_BATCHES, end=11.5) == THREE_BATCHES
    assert editor.with_quantity(THREE_BATCHES, 1201).end == 14
    assert [run[2:6] for run in editor.split(0, 6).runs] == [(1, 2, 5, 400), (5, 6, 12, 500)]
    assert editor_of(rule("batches")).new_run("Oven", "A", 4)[3:6] == (4, 7, 400)


@pytest.mark.parametrize(("start", "expected"), [(4, (1, 2, 8)), (20, (7, 24, 30)), (26, (25, 26, 32))])
def test_a_run_that_may_not_pause_goes_to_the_nearest_stretch_that_it_fits(start, expected):
    editor = editor_of(rule("no-pause", settings={"horizon_hours": 40}), BATCH)
    assert times(editor.moved(BATCH, "Line", start)) == expected


def test_a_run_that_may_not_pause_keeps_clear_of_the_night_or_is_objected_to():
    editor = editor_of(rule("no-pause", downtime=[], calendar=WEEKDAYS), BATCH)
    assert times(editor.moved(BATCH, "Line", 6)) == (7, 8, 14)
    assert Placing(editor, 0).objection(editor.with_quantity(BATCH, 200)).startswith("May not pause")


def test_each_step_has_its_own_machines():
    editor = editor_of(rule("steps"), MIX, FILL)
    assert (editor.products_of("Mixer"), editor.machines_for(editor.item_of(FILL))) == (["A (step 10)"], ["Filler"])
    added = editor.new_run("Mixer", "A (step 10)", 2)
    assert (added.product, added.step, added.end) == ("A", 10, 7)
    assert editor.with_product(MIX._replace(machine="Filler"), "A").step == 20
    with pytest.raises(PlanError, match=r"Filler cannot make A \(step 10\). Use Mixer"):
        editor.moved(MIX, "Filler", 5)
    with pytest.raises(PlanError, match="different steps"):
        editor.merge([0, 1])


def test_an_edit_leaves_an_early_setup_with_its_crew():
    early = Run("East", "A", 0, 10, 15, 50)
    editor = editor_of(rule("setup-crew"), early)
    assert editor.put(None, editor.new_run("East", "A", 25)).runs[0] == early
    assert times(editor.put(0, editor.moved(early, "East", 5)).runs[0]) == (1, 5, 10)


def test_a_drag_snaps_its_end_to_a_due_date_across_a_pause():
    editor = editor_of(rule("pause", settings={"horizon_hours": 40}), OVER_NIGHT)
    assert Placing(editor, 0).snapped_start(editor.moved(OVER_NIGHT, "Line", 2.2), 0.3) == 2


@pytest.mark.parametrize(
    ("name", "runs", "start", "fault"),
    [
        ("operator", (Run("East", "A", 0, 0, 10, 100), Run("West", "B", 10, 10, 20, 100)), 1, "Operator is short by 1"),
        ("tank", (TANK_RUNS[2], *TANK_RUNS[1::2], Run("Vat", "Base", 5, 5, 10, 50)), 20, "Tank is too full"),
        ("shelf-life", (Run("Line", "A", 79, 80, 90, 100), Run("Line", "A", 19, 20, 30, 100)), 40, "A made by hour 50"),
    ],
)
def test_the_consequence_of_a_move_covers_the_whole_plant(name, runs, start, fault):
    editor = editor_of(rule(name), *runs)
    edited = editor.put(0, editor.moved(runs[0], runs[0].machine, start))
    assert consequence(audited(rule(name), *runs), edited)[0].startswith(fault)


def test_a_new_overuse_is_reported_beside_an_old_one():
    runs = [
        Run(machine, name, hour, hour, hour + 2, 20)
        for machine, name, hour in [("East", "A", 0), ("West", "B", 1), ("East", "A", 10), ("West", "B", 14)]
    ]
    draft = rule("operator", orders=[])
    editor = editor_of(draft, *runs)
    edited = editor.put(3, editor.moved(runs[3], "West", 11))
    assert "from hour 11 to hour 12" in consequence(audited(draft, *runs), edited)[0]


@pytest.mark.parametrize("seed", range(30))
def test_runs_that_are_added_and_pushed_apart_keep_the_machines_rules(seed):
    draw = random.Random(seed)
    stops = [{"machine": "Line", "start": hour, "end": hour + 3, "pauses": hour % 4 > 0} for hour in range(9, 400, 13)]
    draft = rule("no-pause", settings={"horizon_hours": 500}, downtime=stops, orders=[])
    draft["products"].append({"name": "B"})
    draft["routings"].append({"product": "B", "machine": "Line", "rate": 10, "setup_hours": 2})
    plan, schedule = make_plan(draft), Schedule((Run("Line", "B", 0, 2, 5, 30),))
    for _ in range(8):
        # A run put just behind the start of another overlaps it, so both it and those after it are pushed.
        editor, start = Editor(plan, schedule), draw.choice(schedule.runs).start + 0.01
        run = editor.with_quantity(Run("Line", draw.choice("AB"), start, start, start, 0), draw.randint(10, 100))
        schedule = editor.put(
            None,
            run._replace(
                start=start,
                end=editor.time_on("Line").pauses.after(start, editor.recipe(run.product, "Line").hours(run.quantity)),
            ),
            make_room=True,
        )
        assert [
            finding.message for finding in account_for(plan, schedule).findings if finding.severity == "error"
        ] == []

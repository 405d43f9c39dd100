import pytest
from hypothesis import given
from hypothesis import strategies as st

from lotsched.plan import PlanError, Run, Schedule
from lotsched.schedule import audit
from lotsched.schedule.editing import Editor
from tests.schedule.editing.plans import BAKERY_RUNS, bakery

PLAN = bakery()
DOUGH, BREAD, ROLLS, MORE_DOUGH, MORE_BREAD = BAKERY_RUNS


def editor_of(runs=BAKERY_RUNS):
    return Editor(PLAN, Schedule(tuple(runs)))


def run_errors(schedule):
    return [finding.message for finding in audit(PLAN, schedule).findings if finding.place.table == "runs"]


def test_the_bakery_keeps_the_rules_to_begin_with():
    assert audit(PLAN).status == "feasible"


def test_a_run_moved_to_a_slower_machine_keeps_its_lot_and_takes_longer():
    editor = editor_of()
    runs = editor.put(1, editor.moved(BREAD, "Oven B", 22)).runs
    assert runs[1] == Run("Oven B", "Bread", 20, 22, 30, 40)


def test_setups_follow_the_new_order_on_both_machines():
    editor = editor_of()
    runs = editor.put(1, editor.moved(BREAD, "Oven B", 22)).runs
    assert runs[2].setup_start == 29
    editor = editor_of(runs)
    assert editor.put(1, editor.moved(runs[1], "Oven A", 20)).runs == BAKERY_RUNS


def test_resizing_keeps_the_other_edge_and_whole_multiples():
    editor = editor_of()
    assert editor.resized(ROLLS, end=35.3)[3:6] == (30, 35, 50)
    assert editor.resized(ROLLS, start=31.8)[3:6] == (32, 34, 20)
    assert editor.resized(BREAD, end=25.5).quantity == 55


def test_a_split_keeps_the_quantity_and_gives_the_second_part_a_setup():
    runs = editor_of().split(1, 21).runs
    assert (runs[1], runs[5]) == (BREAD._replace(end=21, quantity=10), Run("Oven A", "Bread", 21, 22, 25, 30))


def test_a_merge_pushes_the_run_in_its_way():
    schedule = editor_of().merge([4, 1])
    assert schedule.runs[1:3] == (BREAD._replace(end=28, quantity=80), Run("Oven A", "Rolls", 28, 31, 35, 40))
    assert len(schedule.runs) == 4
    assert not run_errors(schedule)


def test_making_room_skips_downtime_and_leaves_pinned_runs_alone():
    editor = editor_of([*BAKERY_RUNS[:4], Run("Oven A", "Bread", 58, 59, 63, 40)])
    assert editor.put(2, editor.moved(ROLLS, "Oven A", 57), make_room=True).runs[4][2:5] == (68, 69, 73)
    editor = editor_of(editor.pin([4], True).runs)
    assert editor.put(2, editor.moved(ROLLS, "Oven A", 57), make_room=True).runs[4] == editor.runs[4]


def test_making_room_leaves_overlaps_elsewhere_as_they_are():
    stray = Run("Oven A", "Bread", 51, 52, 56, 40)
    editor = editor_of([*BAKERY_RUNS, stray])
    runs = editor.put(1, editor.resized(BREAD, end=28), make_room=True).runs
    assert (runs[2].start, runs[5]) == (31, stray)


def test_deleting_a_run_shortens_the_setup_of_the_next():
    assert editor_of().delete([1]).runs[1] == ROLLS._replace(setup_start=29)


def test_a_new_run_is_the_usual_lot_or_what_fits():
    editor = editor_of()
    assert editor.new_run("Oven B", "Bread", 5).quantity == 40
    assert editor.new_run("Oven A", "Bread", 47).quantity == 20


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda editor: editor.moved(ROLLS, "Oven B", 30), "Oven B cannot make Rolls. Use Oven A."),
        (lambda editor: editor.moved(ROLLS, "Ovn A", 30), 'Did you mean "Oven A"?'),
        (lambda editor: editor.new_run("Oven A", "Bred", 0), 'Did you mean "Bread"?'),
        (lambda editor: editor.with_quantity(BREAD, 0), "above 0"),
        (lambda editor: editor.with_quantity(BREAD, float("nan")), "above 0"),
        (lambda editor: editor.with_quantity(BREAD._replace(load=1.2), 5), "120 %"),
        (lambda editor: editor.moved(BREAD, "Oven A", 1e9), "beyond hour"),
        (lambda editor: editor.resized(BREAD, end=19), "must end after it starts"),
        (lambda editor: editor.split(1, 24), "one part would be empty"),
        (lambda editor: editor.merge([1, 2]), "runs of one product"),
    ],
)
def test_what_makes_no_sense_is_refused_in_words(edit, words):
    with pytest.raises(PlanError) as error:
        edit(editor_of())
    assert words in str(error.value)


@given(st.lists(st.tuples(st.sampled_from(["move", "split", "merge"]), st.integers(0, 99), st.integers(4, 60))))
def test_edits_that_make_room_keep_quantities_and_never_overlap_or_cut_a_setup_short(edits):
    schedule = Schedule(BAKERY_RUNS)
    for kind, pick, hour in edits:
        editor = Editor(PLAN, schedule)
        row = pick % len(editor.runs)
        run = editor.runs[row]
        if kind == "move":
            schedule = editor.put(row, editor.moved(run, run.machine, hour), make_room=True)
        elif kind == "split" and run.quantity >= 20:
            schedule = editor.split(row, (run.start + run.end) / 2)
        elif kind == "merge" and (other := editor.next_of_same(row)) is not None:
            schedule = editor.merge([row, other])
        assert not [error for error in run_errors(schedule) if "overlaps" in error or "for a setup" in error]
    assert sum(run.quantity for run in schedule.runs) == pytest.approx(240)

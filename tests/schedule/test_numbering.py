from dataclasses import replace

from lotsched import Run, Schedule, audit, make_plan
from lotsched.schedule import Proposal, judge, judge_saved
from lotsched.schedule.changes import changes_between
from lotsched.schedule.editing.editor import Editor
from lotsched.schedule.numbering import numbered
from lotsched.schedule.stamp import standing_of
from lotsched.sheets.result_tables import changes_listing
from tests.plans import BAKERY_RUNS, bakery, bakery_schedule


def lot(start, quantity=10, machine="M", product="P"):
    return Run(machine, product, start, start, start + 1, quantity)


def numbers(schedule):
    return [run.number for run in schedule.runs]


def after(old, new):
    return numbers(numbered(Schedule(tuple(new)), Schedule(tuple(old))))


def solved(runs, earlier=None, **sections):
    """The result of a solver that proposes these runs, for a plan that was saved and opened again."""
    saved = {"schedule": earlier.to_saved().to_dict()} if earlier else {}
    return judge(make_plan(bakery(**saved, **sections)), Proposal(Schedule(tuple(runs))))


def test_new_runs_are_numbered_in_the_order_of_their_starts():
    assert numbers(numbered(Schedule((lot(5), lot(1), lot(3))))) == [3, 1, 2]


def test_a_run_keeps_its_number_when_it_moves_or_changes_size():
    old = [lot(0), lot(50, 20), lot(100, 30)]
    assert after(old, [lot(0, 12), lot(45, 20, "N"), lot(300, 30)]) == [1, 2, 3]


def test_another_product_or_a_wholly_other_lot_is_a_new_run():
    assert after([lot(0), lot(50)], [lot(0, product="Q"), lot(200, 15)]) == [3, 4]


def test_a_run_that_stays_keeps_its_number_from_a_like_one_put_before_it():
    assert after([lot(2), lot(4)], [lot(1), lot(2), lot(4)]) == [3, 1, 2]


def test_like_runs_that_all_shift_keep_their_order():
    assert after([lot(0), lot(2), lot(4)], [lot(1.8), lot(3.8), lot(5.8)]) == [1, 2, 3]


def test_only_the_same_run_takes_the_number_of_one_that_has_begun():
    begun = lot(0)._replace(made=4)
    assert (after([begun], [begun]), after([begun], [lot(0)])) == ([1], [2])


def test_a_number_does_not_count_when_runs_are_compared():
    labelled = lot(0)._replace(number=7)
    assert labelled in {lot(0)} and (labelled != lot(0), labelled != lot(1)) == (False, True)


def test_a_copied_run_gets_a_number_of_its_own():
    assert numbers(numbered(Schedule((lot(0)._replace(number=7), lot(9)._replace(number=7))))) == [7, 8]


def test_a_number_is_not_used_again_even_after_a_schedule_with_no_runs():
    first = solved(BAKERY_RUNS)
    assert numbers(solved(BAKERY_RUNS, first)) == numbers(first) == [1, 2, 3, 4]
    assert numbers(solved(BAKERY_RUNS, solved(BAKERY_RUNS[:2], first))) == [1, 2, 5, 6]
    assert numbers(solved(BAKERY_RUNS, solved([], first))) == [5, 6, 7, 8]


def test_a_result_pasted_into_a_plan_brings_the_last_number_along():
    result = solved(BAKERY_RUNS[:2], solved(BAKERY_RUNS))
    assert make_plan(bakery(schedule=result.to_dict())).schedule.last_number == 4


def test_hand_edits_keep_numbers_and_give_new_ones():
    plan = make_plan(bakery())
    editor = Editor(plan, Editor(plan, bakery_schedule()).delete([3]))
    assert numbers(editor.put(0, editor.moved(editor.runs[0], "Mixer", 2))) == [1, 2, 3]
    assert numbers(editor.split(0, 6)) == numbers(editor.put(None, editor.runs[0])) == [1, 2, 3, 5]
    assert numbers(editor.merge([0, 2])) == [1, 2]


def test_only_a_solved_schedule_is_stamped_and_its_numbers_do_not_count():
    result = solved(BAKERY_RUNS)
    assert all(standing_of(result.plan, replace(result.to_saved(), runs=BAKERY_RUNS)))
    assert all(standing_of(result.plan, judge_saved(result.plan, result.to_saved()).to_saved()))
    assert audit(result.plan, result.schedule).to_saved().solved_for is None


def test_changes_list_the_runs_and_the_orders_that_differ():
    first = solved(BAKERY_RUNS)
    dough, _, more_dough, _ = BAKERY_RUNS
    runs = [dough, Run("Oven", "Bread", 9, 10, 12, 20), more_dough._replace(end=26, quantity=40)]
    second = solved([*runs, Run("Oven", "Bread", 37, 38, 39, 10)], first)
    changes = changes_between(first, second)
    assert [(change.kind, change.run.number, change.row) for change in changes.runs] == [
        ("moved", 2, 1), ("resized", 3, 2), ("gone", 4, None), ("new", 5, 3)
    ]  # fmt: skip
    assert str(changes) == "4 runs changed (1 moved, 1 resized, 1 gone, 1 new), and 1 stayed. 2 orders are now late."
    assert [change.order.reference for change in changes_between(second, first).became_on_time] == ["A", "B"]
    listing = changes_listing(second.plan, changes)
    assert listing.rows[0] == ("Moved", 2, "Bread", "Oven", 10, 20, "Oven", 8, 20, None, None, None)
    assert listing.rows[4] == ("Order now late", None, "Bread", None, None, 25, None, None, None, "A", 10, 12)
    assert len(listing.headers) == len(listing.rows[0])


def test_an_order_is_recognised_after_its_date_changes_and_runs_without_numbers_by_their_looks():
    orders = bakery()["orders"]
    early = audit(make_plan(bakery(orders=[orders[0] | {"due": 9}, orders[1]])), bakery_schedule())
    changes = changes_between(early, solved(BAKERY_RUNS, orders=orders[::-1]))
    assert str(changes) == "No run changed. 1 order is now on time."
    assert not changes_between(early, early)

import pytest

from lotsched import Run, Schedule, audit, make_plan, solve
from lotsched.solvers.batch.baseline import change_price, with_baseline
from lotsched.solvers.batch.model.model import Model
from tests.solvers.batch.plans import line_draft, lots, solved, unworkable
from tests.solvers.batch.random_plans import mixed_draft, plant_draft

ORDERS = [("A", 20, 50), ("B", 40, 50), ("C", 60, 50), ("D", 80, 50)]


def run(product, start, quantity=50):
    return Run("Line", product, start - 1, start, start + quantity / 10, quantity)


def repaired(draft, runs, moves=60_000, **options):
    return solved(draft | {"schedule": Schedule(tuple(runs)).to_dict()}, moves, repair=True, **options)


def just_in_time():
    return [run(product, due - 5) for product, due, _ in ORDERS]


def test_a_schedule_that_nothing_broke_stays_however_dear_it_is():
    early = [run(product, 1 + 6 * turn) for turn, product in enumerate("ABCD")]
    assert lots(repaired(line_draft(ORDERS), early)) == [("A", 1, 50), ("B", 7, 50), ("C", 13, 50), ("D", 19, 50)]


@pytest.mark.parametrize("left_out", ["solver_cost", "solved_for"])
def test_a_late_schedule_stays_while_its_plan_is_the_one_that_was_solved(left_out):
    products = {name: {"late_cost": cost} for cost, name in zip((3, 1, 6, 2, 5, 4), "ABCDEF", strict=True)}
    draft = line_draft([(name, 10, 50) for name in "ABCDEF"], products=products)
    first = solved(draft, 1)
    saved = first.to_saved().to_dict() | {left_out: None}
    again = solve(make_plan(draft | {"schedule": saved}), repair=True)
    assert solved(draft).cost < first.cost and again.runs == first.runs


def test_a_rush_order_gets_a_run_and_the_others_stay():
    result = repaired(line_draft([*ORDERS, ("E", 50, 30)]), just_in_time())
    assert lots(result) == [("A", 15, 50), ("B", 35, 50), ("E", 47, 30), ("C", 55, 50), ("D", 75, 50)]


def test_a_breakdown_moves_only_the_run_that_it_hits():
    result = repaired(line_draft(ORDERS, downtime=[{"machine": "Line", "start": 52, "end": 70}]), just_in_time())
    assert lots(result) == [("A", 15, 50), ("B", 35, 50), ("C", 47, 50), ("D", 75, 50)]


def test_a_cancelled_order_loses_its_own_run_and_not_the_last_one():
    draft = line_draft([("A", 20, 50), ("A", 90, 50)])
    assert lots(repaired(draft, [run("A", 15), run("A", 45), run("A", 85)])) == [("A", 15, 50), ("A", 85, 50)]


def test_of_two_runs_that_could_make_room_the_later_one_does():
    orders = [("A", 200, 50), ("B", 200, 50), ("C", 200, 50), ("R", 200, 100)]
    # Only the hours of A, or of B, can be joined with an idle stretch to hold R. A run of 50 fits at the end.
    stops = [(16, 150), (161, 170), (176, 190), (196, 200)]
    downtime = [{"machine": "Line", "start": start, "end": end} for start, end in [(0, 5), *stops]]
    draft = line_draft(orders, horizon=200, downtime=downtime, products={name: {"holding_cost": 0} for name in "ABCR"})
    result = repaired(draft, [run("A", 6), run("B", 151), run("C", 171)])
    assert lots(result) == [("A", 6, 50), ("R", 151, 100), ("C", 171, 50), ("B", 191, 50)]


@pytest.mark.parametrize("late_cost", [None, 0.02])
def test_it_moves_every_run_if_that_is_what_punctuality_takes(late_cost):
    names = "ABCDEFGH"
    old = [run(name, 1 + 6 * turn) for turn, name in enumerate(names)]
    orders = [(name, 12 + 6 * turn, 50) for turn, name in enumerate(names)] + [("R", 6, 50)]
    products = {name: {"holding_cost": 0} for name in names} | {"R": {"holding_cost": 0, "late_cost": late_cost}}
    result = repaired(line_draft(orders, horizon=3000, products=products), old, 600_000)
    assert not result.account.late_orders and [run.product for run in result.runs] == ["R", *names]


def test_pinned_runs_stay_even_where_that_makes_an_order_late():
    draft = line_draft([("A", 20, 50), ("R", 6, 50)])
    result = repaired(draft, [run("A", 1)._replace(pinned=True)])
    assert lots(result) == [("A", 1, 50), ("R", 7, 50)] and not result.keeps_rules


def test_with_no_schedule_it_is_a_plain_solve():
    assert solved(line_draft(ORDERS), repair=True).runs == solved(line_draft(ORDERS)).runs


@pytest.mark.parametrize("make", [mixed_draft, plant_draft])
@pytest.mark.parametrize("seed", range(6))
def test_after_any_change_it_can_be_run_and_ranks_no_later_than_the_old_schedule(make, seed):
    draft = make(seed)
    old = solved(draft, 10_000).schedule
    first, *others = draft["orders"]
    draft["orders"] = [*others, first | {"quantity": 2 * first["quantity"], "due": 0.8 * first["due"]}]
    result, untouched = repaired(draft, old.runs, 20_000), audit(make_plan(draft), old).account.rank
    assert not unworkable(result)
    assert untouched.violations or result.account.rank.lateness <= untouched.lateness + 1e-6


def test_an_order_that_was_on_time_stays_so_even_where_lateness_would_be_cheaper():
    products = {name: {"late_cost": 0.05, "holding_cost": 1} for name in "AR"}
    draft = line_draft([("A", 20, 50), ("R", 20, 50)], horizon=1000, products=products, routing={"min_lot": 50})
    assert solved(draft).account.late_orders
    assert not repaired(draft, [run("A", 15)]).account.late_orders


def test_an_order_that_must_be_late_is_no_reason_to_leave_another_late():
    products = {name: {"late_cost": 0.02, "holding_cost": 0} for name in "AXR"}
    products["X"]["late_cost"] = 1
    draft = line_draft([("A", 100, 50), ("X", 1, 10), ("R", 8, 50)], horizon=1000, products=products)
    result = repaired(draft, [run("A", 4)], 300_000)
    assert lots(result) == [("X", 1, 10), ("R", 3, 50), ("A", 9, 50)]


def test_orders_beyond_the_old_schedule_let_its_far_lots_be_sized_again_but_not_the_next_days():
    orders = [("A", 20, 10), ("A", 30, 10), ("B", 200, 10), ("B", 210, 10), ("B", 220, 10)]
    products = {"A": {"holding_cost": 0.4}, "B": {"holding_cost": 0.4}}
    old = [run("A", 19, 10), run("A", 29, 10), run("B", 199, 10), run("B", 209, 10), run("B", 219, 10)]
    sizes = {}
    for due in (100, 300):
        draft = line_draft([*orders, ("C", due, 10)], horizon=300, products=products | {"C": {}})
        sizes[due] = [(product, quantity) for product, _, quantity in lots(repaired(draft, old, 200_000))]
    assert sizes[100] == [("A", 10), ("A", 10), ("C", 10), ("B", 10), ("B", 10), ("B", 10)]
    assert sizes[300][:2] == [("A", 10), ("A", 10)] and ("B", 20) in sizes[300]


@pytest.mark.parametrize("seed", range(3))
def test_a_planned_lot_that_a_new_minimum_lot_makes_too_large_does_not_hold_up_the_rest(seed):
    orders = [("A", 200, 100), ("A", 150, 10), *(("B", due, 40) for due in (280, 290, 300))]
    products = {"A": {"holding_cost": 0}, "B": {"holding_cost": 0}}
    draft = line_draft(orders, horizon=300, products=products, routing={"min_lot": 40, "max_lot": 100})
    result = repaired(draft, [run("A", 190, 100)], 200_000, seed=seed)
    assert not result.account.surplus and [run.product for run in result.runs].count("B") == 2


def test_equal_lots_that_all_start_a_little_later_are_priced_as_shifted_and_not_as_lost():
    old = [run("A", 1 + 6 * turn) for turn in range(4)]
    model = with_baseline(Model(make_plan(line_draft([("A", 50, 200)]))), old, 100.0, 10.0)
    # A shift of 3.5 h costs 13.5 % of a run's price.
    assert change_price(model, [run("A", lot.start + 3.5) for lot in old]) == pytest.approx(4 * 13.5)

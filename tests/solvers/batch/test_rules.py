"""Each rule of a batch plan on its own, in plans small enough to work out by hand."""

import pytest

from lotsched import PlanError
from tests.solvers.batch.plans import line_draft, lots, solved


def test_orders_share_a_lot_only_while_holding_is_cheaper_than_a_setup():
    assert lots(solved(line_draft([("A", 20, 50), ("A", 22, 10), ("A", 90, 40)]))) == [("A", 14, 60), ("A", 86, 40)]


def test_a_plan_with_nothing_to_make_has_no_runs():
    result = solved(line_draft([("A", 20, 5)], products={"A": {"opening_stock": 5}}))
    assert result.keeps_rules and not result.runs


def test_any_quantity_means_any_quantity():
    assert lots(solved(line_draft([("A", 20, 12.345)]))) == [("A", 18.7655, 12.345)]


@pytest.mark.parametrize(
    ("limits", "quantities"), [({"min_lot": 70}, [70]), ({"lot_multiple": 20}, [60]), ({"max_lot": 30}, [20, 30])]
)
def test_lots_keep_their_limits(limits, quantities):
    assert sorted(run.quantity for run in solved(line_draft([("A", 20, 50)], routing=limits)).runs) == quantities


def test_a_component_is_ready_by_its_transport_and_lead_time():
    draft = line_draft(
        [("A", 50, 40)],
        products={"A": {"holding_cost": 0.5}, "B": {"transport_hours": 2}},
        components=[{"product": "A", "component": "B", "quantity": 2, "lead_hours": 3}],
    )
    assert lots(solved(draft)) == [("B", 33, 80), ("A", 46, 40)]


def test_a_component_that_is_dearer_to_hold_than_its_product_is_used_at_once():
    draft = line_draft(
        [("A", 50, 40)],
        products={"A": {}, "B": {"holding_cost": 1, "opening_stock": 40}},
        components=[{"product": "A", "component": "B", "quantity": 1}],
    )
    assert lots(solved(draft)) == [("A", 1, 40)]


def test_a_continuous_run_serves_orders_as_it_goes():
    draft = line_draft([("A", 20, 10), ("A", 24, 40)], products={"A": {"transport": "continuous"}})
    assert lots(solved(draft)) == [("A", 19, 50)]


def test_a_machine_that_is_set_up_already_needs_no_setup():
    result = solved(line_draft([("A", 5, 50)], machine={"keeps_setup": True, "set_up_for": "A"}))
    assert lots(result) == [("A", 0, 50)] and result.account.costs.setup == 0


def test_runs_follow_the_cheap_changeovers():
    changeovers = [{"from": a, "to": b, "hours": 0, "cost": 1} for a, b in ("CA", "AB")]
    result = solved(line_draft([(name, 50, 10) for name in "ABC"], changeovers=changeovers))
    assert [run.product for run in result.runs] == ["C", "A", "B"]


def test_a_run_and_its_setup_keep_clear_of_downtime():
    draft = line_draft([("A", 50, 40)], downtime=[{"machine": "Line", "start": 44, "end": 45.5}])
    assert lots(solved(draft)) == [("A", 40, 40)]


def test_the_cheap_machine_is_filled_and_the_dear_one_makes_the_rest():
    draft = line_draft([("A", 21, 333)], products={"A": {"holding_cost": 0.001, "transport": "continuous"}})
    draft["machines"].append({"name": "Dear"})
    draft["routings"].append(draft["routings"][0] | {"machine": "Dear", "running_cost": 40})
    assert {run.machine: run.quantity for run in solved(draft).runs} == {"Line": 200, "Dear": 133}


def test_the_order_with_a_late_cost_gives_way_to_the_one_without():
    result = solved(line_draft([("A", 10, 90), ("B", 10, 50)], products={"A": {}, "B": {"late_cost": 1}}))
    assert result.keeps_rules and lots(result) == [("A", 1, 90), ("B", 11, 50)]


def test_an_order_stays_unmet_where_that_is_cheaper():
    result = solved(line_draft([("A", 90, 10)], products={"A": {"late_cost": 0.01}}))
    assert result.keeps_rules and not result.runs and result.cost == pytest.approx(0.01 * 10 * (10 + 100))


def test_closing_stock_is_made_last():
    assert lots(solved(line_draft([], products={"A": {"closing_stock": 30}}))) == [("A", 97, 30)]


def test_safety_stock_is_kept_where_it_can_be():
    result = solved(line_draft([("A", 50, 15)], products={"A": {"opening_stock": 20, "safety_stock": 20}}))
    assert lots(result) == [("A", 48.5, 15)] and not result.findings


def test_safety_stock_is_used_before_an_order_is_late_and_then_made_good_at_once():
    result = solved(line_draft([("A", 0.5, 15)], products={"A": {"opening_stock": 20, "safety_stock": 20}}))
    assert result.keeps_rules and lots(result) == [("A", 1, 15)]


def test_stock_counts_leave_no_run_cut_in_two():
    draft = line_draft(
        [("A", 50, 120), ("B", 50, 90), ("A", 100, 80)],
        products={name: {"transport": "continuous", "late_cost": 1} for name in "AB"},
        machine={"keeps_setup": True},
        settings={"stock_count_hours": 50},
    )
    result = solved(draft)
    assert [(run.product, run.quantity) for run in result.runs] in (
        [("B", 90), ("A", 120), ("A", 80)],
        [("B", 90), ("A", 200)],
    )
    assert result.cost == pytest.approx(100)


def test_a_plan_that_needs_too_many_runs_is_refused_at_its_largest_lot():
    with pytest.raises(PlanError) as refused:
        solved(line_draft([("A", 100, 900)], routing={"max_lot": 0.01, "setup_hours": 0}))
    assert refused.value.findings[0].place.column == "max_lot"

import pytest

from tests.solvers.batch.plans import line_draft, lots, solved, unworkable
from tests.solvers.batch.random_plans import mixed_draft
from tests.support import case_draft


def test_an_impossible_order_book_gets_the_least_late_schedule_and_its_cause():
    result = solved(line_draft([("A", 10, 80), ("B", 12, 50), ("C", 60, 20)], routing={"min_lot": 50}))
    assert result.status == "infeasible" and not unworkable(result)
    assert [delivery.on_time for delivery in result.account.deliveries] == [True, False, True]
    assert lots(result)[:2] == [("A", 1, 80), ("B", 10, 50)] and lots(result)[-1] == ("C", 55, 50)
    assert any("Line" in finding.message and finding.severity == "error" for finding in result.findings)


def test_a_product_waits_for_its_late_component():
    components = [{"product": "A", "component": "B", "quantity": 1}]
    result = solved(line_draft([("A", 3, 10)], products={"A": {}, "B": {}}, components=components))
    assert not result.keeps_rules and lots(result) == [("B", 1, 10), ("A", 3, 10)]


def test_demand_far_beyond_the_horizon_fills_the_machine():
    result = solved(line_draft([("A", 100, 1e6)]))
    assert result.status == "infeasible" and sum(run.quantity for run in result.runs) == 990


def test_one_impossible_order_leaves_the_others_on_time():
    draft = case_draft("plant-20")
    draft["orders"].append({"product": "SKU 001", "due": 1, "quantity": 4000})
    result = solved(draft, 300_000)
    late = [order for order, fate in zip(draft["orders"], result.account.deliveries, strict=True) if not fate.on_time]
    assert late == draft["orders"][-1:] and not unworkable(result)


@pytest.mark.parametrize("seed", range(8))
def test_overloaded_plans_get_a_schedule_that_the_floor_can_work(seed):
    draft = mixed_draft(seed)
    for routing in draft["routings"]:
        routing["rate"] /= 5
    result = solved(draft, 15_000)
    assert result.runs and not unworkable(result)
    assert not result.account.surplus

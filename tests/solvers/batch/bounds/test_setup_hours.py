import pytest

from lotsched.solvers.batch.bounds import setup_hours_bound
from tests.solvers.batch.bounds.plans import batch_plan, pinned

LINE = [("Jam", "Line", {"setup_hours": 2}), ("Honey", "Line", {"setup_hours": 3})]
ORDERS = [("Jam", 50, 10), ("Jam", 80, 10), ("Honey", 90, 10)]


@pytest.mark.parametrize(
    ("change", "hours"),
    [
        ({}, 5),
        ({"products": {"Honey": {"opening_stock": 10}}}, 2),
        ({"products": {"Honey": {"late_cost": 1}}}, 2),
        ({"products": {"Honey": {"late_cost": 1, "closing_stock": 1}}}, 5),
        ({"products": {"Honey": {"late_cost": 1}}, "schedule": pinned("Honey", "Line", 5, 6)}, 5),
        ({"changeovers": [{"from": "Jam", "to": "Honey", "hours": 1}]}, 3),
        ({"machines": [{"name": "Line", "keeps_setup": True, "set_up_for": "Jam"}]}, 3),
        ({"horizon": 85}, 2),
    ],
)
def test_each_product_that_must_be_made_has_its_shortest_first_setup(change, hours):
    assert setup_hours_bound(batch_plan(LINE, ORDERS, **change)) == hours


def test_a_largest_lot_needs_more_setups_and_a_component_its_own():
    routings = [("Jar", "Line", {"setup_hours": 2, "max_lot": 5}), ("Paste", "Mixer", {"setup_hours": 1})]
    components = [{"product": "Jar", "component": "Paste", "quantity": 1}]
    assert setup_hours_bound(batch_plan(routings, [("Jar", 90, 15)], components=components)) == 3 * 2 + 1


def test_a_product_that_may_be_late_counts_once_leaving_it_unmade_is_dearer_than_the_cost():
    plan = batch_plan(LINE, ORDERS, products={"Honey": {"late_cost": 1}})
    # 10 units, for the 10 h to the horizon and 100 h more.
    assert setup_hours_bound(plan, cost=1100) == 2
    assert setup_hours_bound(plan, cost=1099) == 5

from lotsched.plan import Shop
from lotsched.schedule.pegging import Pegging
from tests.schedule.editing.plans import BAKERY_RUNS, bakery, bakery_draft


def test_the_first_lot_feeds_the_first_users():
    pegging = Pegging(Shop(bakery()), BAKERY_RUNS)
    assert [pegging.users_of([row]) for row in (0, 3)] == [{1, 2}, {4}]
    assert [pegging.feeders_of([row]) for row in (0, 2, 4)] == [set(), {0}, {3}]


def test_a_component_run_serves_the_orders_of_the_runs_that_it_feeds():
    pegging = Pegging(Shop(bakery()), BAKERY_RUNS)
    assert (pegging.orders_of([0]), pegging.orders_of([4])) == ({0, 1}, {2})
    assert pegging.runs_for(1) == {2}


def test_opening_stock_is_used_before_any_run():
    products = bakery_draft()["products"]
    products[1]["opening_stock"] = 60
    pegging = Pegging(Shop(bakery(products=products)), BAKERY_RUNS)
    assert (pegging.runs_for(0), pegging.runs_for(2), pegging.orders_of([4])) == (set(), {1}, set())


def test_an_order_that_nothing_is_made_for_has_no_runs():
    assert Pegging(Shop(bakery()), BAKERY_RUNS[:4]).runs_for(2) == set()

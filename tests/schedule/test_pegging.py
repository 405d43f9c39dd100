from lotsched.plan import Run, Shop, make_plan
from lotsched.schedule.pegging import Pegging, Supply
from tests.schedule.editing.plans import BAKERY_RUNS, bakery, bakery_draft
from tests.schedule.plant import FILL, MIX, audited, rule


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


def test_a_step_feeds_the_next_after_the_work_in_progress_is_used():
    draft = rule("work-in-progress")
    runs = MIX._replace(quantity=100), FILL._replace(quantity=400), FILL._replace(start=38, quantity=100)
    pegging = Pegging(Shop(make_plan(draft)), runs)
    assert (pegging.users_of([0]), pegging.orders_of([0]), pegging.runs_for(0)) == ({2}, {0}, {1, 2})
    assert pegging.supplies_of([1]) == {Supply("receipt", 0)}


def test_receipts_and_purchases_are_pegged_to_the_orders_that_they_serve():
    orders = [{"product": "Jar", "due": due, "quantity": 50} for due in (40, 60)]
    draft = rule("buying", orders=orders, receipts=[{"product": "Lid", "due": 45, "quantity": 50}])
    result = audited(draft, Run("Line", "Jar", 29, 30, 35, 50), Run("Line", "Jar", 49, 50, 55, 50))
    pegging = Pegging(Shop(result.plan), result.runs, result.purchases)
    assert pegging.orders_from("Lid", Supply("purchase", 0)) == {0}
    assert pegging.supplies_for(1) == {Supply("run", 1), Supply("receipt", 0)}

import pytest

from tests.solvers.batch.plans import line_draft, lots, solved


def buffered(orders, hours, **options):
    return solved(line_draft(orders, settings={"due_buffer_hours": hours}, **options) | {"format": 2})


def test_an_order_is_complete_that_long_before_it_is_due_and_is_held_meanwhile():
    result = buffered([("A", 50, 100)], 8)
    assert lots(result) == [("A", 32, 100)]
    assert result.cost == pytest.approx(50 + 0.1 * 100 * (5 + 8))


def test_an_order_with_no_room_for_all_of_it_gets_what_there_is_and_is_not_late():
    result = buffered([("A", 14, 100)], 8)
    assert lots(result) == [("A", 1, 100)] and result.keeps_rules and not result.account.late_orders


@pytest.mark.parametrize("late_cost", [None, 0.1])
def test_it_makes_no_other_order_late(late_cost):
    products = {"A": {"late_cost": late_cost, "transport": "lot"}, "B": {"transport": "lot"}}
    result = buffered([("A", 11, 100), ("B", 22, 100)], 11, products=products)
    assert lots(result) == [("A", 1, 100), ("B", 12, 100)] and not result.account.late_orders


def test_lateness_still_counts_from_the_due_date():
    result = buffered(
        [("A", 6, 100)], 4, products={"A": {"late_cost": 1, "transport": "lot"}}, routing={"min_lot": 100}
    )
    assert result.account.costs.late == pytest.approx(100 * 5)


def test_components_get_no_buffer_of_their_own():
    components = [{"product": "A", "component": "B", "quantity": 1}]
    products = {"A": {"holding_cost": 0.2}, "B": {"transport": "lot"}}
    assert lots(buffered([("A", 50, 100)], 8, products=products, components=components)) == [
        ("B", 21, 100),
        ("A", 32, 100),
    ]

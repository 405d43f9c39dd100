import numpy as np
import pytest

from lotsched.plan import Shop
from lotsched.solvers.batch.setup_table import setup_floors, setup_table, short_setup_table
from tests.solvers.batch.bounds.plans import batch_plan
from tests.solvers.batch.random_plans import mixed_plan

FAMILIES = {"Jam": {"family": "Red"}, "Honey": {"family": "Gold"}, "Syrup": {"family": "Gold"}}
ROUTINGS = [(name, "Line", {"setup_hours": 9}) for name in FAMILIES]
MOST_SPECIFIC_FIRST = [
    {"machine": machine, "from": before, "to": after}
    for machine in ("Line", None)
    for before in ("Jam", "Red")
    for after in ("Honey", "Gold")
]


@pytest.mark.parametrize("first", range(9))
def test_the_most_specific_changeover_wins(first):
    rows = [row | {"hours": hours} for hours, row in enumerate(MOST_SPECIFIC_FIRST, 1)][first:]
    plan = batch_plan(ROUTINGS, [], products=FAMILIES, changeovers=rows)
    shop = Shop(plan)
    assert shop.setup("Line", "Jam", "Honey").hours == first + 1
    assert setup_table(plan, shop, "Line", list(FAMILIES))[0, 1, 0] == first + 1


def test_products_that_no_changeover_tells_apart_share_a_row():
    plan = batch_plan(ROUTINGS, [], products=FAMILIES, changeovers=[{"from": "Gold", "to": "Jam", "hours": 2}])
    table, rows = short_setup_table(plan, Shop(plan), "Line", list(FAMILIES))
    assert rows == [0, 1, 1]
    assert table[..., 0].tolist() == [[9, 9, 9], [2, 9, 9], [9, 9, 9]]


@pytest.mark.parametrize("seed", range(30))
def test_the_table_agrees_with_the_shop_and_no_changeover_is_under_its_floor(seed):
    shop = Shop(plan := mixed_plan(seed))
    for machine in shop.machines:
        names = [name for name, on in shop.recipes if on == machine]
        table, floors = setup_table(plan, shop, machine, names), setup_floors(plan, shop, machine, names)
        for row, before in enumerate([*names, shop.set_up_for[machine]]):
            for column, after in enumerate(names):
                assert tuple(table[row, column]) == shop.setup(machine, before, after)
                is_kept = before == after and machine in shop.keeps_setup
                assert is_kept or np.all(floors[column] <= table[row, column])

import math
from random import Random

import numpy as np
import pytest

from lotsched import Run, make_plan
from lotsched.plan import KINDS, Shop
from lotsched.plan.optional_rules import OptionalRule
from lotsched.plan.rules_in_use import rules_in_use, rules_offered
from lotsched.solvers.batch.setup_table import setup_floors, setup_table
from lotsched.solvers.wheel.line import Setups
from tests.plans import WEEKDAYS, WORKSHOP_RUNS, bakery, workshop

TURNED, HARDENED = "Shaft (step 10)", "Shaft (step 20)"


def shop_with(**sections):
    return Shop(make_plan(workshop(**sections)))


def test_steps_become_a_chain_of_items():
    shop = shop_with()
    assert [(item.name, item.step, item.row, item.index) for item in shop.items.values()] == [
        ("Shaft", 30, 0, 0),
        ("Bar", None, 1, 1),
        (TURNED, 10, 0, 2),
        (HARDENED, 20, 0, 3),
    ]
    assert shop.users_first == ["Shaft", HARDENED, TURNED, "Bar"]
    assert list(shop.recipes) == [(TURNED, "Lathe"), (HARDENED, "Furnace"), ("Shaft", "Lathe")]
    assert shop.receipts == (("Bar", 9, 3, 0), (TURNED, 0, 5, 1))
    assert shop.stores["Rack"].items == ("Shaft",)
    assert [name for name, item in shop.items.items() if item.is_bought] == ["Bar"]
    assert [shop.expires_at(name, 1) for name in ("Shaft", TURNED)] == [201, math.inf]


def test_runs_go_to_items_and_back_even_where_a_product_has_the_name_of_a_step():
    shop = shop_with(products=[*workshop()["products"], {"name": TURNED}])
    runs = [shop.as_item_run(run) for run in WORKSHOP_RUNS]
    assert [shop.items[run.product].step for run in runs] == [10, 20, 30]
    assert tuple(map(shop.as_plan_run, runs)) == WORKSHOP_RUNS
    assert shop.as_item_run(Run("Lathe", "Shaft", 0, 0, 1, 1, step=15)).product not in shop.items


def test_a_machine_keeps_its_setup_only_for_the_same_step():
    shop = shop_with()
    assert [shop.setup("Lathe", before, "Shaft") for before in (None, TURNED, "Shaft")] == [(1, 40), (0.5, 35), (0, 0)]


@pytest.mark.parametrize(
    ("machine", "step", "item"), [("Lathe", None, "Shaft"), ("Lathe", 10, TURNED), ("Furnace", None, HARDENED)]
)
def test_a_machine_starts_set_up_for_a_step_that_it_runs(machine, step, item):
    machines = [{"name": name, "set_up_for": "Shaft", "set_up_for_step": step} for name in ("Lathe", "Furnace")]
    assert shop_with(machines=machines).set_up_for[machine] == item


def test_a_part_of_a_batch_takes_as_long_as_a_whole_one():
    recipe = shop_with().recipes[HARDENED, "Furnace"]
    assert [recipe.hours(quantity) for quantity in (1, 15, 15 + 1e-12, 16)] == [2, 2, 2, 4]


def test_every_need_that_fits_applies():
    scopes = [
        {},
        {"machine": "Furnace"},
        {"product": "Shaft", "machine": "Lathe"},
        {"product": "Bar"},
        {"product": "Steel"},
    ]
    shop = shop_with(resource_needs=[{"resource": "Turners", "quantity": 0.1, **scope} for scope in scopes])
    assert [need.row for need in shop.needs_of(TURNED, "Lathe")] == [0, 2, 4]
    assert shop.resources["Turners"].steps == [(0, 2), (20, 1)]


def test_of_two_capacity_changes_in_one_weekend_the_later_holds():
    changes = [
        {"resource": "Turners", "start": day, "capacity": most} for day, most in (("2027-03-07", 3), ("2027-03-06", 1))
    ]
    shop = shop_with(calendar=WEEKDAYS, resource_steps=changes, settings={"horizon_hours": 80})
    assert shop.resources["Turners"].steps == [(0, 2), (40, 3)]


def test_receipts_are_taken_from_hour_0_to_the_horizon():
    shop = shop_with(receipts=[{"product": "Bar", "due": due, "quantity": 1} for due in (-5, 41, 40)])
    assert ([receipt.hour for receipt in shop.receipts], shop.later_receipt_rows) == ([0, 40], [1])


@pytest.mark.parametrize(("calendar", "hours_a_year"), [(None, 52 * 168), (WEEKDAYS, 52 * 40)])
def test_a_unit_held_for_a_year_costs_the_yearly_share_of_its_value(calendar, hours_a_year):
    products = [*workshop()["products"], {"name": "Free", "unit_value": 9, "holding_cost": 0}]
    items = shop_with(calendar=calendar, products=products).items
    assert items["Shaft"].holding_cost == items[TURNED].holding_cost == pytest.approx(0.2 * 40 / hours_a_year)
    assert (items["Bar"].holding_cost, items["Free"].holding_cost) == (0.001, 0)


def random_setups(chance, machines):
    """Products with their own setups, and changeovers with empty cells. A family may have a product's name."""
    products = [{"name": name, "family": chance.choice(["Red", "Blue", "A", None])} for name in "ABCD"]
    keys = sorted({key for product in products for key in product.values() if key})
    pairs = [{"from": a, "to": b, "machine": on} for a in keys for b in keys for on in (None, *machines)]
    rows = [
        pair | {cell: chance.choice([None, 0, 2, 7]) for cell in ("hours", "cost")} for pair in chance.sample(pairs, 15)
    ]
    draft = {"format": 2, "settings": {"horizon_hours": 50, "setup_cost_per_hour": chance.choice([0, 3])}}
    return draft | {"products": products, "changeovers": rows, "machines": [{"name": name} for name in machines]}


def own_setup(chance):
    return {"rate": 1, "setup_hours": chance.randint(0, 9), "setup_cost": chance.randint(0, 9)}


@pytest.mark.parametrize("seed", range(25))
def test_the_batch_setup_table_agrees_with_the_shop(seed):
    draft = random_setups(chance := Random(seed), ["M", "N"])
    draft["machines"][0] |= {"keeps_setup": True, "set_up_for": "B"}
    routings = [
        {"product": name, "step": step, "machine": on, **own_setup(chance)}
        for name in "ABCD"
        for step in (1, 2)
        for on in "MN"
    ]
    shop = Shop(plan := make_plan(draft | {"kind": "batch", "routings": routings}))
    names = list(shop.items)
    for machine in shop.machines:
        wanted = np.array([[shop.setup(machine, a, b) for b in names] for a in [*names, shop.set_up_for[machine]]])
        assert setup_table(plan, shop, machine, names).tolist() == wanted.tolist()
        assert machine in shop.keeps_setup or (setup_floors(plan, shop, machine, names) <= wanted).all()


@pytest.mark.parametrize("seed", range(25))
def test_the_wheel_setup_table_agrees_with_the_shop(seed):
    draft = random_setups(chance := Random(seed), ["M"])
    products = [product | own_setup(chance) for product in draft["products"]]
    shop = Shop(plan := make_plan(draft | {"kind": "wheel", "products": products}))
    table = Setups(plan)
    wanted = [[list(shop.setup("M", a, b)) for b in "ABCD"] for a in "ABCD"]
    assert np.dstack([table.hours, table.cost]).tolist() == wanted
    assert table.own_cost.tolist() == [shop.setup("M", None, name).cost for name in "ABCD"]


def test_a_plan_uses_only_the_rules_that_it_states():
    rolled = workshop(stock_ages=[{"product": "Shaft", "quantity": 1}])
    assert rules_in_use(rolled) == set(rules_offered("batch")) == set(OptionalRule)
    assert rules_offered("wheel") == [OptionalRule.LABELS]
    draft = bakery(stores=[])
    draft["routings"][0] |= {"can_pause": True, "batch_size": " "}
    assert rules_in_use(draft) == set()
    draft["routings"][0]["step"] = "first"
    assert rules_in_use(draft) == {OptionalRule.STEPS}


def test_a_new_parallel_plan_charges_what_is_never_made():
    assert [KINDS[kind].starting_settings(168).get("unmet_hours") for kind in ("parallel", "batch")] == [168, None]

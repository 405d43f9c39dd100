"""Stores and shelf life."""

import pytest

from lotsched.plan import Run
from tests.schedule.plant import TANK_RUNS, audited, errors, rule

ONE_LOT_EACH = Run("Vat", "Base", 20, 20, 30, 100), Run("Filler", "Pack", 30, 30, 40, 100)


def test_a_tank_may_be_filled_to_the_brim():
    result = audited(rule("tank"), *TANK_RUNS)
    assert (result.keeps_rules, result.cost) == (True, pytest.approx(47.5))
    assert result.account.stores["Tank"].level.at([25, 29, 30, 32]).tolist() == pytest.approx([0, 40, 0, 20])


def test_an_unfinished_lot_takes_space():
    result = audited(rule("tank"), *ONE_LOT_EACH)
    assert errors(result) == [
        "Tank is too full from hour 25 to hour 30: it holds up to 100, which is 50 over its capacity of 50. "
        "Make Base later or in smaller lots, use it sooner, or raise the capacity."
    ]
    assert result.account.rank.violations == 1


@pytest.mark.parametrize(("every", "overflows"), [(10, []), (4, [(28, 30)])])
def test_with_stock_counts_only_the_counts_are_checked(every, overflows):
    result = audited(rule("tank", settings={"horizon_hours": 40, "stock_count_hours": every}), *ONE_LOT_EACH)
    assert [(excess.first, excess.amount) for excess in result.account.stores["Tank"].overflows] == overflows


def test_products_share_a_store_by_their_space_and_what_is_owed_frees_none():
    draft = rule("tank", orders=[{"product": "Pack", "due": 10, "quantity": 100}])
    draft["products"][0] |= {"store": "Tank", "space": 0.5, "late_cost": 1}
    store = audited(draft, *TANK_RUNS).account.stores["Tank"]
    assert store.level.at([20, 34]).tolist() == pytest.approx([0, 40 + 0.5 * 40])
    assert [excess[:2] for excess in store.overflows] == [pytest.approx((30 + 50 / 15, 35))]


def lot(end, quantity):
    return Run("Line", "A", end - quantity / 10 - 1, end - quantity / 10, end, quantity)


def test_a_lot_is_used_up_within_its_shelf_life():
    result = audited(rule("shelf-life"), lot(30, 100), lot(90, 100))
    assert (result.keeps_rules, result.cost) == (True, pytest.approx(401))
    assert audited(rule("shelf-life"), lot(30, 100), lot(66, 100)).keeps_rules
    stale = audited(rule("shelf-life"), lot(30, 200))
    assert errors(stale)[0].startswith("A made by hour 30 waits too long: 100 are left at hour 54")
    assert (stale.account.expiries, stale.account.rank.violations) == (((0, "A", 30, 54, 100),), 1)


def test_opening_stock_is_used_first_and_does_not_expire():
    draft = rule("shelf-life")
    draft["products"][0]["opening_stock"] = 150
    assert audited(draft, lot(90, 50)).keeps_rules
    assert audited(draft, lot(30, 50)).account.expiries == ((0, "A", 30, 54, 50),)


def test_a_later_receipt_does_not_expire_nor_a_lot_whose_time_is_up_at_the_horizon():
    draft = rule("shelf-life", receipts=[{"product": "A", "due": 31, "quantity": 100}])
    assert audited(draft, lot(30, 100), lot(96, 10)).keeps_rules
    assert not audited(draft, lot(30, 100), lot(95, 10)).keeps_rules


def test_using_up_a_minimum_lot_that_would_expire_is_no_surplus():
    draft = rule("tank", stores=[], orders=[{"product": "Pack", "due": 40, "quantity": 60}])
    draft["products"][1] = {"name": "Base", "max_wait_hours": 2}
    assert audited(draft, *ONE_LOT_EACH).account.surplus == {"Pack": 40}
    draft["routings"][0]["min_lot"] = 100
    assert audited(draft, *ONE_LOT_EACH).account.surplus == {}

"""An audit takes unchanged products from audits that are still in use. That must never show."""

import weakref

from hypothesis import given, settings
from hypothesis import strategies as st

from lotsched.plan import Schedule
from lotsched.schedule import account_for
from lotsched.schedule.editing import Editor
from tests.schedule.editing.plans import BAKERY_RUNS, bakery, bakery_draft

_DRAFT = bakery_draft()
VARIANTS = (
    {},
    {"settings": {"horizon_hours": 75}},
    {"settings": {"horizon_hours": 80, "stock_count_hours": 8}},
    {"orders": _DRAFT["orders"][::-1]},
    {"orders": [*_DRAFT["orders"], {"product": "Dough", "due": 12, "quantity": 5}]},
    {"components": [{**use, "lead_hours": 2} for use in _DRAFT["components"]]},
    *(
        {"products": [_DRAFT["products"][0], *({**product, field: 3} for product in _DRAFT["products"][1:])]}
        for field in ("holding_cost", "late_cost", "opening_stock", "safety_stock", "transport_hours")
    ),
)
PLANS = [bakery(**sections) for sections in VARIANTS]


def all_of(account):
    curves = [[column.tolist() for column in (*stock.on_hand, *stock.usable)] for stock in account.stocks.values()]
    return account.costs, account.findings, account.deliveries, curves


@settings(max_examples=40)
@given(st.lists(st.tuples(st.sampled_from(PLANS), st.integers(0, 4), st.sampled_from([2, 20, 50, 72])), max_size=8))
def test_an_audit_beside_others_equals_one_made_alone(edits):
    editor = Editor(PLANS[0], Schedule(BAKERY_RUNS))
    cases = [
        (plan, editor.put(row, editor.moved(BAKERY_RUNS[row], BAKERY_RUNS[row].machine, start)))
        for plan, row, start in edits
    ]
    alone = [all_of(account_for(*case)) for case in cases]
    together = [account_for(*case) for case in cases]
    assert list(map(all_of, together)) == alone


def test_only_the_products_that_an_edit_touches_are_worked_out_again_and_none_is_kept():
    # A horizon of its own, since a window of an earlier test may still hold the usual bakery's stock.
    plan = bakery(settings={"horizon_hours": 83.25})
    before = account_for(plan, Schedule(BAKERY_RUNS))
    after = account_for(plan, Schedule(BAKERY_RUNS[:4]))
    assert [name for name, stock in after.stocks.items() if stock is before.stocks[name]] == ["Rolls"]
    rolls = weakref.ref(before.stocks["Rolls"])
    del before, after
    assert rolls() is None

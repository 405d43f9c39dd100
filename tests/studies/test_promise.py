from dataclasses import replace

import pytest

from lotsched import PlanError, Run, audit, make_plan, solve
from lotsched.studies.promise import promise
from tests.plans import WEEKDAYS
from tests.schedule.one_line import line, lot
from tests.support import case, case_draft

MOVES = 30_000


def scheduled(draft, *runs):
    return make_plan(draft | {"format": 2, "schedule": {"runs": [run.to_dict() for run in runs]}})


def two_products(orders, b=(), **settings):
    """A and B share the line: 10 an hour each, after a setup of 1 h. `orders` are B's."""
    draft = line([], **settings)
    draft["products"].append({"name": "B", **dict(b)})
    draft["routings"].append(draft["routings"][0] | {"product": "B"})
    return draft | {"orders": [{"product": "B", "due": due, "quantity": quantity} for due, quantity in orders]}


def hour_for(plan, quantity, product="A"):
    answer = promise(plan, product, quantity, max_moves=MOVES)
    if answer.hour is not None:
        assert answer.result.account.rank.violations == 0 and answer.result.account.deliveries[-1].on_time
        assert answer.result.plan.orders[-1].due == answer.hour
    return answer.hour


@pytest.mark.parametrize(
    ("plan", "quantity", "hour"),
    [
        # A setup and 5.5 h of work.
        (scheduled(line([])), 55, 6.5),
        # B's run moves back, and still ends by hour 30.
        (scheduled(two_products([(30, 100)]), lot(11, 100, "B")), 50, 6),
        # B is due at 12, so it goes first and as early as it can: 11 h, and then 6 h.
        (scheduled(two_products([(12, 100)]), lot(12, 100, "B")), 50, 17),
        # The same where B may be late at almost no cost.
        (scheduled(two_products([(12, 100)], {"late_cost": 1e-6}), lot(12, 100, "B")), 50, 17),
        # B is late already, and must not be complete after hour 11.
        (scheduled(two_products([(5, 100)]), lot(11, 100, "B")), 50, 17),
        # A pinned run leaves 2 h before it, enough for 10 of the 50.
        (scheduled(two_products([(30, 100)]), lot(13, 100, "B", pinned=True)), 50, 18),
        (scheduled(line([], frozen_until=8)), 50, 14),
        # Stock covers it, also where a later order's share must then be made again.
        (scheduled(line([], {"opening_stock": 50})), 50, 0),
        (scheduled(line([(20, 50)], {"opening_stock": 50})), 50, 0),
        # The stock is owed at hour 3, too soon to make it again.
        (scheduled(line([(3, 50)], {"opening_stock": 50})), 50, 6),
        # A late order of the same product is served first: one lot of 150.
        (scheduled(line([(5, 100)], {"transport": "continuous"}), lot(11, 100)), 50, 16),
        (scheduled(line([], routing={"min_lot": 200})), 50, 21),
        (scheduled(line([]) | {"receipts": [{"product": "A", "due": 2.25, "quantity": 60}]}), 50, 2.25),
        (scheduled(line([]) | {"downtime": [{"machine": "Line", "start": 1, "end": 9}]}), 50, 15),
        # The horizon has room for 990.
        (scheduled(line([])), 990, 100),
        (scheduled(line([])), 991, None),
    ],
)
def test_the_earliest_hour_is_the_one_derived_by_hand(plan, quantity, hour):
    assert hour_for(plan, quantity) == (None if hour is None else pytest.approx(hour))


def test_shelf_life_and_bought_materials_count():
    # 290 are made by hour 30, when 100 are due, and the last 10 take another setup and an hour.
    assert hour_for(case("rule-shelf-life"), 200) == pytest.approx(32)
    draft = line([]) | {"components": [{"product": "A", "component": "Lid", "quantity": 1}]}
    draft["products"].append({"name": "Lid", "buy_hours": 24})
    answer = promise(scheduled(draft), "A", 50, max_moves=MOVES)
    assert (answer.hour, answer.limit) == (29, "waits for Lid, which cannot be bought before hour 24")


def test_the_answer_says_what_limits_it():
    def limit(plan, quantity):
        return promise(plan, "A", quantity, max_moves=MOVES).limit

    assert limit(scheduled(two_products([(12, 100)]), lot(12, 100, "B")), 50) == "Line is full until hour 11"
    assert limit(scheduled(line([], {"opening_stock": 50})), 50) == "stock covers it"
    assert limit(scheduled(line([])), 2000).startswith("Line lacks at least 101 h by hour 100")


def test_with_a_calendar_the_date_is_the_same_moment_as_the_hour():
    plan = scheduled(line([], routing={"rate": 7}) | {"calendar": WEEKDAYS})
    answer = promise(plan, "A", 100, max_moves=MOVES)
    assert answer.hour == pytest.approx(1 + 100 / 7, abs=1 / 3600) and answer.hour >= 1 + 100 / 7
    assert answer.to_dict()["at"] == "2027-03-02T13:17:09+01:00"
    assert plan.clock.hour_of(answer.at) == pytest.approx(answer.hour, abs=1e-9)
    assert str(answer) == "100 of A can be complete by Tue 2 Mar 2027 13:17."


def test_an_order_that_the_schedule_does_not_have_yet_keeps_its_place():
    assert hour_for(scheduled(two_products([(12, 100)])), 50) == pytest.approx(17)


def test_a_schedule_that_has_the_goods_to_spare_stays_as_it_is():
    plan = scheduled(line([(30, 50)], routing={"min_lot": 100}), Run("Line", "A", 0, 1, 11, 100))
    answer = promise(plan, "A", 50, max_moves=MOVES)
    assert answer.hour == 11 and [run[:6] for run in answer.result.runs] == [plan.schedule.runs[0][:6]]


@pytest.mark.parametrize("name", ["plant-20", "rule-buying", "rule-steps"])
def test_adding_the_order_and_repairing_keeps_the_promise(name):
    plan = case(name)
    plan = replace(plan, schedule=solve(plan, max_moves=MOVES, threads=1).to_saved())
    before, wanted = audit(plan).account, plan.orders[-1]
    answer = promise(plan, wanted.product, wanted.quantity, max_moves=MOVES)
    draft = plan.to_dict()
    draft["orders"].append(answer.order)
    with_order = make_plan(draft)
    after = solve(with_order, repair=True, max_moves=10 * MOVES, threads=1).account
    assert after.rank.violations == 0 and after.deliveries[-1].on_time
    for old, new in zip(before.deliveries, after.deliveries[:-1], strict=True):
        assert new.late_hours <= old.late_hours + 1e-4


@pytest.mark.parametrize(
    ("draft", "product", "quantity", "words"),
    [
        (line([]), "a", 5, 'no product "a". Did you mean "A"?'),
        (line([]), "A", 0, "Enter a quantity above 0"),
        (line([]), "A", float("nan"), "Enter a quantity above 0"),
        (case_draft("wheel-week"), "A", 5, "Only a batch plan"),
    ],
)
def test_what_cannot_be_asked_is_refused(draft, product, quantity, words):
    with pytest.raises(PlanError, match=words):
        promise(make_plan(draft), product, quantity)

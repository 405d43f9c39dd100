import pytest

from lotsched.plan import Run, Schedule, make_plan
from lotsched.schedule import account_for, audit, late_causes
from tests.plans import WEEKDAYS
from tests.schedule.one_line import line, lot
from tests.schedule.plant import FILL, MIX, audited, errors, rule

JARS = Run("Line", "Jar", 29, 30, 40, 100)


def cause(draft, *runs):
    """The kind, thing, hour and text for the last of the late orders."""
    return list(late_causes(audited(draft, *runs)).values())[-1][2:]


def due(draft, hour):
    draft["orders"][-1]["due"] = hour
    return draft


def test_a_receipt_is_named_with_its_date():
    text = "waits for Lid, due in at Thu 4 Mar 2027 12:00"
    assert cause(rule("receipt", calendar=WEEKDAYS), JARS) == ("receipt", "Lid", 30, text)


def test_a_purchase_that_cannot_come_sooner():
    run = Run("Line", "Jar", 23, 24, 34, 100)
    text = "waits for Lid, which cannot be bought before hour 24"
    assert cause(due(rule("buying"), 30), run) == ("purchase", "Lid", 24, text)


def test_the_chain_is_followed_through_steps_and_through_runs_that_could_be_earlier():
    draft = due(rule("steps"), 30)
    draft["products"].append({"name": "Milk"})
    draft["components"] = [{"product": "A", "component": "Milk", "quantity": 1}]
    for hour in (25, 20):
        draft["receipts"] = [{"product": "Milk", "due": hour, "quantity": 500}]
        assert cause(draft, MIX, FILL)[:3] == ("receipt", "Milk", hour)
    draft["receipts"][0]["due"] = 10
    text = "no rule holds it: its runs could be early enough to complete it by hour 25"
    assert cause(draft, MIX, FILL) == ("none", "A", 25, text)


def test_an_earlier_step_waits_for_its_machine():
    draft = due(rule("steps", downtime=[{"machine": "Mixer", "start": 0, "end": 24}]), 30)
    assert cause(draft, MIX, FILL) == ("downtime", "Mixer", 24, "waits for A (step 10): Mixer is down until hour 24")


def test_a_machine_is_full_only_if_it_has_hardly_stood_idle():
    draft = line([(21, 200), (25, 100)])
    assert cause(draft, lot(21, 200), lot(32, 100)) == ("machine", "Line", 21, "Line is full until hour 21")
    draft = line([(21, 50), (25, 100)])
    assert cause(draft, lot(21, 50), lot(32, 100))[3] == "Line is busy with an earlier lot until hour 21"


def test_a_queue_that_begins_with_a_delivery_is_put_down_to_the_delivery():
    runs = Run("Line", "Jar", 29, 30, 35, 50), Run("Line", "Jar", 35, 36, 41, 50)
    text = "waits for Lid, due in at hour 30; Line is then busy until hour 35"
    assert cause(rule("receipt"), *runs) == ("receipt", "Lid", 30, text)


def test_a_free_machine_waits_for_operators():
    draft = due(rule("operator", resources=[{"name": "Operators", "capacity": 2}]), 12)
    draft["resource_needs"] = [{"resource": "Operators", "quantity": 2}]
    runs = Run("East", "A", 0, 0, 10, 100), Run("West", "B", 10, 10, 20, 100)
    text = "West is free, but both Operators are busy on East until hour 10"
    assert cause(draft, *runs) == ("resource", "Operators", 10, text)


def test_a_mould_is_on_another_machine():
    runs = Run("East", "A", 6, 8, 18, 100), Run("West", "B", 18, 20, 30, 100)
    text = "West is free, but Mould is on East until hour 18"
    assert cause(due(rule("mould"), 25), *runs) == ("resource", "Mould", 18, text)


def test_a_setup_waits_for_the_crew_to_come():
    steps = [{"resource": "Setter", "start": 0, "capacity": 0}, {"resource": "Setter", "start": 8, "capacity": 1}]
    draft = rule("setup-crew", resource_steps=steps, orders=[{"product": "A", "due": 15, "quantity": 100}])
    assert cause(draft, Run("East", "A", 8, 12, 22, 100))[3] == "East is free, but there is no Setter until hour 8"


def test_a_full_tank_holds_the_next_lot():
    # The first lot is in the tank from hour 5 until a pinned run draws it at 30.
    draft = due(rule("tank"), 33)
    draft["routings"][1]["rate"] = 50
    first = Run("Vat", "Base", 0, 0, 5, 50), Run("Filler", "Pack", 30, 30, 31, 50, pinned=True)
    second = Run("Vat", "Base", 30, 30, 35, 50), Run("Filler", "Pack", 35, 35, 36, 50)
    assert cause(draft, *first, *second) == ("store", "Tank", 30, "waits for Base: Tank is full until hour 30")


def test_a_lot_that_must_last_for_a_later_order_cannot_be_earlier():
    result = audited(rule("shelf-life"), Run("Line", "A", 45, 46, 66, 200))
    assert late_causes(result)[0][2:5] == ("shelf_life", "A", 90)


def test_a_run_that_may_not_pause_waits_for_a_long_enough_stretch():
    draft = due(rule("no-pause", downtime=[{"machine": "Line", "start": 5, "end": 12, "pauses": True}]), 14)
    assert cause(draft, Run("Line", "A", 4, 12, 18, 100))[:3] == ("pause", "Line", 12)


def test_work_that_begins_at_once_and_a_pinned_run():
    assert cause(line([(5, 100)]), lot(11, 100))[:3] == ("lead_time", "Line", 11)
    assert cause(line([(15, 100)]), lot(30, 100, pinned=True))[3] == "the run on Line at hour 20 is pinned"


def test_an_order_that_costs_less_unmet():
    draft = line([(90, 10)], product={"late_cost": 0.01}, routing={"setup_cost": 50, "running_cost": 3})
    assert cause(draft)[::3] == ("cost", "not made: leaving it unmet costs 11, and making it would cost about 53")
    draft["products"][0]["late_cost"] = 1
    assert cause(draft)[:3] == ("none", "Line", 2)


def test_an_order_that_is_not_made_for_want_of_material_room_or_people():
    assert cause(rule("receipt", receipts=[]))[:2] == ("no_supply", "Lid")
    assert cause(rule("receipt", receipts=[{"product": "Lid", "due": 95, "quantity": 100}]))[:3] == (
        "receipt",
        "Lid",
        95,
    )
    assert cause(line([(100, 950), (100, 100)]), lot(96, 950))[:2] == ("machine", "Line")
    assert cause(rule("operator"), Run("East", "A", 5, 5, 15, 100))[:2] == ("resource", "Operator")


def test_causes_go_by_the_accounts_orders_and_give_the_plans_row():
    draft = line([(500, 10), (50, 10), (-2, 10)], product={"opening_stock": 20})
    causes = late_causes(audited(draft))
    assert [each[:3] for each in causes.values()] == [(1, 2, "overdue")]
    with pytest.raises(KeyError):
        causes[0]


def test_a_saved_schedule_has_its_causes_in_the_findings_and_a_bare_account_has_none():
    draft = rule("receipt", schedule=Schedule((JARS,)).to_dict())
    del draft["products"][0]["late_cost"]
    result = audit(plan := make_plan(draft))
    assert "at hour 40. Cause: waits for Lid, due in at hour 30. Move the due date" in errors(result)[0]
    assert result.findings == result.account.findings
    assert "Cause" not in account_for(plan, plan.schedule).findings[0].message


def test_a_run_that_ends_just_in_time_for_a_delivery_is_not_blamed():
    draft = rule("receipt")
    draft["products"].append({"name": "Tub"})
    draft["routings"].append({"product": "Tub", "machine": "Line", "rate": 10})
    assert cause(draft, Run("Line", "Tub", 20, 20, 29, 90), JARS)[:3] == ("receipt", "Lid", 30)


@pytest.mark.parametrize(("late_cost", "kind"), [(0.5, "cost"), (5, "none")])
def test_a_small_order_waits_for_a_large_lot_if_being_late_is_cheaper(late_cost, kind):
    draft = line([(25, 10), (40, 190)])
    draft["products"][0] |= {"holding_cost": 0.1, "late_cost": late_cost}
    assert cause(draft, lot(40, 200))[0] == kind


@pytest.mark.parametrize(("end", "kind"), [(30, "cost"), (31, "none")])
def test_being_late_between_two_stock_counts_is_free(end, kind):
    assert cause(line([(25, 10)], {"late_cost": 5}, stock_count_hours=10), lot(end, 10))[0] == kind

"""What a roll makes of the floor's reports, and how the audit, the editor and a solve treat the rolled plan."""

import pytest

from lotsched import PlanError, Run, Schedule, audit, make_plan, report, roll, solve
from lotsched.schedule.editing.editor import Editor
from lotsched.studies.roll_forward import roll_forward


def line(runs, product=None, routing=None, machine=None, **sections):
    """Jam is made from fruit at 10 an hour, after a setup of 2 hours."""
    draft = {
        "format": 2,
        "kind": "batch",
        "settings": {"horizon_hours": 60},
        "machines": [{"name": "Kettle", **(machine or {})}, {"name": "Pan"}],
        "products": [
            {"name": "Jam", "holding_cost": 0.01, **(product or {})},
            {"name": "Fruit", "opening_stock": 300},
            {"name": "Curd", "holding_cost": 0.01},
        ],
        "routings": [
            {"product": "Jam", "machine": "Kettle", "rate": 10, "setup_hours": 2, "setup_cost": 50, **(routing or {})},
            {"product": "Curd", "machine": "Kettle", "rate": 10, "setup_hours": 1, "setup_cost": 50},
        ],
        "components": [{"product": "Jam", "component": "Fruit", "quantity": 2}],
        "orders": [{"product": "Jam", "due": 40, "quantity": 100}],
        "schedule": Schedule(tuple(runs)).to_dict(),
    }
    return make_plan(draft | sections)


JAM = Run("Kettle", "Jam", 0, 2, 12, 100)
CURD = Run("Kettle", "Curd", 12, 13, 15, 20)


def changed(plan, **sections):
    return make_plan(plan.to_dict() | sections)


def stock(plan):
    return {product.name: product.opening_stock for product in plan.products if product.opening_stock}


def lots(schedule):
    return [(run.number, run.start, run.end, run.quantity) for run in schedule.runs]


def solved(plan, **options):
    return solve(plan, max_moves=5_000, threads=1, **options)


def errors(result):
    return " ".join(finding.message for finding in result.findings if finding.severity == "error")


@pytest.mark.parametrize("hour", [4, 5, 20])
@pytest.mark.parametrize("repair", [False, True])
def test_a_run_of_100_with_30_made_ends_at_hour_7(hour, repair):
    plan = roll(report(line([JAM], routing={"min_lot": 100, "lot_multiple": 50}), 1, 30), hour)
    result = solved(plan, repair=repair)
    assert lots(plan.schedule) == lots(result.schedule) == [(1, 0, 7, 70)]
    assert result.keeps_rules and result.account.costs.setup == 0
    assert stock(plan) == {"Fruit": 100}
    assert result.account.stocks["Jam"].usable.at([6.9, 7.1]).tolist() == [0, 100]
    assert result.account.stocks["Fruit"].usable.at([0.1, 59]).tolist() == [100, 100]


def test_output_that_is_used_as_it_is_made_is_stock_at_once():
    plan = roll(report(line([JAM], {"transport": "continuous"}), 1, 30), 6)
    assert stock(plan) == {"Jam": 30, "Fruit": 100} and audit(plan).keeps_rules


def test_a_batch_under_way_does_not_start_again():
    plan = roll(line([JAM], routing={"rate": None, "batch_size": 100, "batch_hours": 10}), 8)
    assert lots(solved(plan).schedule) == [(1, 0, 4, 40)] and audit(plan).keeps_rules


def test_a_later_report_counts_the_whole_lot_and_can_correct_an_earlier_one():
    plan = roll(line([JAM]), 7)
    assert lots(roll(report(plan, 1, 60), 3).schedule) == [(1, 0, 4, 40)]
    assert stock(roll(report(plan, 1, 90, finished=True), 9)) == {"Jam": 90, "Fruit": 120}
    assert stock(roll(report(plan, 1, 20, finished=True), 9)) == {"Jam": 20, "Fruit": 260}


def test_the_rest_of_a_short_run_is_planned_again_under_a_new_number():
    plan = roll(report(line([JAM]), 1, 80, finished=True), 14)
    assert stock(plan) == {"Jam": 80, "Fruit": 140}
    assert [(run.number, run.quantity) for run in solved(plan, repair=True).runs] == [(2, 20)]


@pytest.mark.parametrize("finished", [False, True])
def test_making_more_than_planned_is_normal(finished):
    plan = report(line([JAM], routing={"max_lot": 100}), 1, 160, finished=finished)
    assert audit(plan).keeps_rules and solved(plan).keeps_rules
    new = roll_forward(audit(plan), 14)
    assert stock(make_plan(new.draft)) == {"Jam": 160}
    assert "used 20 more Fruit" in new.notes[-1]


@pytest.mark.parametrize("repair", [False, True])
@pytest.mark.parametrize(("made", "finished", "more"), [(30, False, 0), (80, True, 20), (0, True, 100), (110, True, 0)])
def test_before_a_roll_a_run_with_a_report_stays_and_counts_at_what_it_finished_with(made, finished, more, repair):
    plan = report(line([JAM]), 1, made, finished=finished)
    assert audit(plan).keeps_rules == (not more)
    result = solved(plan, repair=repair)
    assert result.keeps_rules and result.runs[0] == JAM._replace(made=made, finished=finished)
    assert sum(run.quantity for run in result.runs[1:]) == more
    assert result.account.stocks["Jam"].usable.at(59) == max(0, made - 100)


def test_a_run_that_is_behind_holds_up_those_after_it():
    new = roll_forward(audit(report(line([JAM, CURD]), 1, 30)), 16)
    assert lots(make_plan(new.draft).schedule) == [(1, 0, 7, 70), (2, 8, 10, 20)]
    assert "Not begun, since run 1 (Jam) is not finished on Kettle: run 2 (Curd)." in new.notes


def test_a_run_is_closed_once_its_machine_has_gone_on():
    plan = roll(report(report(line([JAM, CURD]), 1, 30), 2, 5), 16)
    assert stock(plan) == {"Jam": 30, "Fruit": 240} and lots(plan.schedule) == [(2, 0, 1.5, 15)]


def two_steps(*runs, **product):
    routings = [
        {"product": "Curd", "step": 1, "machine": "Pan", "rate": 10},
        {"product": "Curd", "step": 2, "machine": "Kettle", "rate": 10},
    ]
    runs = (Run("Pan", "Curd", 0, 0, 5, 50, step=1), Run("Kettle", "Curd", 7, 7, 12, 50, step=2), *runs)
    return line(runs, routings=routings, components=[], orders=[], products=[{"name": "Curd", **product}])


def test_a_run_with_no_report_makes_no_more_than_the_step_before_gave_it():
    assert stock(roll(report(two_steps(), 1, 40, finished=True), 20)) == {"Curd": 40}
    waiting = roll(report(two_steps(), 1, 40), 20)
    assert not stock(waiting) and [run.is_carried_over for run in waiting.schedule.runs] == [True, False]


def test_a_report_on_a_later_run_takes_nothing_from_an_earlier_one():
    plan = two_steps(Run("Pan", "Curd", 8, 8, 11, 30, step=1), Run("Kettle", "Curd", 12, 12, 15, 30, step=2))
    assert stock(roll(report(plan, 4, finished=True), 20)) == {"Curd": 80}


def test_a_lot_in_transport_arrives_when_it_would_have():
    plan = roll(two_steps(transport_hours=2), 6)
    assert [(row.step, row.due, row.quantity, row.run) for row in plan.receipts] == [(1, 1, 50, 1)]


def test_flowing_output_in_transport_arrives_in_time_for_each_order():
    orders = [{"product": "Jam", "due": 9, "quantity": 40}, {"product": "Jam", "due": 15, "quantity": 60}]
    plan = roll(line([JAM], {"transport": "continuous", "transport_hours": 3}, orders=orders), 7)
    assert stock(plan)["Jam"] == 20 and audit(plan).keeps_rules
    assert [(row.due, row.quantity) for row in plan.receipts if row.product == "Jam"] == [(2, 20), (3, 10)]


def test_components_that_were_drawn_ahead_of_a_run_are_no_longer_stock():
    components = [{"product": "Jam", "component": "Fruit", "quantity": 2, "lead_hours": 8}]
    plan = roll(line([Run("Kettle", "Jam", 10, 12, 22, 100)], components=components), 6)
    assert stock(plan) == {"Fruit": 100} and audit(plan).keeps_rules


@pytest.mark.parametrize(("start", "kept"), [(3, [(1, 0, 3, 30)]), (0, [])])
def test_a_breakdown_cuts_the_run_under_way_and_the_rest_is_planned_again(start, kept):
    plan = changed(roll(line([JAM]), 5), downtime=[{"machine": "Kettle", "start": start, "end": 10}])
    result = solved(plan, repair=True)
    assert result.keeps_rules and lots(result.schedule)[:-1] == kept
    assert result.runs[-1].number == 2 and sum(run.quantity for run in result.runs) == 70


def test_a_pause_delays_the_whole_lot_under_way():
    plan = changed(roll(line([JAM]), 5), downtime=[{"machine": "Kettle", "start": 2, "end": 6, "pauses": True}])
    result = solved(plan, repair=True)
    assert lots(result.schedule) == [(1, 0, 11, 70)]
    assert result.account.stocks["Jam"].usable.at([10.9, 11.1]).tolist() == [0, 100]


def test_a_run_under_way_holds_its_operators_and_stops_when_they_leave():
    crew = {"resources": [{"name": "Cook"}], "resource_needs": [{"resource": "Cook"}]}
    plan = roll(line([JAM], **crew), 5)
    assert audit(plan).account.resources["Cook"].used.at([1, 8]).tolist() == [1, 0]
    steps = [{"resource": "Cook", "start": 4, "capacity": 0}, {"resource": "Cook", "start": 9, "capacity": 1}]
    result = solved(changed(plan, resource_steps=steps), repair=True)
    assert result.keeps_rules and [run.quantity for run in result.runs] == [40, 30]


@pytest.mark.parametrize("repair", [False, True])
def test_a_campaign_carries_its_progress_toward_the_minimum_lot(repair):
    runs = [Run("Kettle", "Jam", 0, 2, 8, 60), Run("Kettle", "Jam", 36, 36, 40, 40)]
    plan = roll(line(runs, routing={"min_lot": 100}, machine={"keeps_setup": True}), 10)
    assert plan.machines[0].campaign_made == 60 and audit(plan).keeps_rules
    assert [run.quantity for run in solved(plan, repair=repair).runs] == [40]
    assert "under the minimum lot" in errors(audit(plan, Schedule((Run("Kettle", "Jam", 0, 0, 3, 30),))))


def test_a_mounted_tool_stays_taken_until_the_run_that_builds_on_it():
    routings = [
        {"product": "Jam", "machine": "Kettle", "rate": 10, "setup_hours": 2, "setup_cost": 500},
        {"product": "Curd", "machine": "Pan", "rate": 10},
    ]
    tool = {"resources": [{"name": "Sieve"}], "resource_needs": [{"resource": "Sieve", "during": "mounted"}]}
    runs = [Run("Kettle", "Jam", 0, 2, 8, 60), Run("Kettle", "Jam", 36, 36, 40, 40)]
    plan = roll(line(runs, machine={"keeps_setup": True}, routings=routings, **tool), 10)
    plan = changed(plan, orders=[*plan.to_dict()["orders"], {"product": "Curd", "due": 10, "quantity": 20}])
    between = Schedule((*plan.schedule.runs, Run("Pan", "Curd", 8, 8, 10, 20)))
    assert "Sieve is short" in errors(audit(plan, between))
    result = solved(plan)
    assert result.keeps_rules and [run.product for run in result.runs] == ["Jam", "Curd"]


def ageing_curd(made=50):
    """Curd keeps for 20 hours, and goes into jam that is not needed until hour 50."""
    products = [{"name": "Jam", "holding_cost": 1}, {"name": "Curd", "max_wait_hours": 20}]
    components = [{"product": "Jam", "component": "Curd", "quantity": 1}]
    runs = [Run("Kettle", "Curd", 0, 1, 6, 50), Run("Kettle", "Jam", 18, 20, 25, 50)]
    plan = line(runs, products=products, components=components, orders=[{"product": "Jam", "due": 50, "quantity": 50}])
    return roll_forward(audit(report(plan, 1, made, finished=True)), 10)


def test_stock_keeps_its_age_and_a_solve_uses_it_in_time():
    plan = make_plan(ageing_curd().draft)
    assert [(row.product, row.quantity, row.use_by) for row in plan.stock_ages] == [("Curd", 50, 16)]
    assert "waits too long" in errors(audit(plan, Schedule((Run("Kettle", "Jam", 15, 17, 22, 50),))))
    result = solved(plan)
    assert result.keeps_rules and 10 <= result.runs[0].start <= 16


def test_a_stock_count_takes_what_is_missing_from_the_oldest_lot():
    ages = [{"product": "Jam", "quantity": 50, "use_by": 10}, {"product": "Jam", "quantity": 60, "use_by": 45}]
    result = audit(line([], {"opening_stock": 100}, stock_ages=ages))
    assert result.opening_stock["Jam"] == 60 and "40 of the opening stock of Jam expire" in str(result.findings)
    assert [run.quantity for run in solved(result.plan).runs] == [40]
    assert stock(roll(result.plan, 5))["Jam"] == 100 and stock(roll(result.plan, 11))["Jam"] == 60


def test_a_perishable_component_that_was_made_in_excess_is_written_off():
    new = ageing_curd(54)
    assert new.notes == ["Written off, since nothing uses it within its shelf life: 4 of Curd."]
    assert audit(make_plan(new.draft)).keeps_rules


def test_a_lot_under_way_expires_as_a_whole_after_its_transport():
    orders = [{"product": "Jam", "due": 20, "quantity": 70}, {"product": "Jam", "due": 40, "quantity": 30}]
    plan = roll(line([JAM], {"max_wait_hours": 10, "transport_hours": 1}, orders=orders), 5)
    assert "30 are left" in errors(audit(plan))


def test_the_part_of_a_lot_that_is_made_takes_room_in_its_tank():
    products = [{"name": "Jam", "holding_cost": 1}, {"name": "Curd", "opening_stock": 40, "store": "Tank"}]
    routings = [{"product": "Curd", "machine": "Pan", "rate": 10}, {"product": "Jam", "machine": "Kettle", "rate": 10}]
    tables = {"products": products, "routings": routings, "stores": [{"name": "Tank", "capacity": 110}]}
    tables |= {"components": [{"product": "Jam", "component": "Curd", "quantity": 1}]}
    tables |= {"orders": [{"product": "Jam", "due": 40, "quantity": 40}]}
    plan = roll(line([Run("Pan", "Curd", 0, 0, 10, 100), Run("Kettle", "Jam", 7, 7, 11, 40)], **tables), 5)
    too_late = Schedule((plan.schedule.runs[0], Run("Kettle", "Jam", 4, 4, 8, 40)))
    assert audit(plan).keeps_rules and "holds up to 130" in errors(audit(plan, too_late))
    assert solved(plan).keeps_rules


def test_more_than_a_store_holds_still_gives_a_plan_that_opens():
    plan = line([JAM], {"store": "Shelf"}, stores=[{"name": "Shelf", "capacity": 100}])
    rolled = roll(report(plan, 1, 110), 14)
    assert stock(rolled)["Jam"] + rolled.receipts[0].quantity == 110 and "too full" in errors(audit(rolled))


def test_by_hand_a_run_under_way_can_be_resized_or_split_but_not_moved():
    plan = roll(line([JAM], routing={"lot_multiple": 25}), 5)
    editor = Editor(plan, plan.schedule)
    [run] = editor.runs
    longer = audit(plan, editor.put(0, editor.resized(run, end=9.4)))
    assert lots(longer.schedule) == [(1, 0, 9.5, 95)] and longer.keeps_rules
    split = audit(plan, editor.split(0, 2))
    assert lots(split.schedule) == [(1, 0, 2, 20), (2, 4, 9, 50)] and split.keeps_rules
    with pytest.raises(PlanError, match="Run 1 is under way"):
        editor.put(0, editor.moved(run, "Kettle", 3))


def test_by_hand_a_report_is_never_lost():
    plan = report(line([JAM]), 1, 80, finished=True)
    editor = Editor(plan, plan.schedule)
    longer = editor.with_quantity(editor.runs[0], 120)
    for edit in (lambda: editor.delete([0]), lambda: editor.split(0, 5), lambda: editor.put(0, longer)):
        with pytest.raises(PlanError, match="Take its report back"):
            edit()

import contextlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lotsched import Place, PlanError, make_plan
from lotsched.plan import Shop, units_of
from tests.plan.test_bad_input import ANYTHING, problems, slots_of
from tests.plans import workshop, workshop_in_shifts
from tests.support import case_draft


@pytest.mark.parametrize(
    ("table", "row", "cells", "column", "words"),
    [
        ("resource_needs", 0, {"quantity": 3}, "quantity", 'needs 3 of "Turners", which never has more than 2'),
        ("resource_needs", 0, {"resource": "Turner"}, "resource", 'Did you mean "Turners"?'),
        ("resource_needs", 0, {"product": "Brass"}, "product", "not among the products or families"),
        ("resource_needs", 0, {"during": "always"}, "during", "run, setup or mounted"),
        ("resource_steps", 0, {"capacity": None}, "capacity", "is empty"),
        ("routings", 1, {"batch_hours": 17}, "batch_hours", "never works more than 16 hours"),
        ("routings", 1, {"batch_hours": None}, "batch_hours", "A batch of 15 has no batch time"),
        ("routings", 1, {"batch_size": None}, "batch_size", "A batch time of 2 has no batch size"),
        ("routings", 1, {"batch_size": 0}, "batch_size", "above 0"),
        ("routings", 0, {"rate": None}, "rate", "or a batch size and a batch time"),
        ("routings", 1, {"step": None}, "step", "others have (10 and 30)"),
        ("routings", 0, {"step": 10.5}, "step", "not a whole number"),
        ("receipts", 1, {"step": 15}, "step", "has no step 15. Use 10, 20 or 30"),
        ("receipts", 0, {"step": 10}, "step", "It has no steps"),
        ("receipts", 0, {"due": -1e7}, "due", "too far in the past"),
        ("products", 0, {"opening_stock": 31}, "opening_stock", 'takes 62 in "Rack", which holds 60'),
        ("products", 0, {"buy_hours": 5}, "buy_hours", "has a routing"),
        ("products", 0, {"store": "Shed"}, "store", "Add it to Stores"),
        ("machines", 0, {"shift_pattern": "Day"}, "shift_pattern", 'Did you mean "Days"?'),
        ("machines", 0, {"set_up_for_step": 5}, "set_up_for_step", "has no step 5"),
        ("machines", 0, {"set_up_for": None}, "set_up_for_step", "is of no product"),
        ("extra_shifts", 0, {"machines": ["Lath"]}, "machines", 'Did you mean "Lathe"?'),
        ("extra_shifts", 0, {"machines": "Lathe"}, "machines", "a list of machines"),
        ("extra_shifts", 1, {"date": "Saturday"}, "date", "Enter a date"),
        ("shift_patterns", 0, {"end": "25:00"}, "end", "from 00:00 to 24:00"),
        ("resource_shifts", 0, {"resource": "Cooks"}, "resource", "Add it to Resources"),
        ("resource_shifts", 0, {"capacity": 3}, "capacity", "Raise its capacity in Resources to 3"),
    ],
)
def test_one_mistake_gets_one_message_at_its_cell(table, row, cells, column, words):
    draft = workshop_in_shifts()
    (draft.get(table) or draft["calendar"][table])[row].update(cells)
    [(place, message)] = problems(draft).items()
    assert place == Place(table, row, column)
    assert words in message


def test_a_routing_may_not_repeat_a_step_on_a_machine():
    draft = workshop()
    draft["routings"][2]["step"] = 10
    assert "already in row 1" in problems(draft)[Place("routings", 2, "product")]


def test_needs_that_fit_one_run_are_added_up():
    needs = [{"resource": "Turners", "quantity": 2}, {"resource": "Turners", "machine": "Furnace", "during": "mounted"}]
    assert "together need 3" in problems(workshop(resource_needs=needs))[Place("resource_needs", 1, "quantity")]


def test_a_resource_may_be_away_for_the_whole_plan():
    plan = make_plan(workshop(resource_steps=[{"resource": "Turners", "capacity": 0}]))
    assert Shop(plan).resources["Turners"].steps == [(0, 0)]


def test_a_batch_that_may_not_pause_must_fit_between_the_pauses():
    def with_gaps_of(hours):
        pauses = [
            {"machine": "Furnace", "start": at + hours, "end": at + 10, "pauses": True} for at in range(0, 40, 10)
        ]
        return workshop(downtime=pauses)

    make_plan(with_gaps_of(2))
    assert Place("routings", 1, "batch_hours") in problems(with_gaps_of(1.5))


def test_only_a_batch_plan_has_shifts_by_machine():
    draft = case_draft("parallel-juice-30000") | {"format": 2, "calendar": workshop_in_shifts()["calendar"]}
    assert {place.table for place in problems(draft)} == {"shift_patterns", "extra_shifts", "resource_shifts"}


@settings(max_examples=500)
@given(st.randoms(), ANYTHING)
def test_any_value_anywhere_gives_a_plan_or_a_message(chance, value):
    draft = json.loads(json.dumps(workshop_in_shifts()))
    holder, key = chance.choice(list(slots_of(draft)))
    holder[key] = value
    with contextlib.suppress(PlanError):
        plan = make_plan(draft)
        assert make_plan(plan.to_dict()) == plan
        assert units_of(draft) == plan.units

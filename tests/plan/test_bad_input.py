import contextlib
import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lotsched import Place, PlanError, load, make_plan
from lotsched.plan import limits, read_draft
from tests.plans import WEEKDAYS, bakery
from tests.support import case_draft


def problems(draft):
    with pytest.raises(PlanError) as raised:
        make_plan(draft)
    return {finding.place: finding.message for finding in raised.value.findings}


def test_all_problems_come_at_once_each_with_place_and_value():
    draft = bakery()
    draft["products"][0]["holding_cost"] = -2
    draft["routings"][0]["rate"] = math.nan
    draft["routings"][1]["setup_cost"] = math.inf
    draft["orders"][0]["product"] = "Bred"
    draft["orders"][1]["quantity"] = "many"
    draft["machines"].append({"name": "Oven"})
    found = problems(draft)
    assert "-2" in found[Place("products", 0, "holding_cost")]
    assert "nan" in found[Place("routings", 0, "rate")].lower()
    assert "inf" in found[Place("routings", 1, "setup_cost")].lower()
    assert 'Did you mean "Bread"?' in found[Place("orders", 0, "product")]
    assert '"many"' in found[Place("orders", 1, "quantity")]
    assert '"Oven"' in found[Place("machines", 2, "name")]
    assert len(found) == 6


def test_a_misspelt_field_is_reported():
    draft = bakery()
    draft["products"][1]["holding_costs"] = 3
    assert 'Did you mean "holding_cost"?' in problems(draft)[Place("products", 1, "holding_costs")]
    assert 'Did you mean "orders"?' in problems(bakery(order=[]))[None]


def test_null_means_left_out():
    draft = bakery(downtime=None, calendar=None)
    draft["products"][0]["opening_stock"] = None
    assert make_plan(draft).products[0].opening_stock == 0


@pytest.mark.parametrize(
    ("name", "table", "row", "cells", "column"),
    [
        ("batch", "components", 0, {"component": "Bread"}, "component"),
        ("batch", "routings", 2, {"min_lot": 6, "max_lot": 9}, "lot_multiple"),
        ("batch", "routings", 0, {"min_lot": 9, "max_lot": 6}, "min_lot"),
        ("batch", "routings", 0, {"rate": 0}, "rate"),
        ("batch", "routings", 0, {"rate": True}, "rate"),
        ("batch", "products", 0, {"late_cost": 1}, "late_cost"),
        ("batch", "orders", 0, {"due": -1e7}, "due"),
        ("batch", "orders", 0, {"due": "2027-03-02"}, "due"),
        ("parallel-juice-30000", "resource_steps", 0, {"start": 0.5}, "start"),
        ("parallel-juice-30000", "resource_steps", 1, {"start": 0}, "start"),
        ("parallel-juice-30000", "products", 0, {"late_cost": -1}, "late_cost"),
        ("parallel-juice-30000", "orders", 0, {"due": -1e7}, "due"),
        ("wheel-tyres-repeating", "products", 1, {"transport": "kit", "ships_with": "Tyre 1"}, "ships_with"),
        ("wheel-tyres-repeating", "products", 0, {"transport": "kit", "ships_with": "Tyre 9"}, "ships_with"),
        ("wheel-tyres-repeating", "products", 0, {"transport": "lorry"}, "transport"),
    ],
)
def test_a_bad_cell_is_found_at_its_place(name, table, row, cells, column):
    draft = bakery() if name == "batch" else case_draft(name)
    draft[table][row] |= cells
    assert Place(table, row, column) in problems(draft)


def test_missing_rows_are_asked_for():
    assert any(place.table == "machines" for place in problems(case_draft("parallel-juice-30000") | {"machines": []}))
    draft = bakery()
    del draft["routings"][2]
    assert "no routing" in problems(draft)[Place("components", 1, "product")]


def test_a_loop_of_components_is_spelt_out():
    draft = bakery()
    draft["components"].append({"product": "Dough", "component": "Bread", "quantity": 1})
    [message] = problems(draft).values()
    assert "Bread needs Dough" in message and "Dough needs Bread" in message


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "is empty"),
        (b"Product;Due", "is not valid JSON at line 1"),
        (json.dumps(bakery(), indent=1).encode()[:300], "is cut short"),
        (json.dumps(bakery(format=3)).encode(), "newer LotSched"),
        (json.dumps(bakery(kind="flow")).encode(), "wheel, parallel or batch"),
        (b"[1, 2]", "not a LotSched plan"),
        (b'{"format": 1, "name": "a", "name": "b"}', "twice"),
        (b'{"format": 1, "name": "K\xe4se"}', "not UTF-8"),
        (b"PK\x03\x04rest", "is a workbook"),
        (b"[" * 100_000, "nested too deeply"),
        (json.dumps(bakery(orders={"product": "Bread"})).encode(), "not a list of rows"),
        (json.dumps(bakery(schedule={"runs": [{"machine": "Oven"}]})).encode(), "Schedule, row 1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@pytest.mark.parametrize("read", [load, read_draft])
def test_a_file_that_is_no_plan_says_why(tmp_path, read, content, words):
    path = tmp_path / "plan.lotsched"
    path.write_bytes(content)
    with pytest.raises(PlanError, match=words):
        read(path)


def test_what_is_beyond_the_limits_is_refused(tmp_path):
    orders = bakery()["orders"][:1] * (limits.MAX_ROWS + 1)
    assert "the limit is" in problems(bakery(orders=orders))[Place("orders")]
    path = tmp_path / "huge.lotsched"
    with path.open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(PlanError, match="over the limit"):
        load(path)


ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5) | st.just("2027-03-02"),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["name", "start", "runs"]), inner),
    max_leaves=3,
)


def slots_of(holder):
    for key in list(holder) if isinstance(holder, dict) else range(len(holder)):
        yield holder, key
        if isinstance(holder[key], dict | list):
            yield from slots_of(holder[key])


@settings(max_examples=600)
@given(st.sampled_from(["batch", "wheel-month-backward", "parallel-juice-30000"]), st.randoms(), ANYTHING)
def test_any_value_anywhere_gives_a_plan_or_a_message(name, chance, value):
    draft = bakery() if name == "batch" else case_draft(name)
    draft = json.loads(json.dumps(draft | {"calendar": WEEKDAYS, "display": {"currency": "€"}}))
    holder, key = chance.choice(list(slots_of(draft)))
    holder[key] = value
    with contextlib.suppress(PlanError):
        plan = make_plan(draft)
        assert make_plan(plan.to_dict()) == plan

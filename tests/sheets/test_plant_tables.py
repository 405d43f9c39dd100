"""The tables of steps, receipts, resources and stores, in and out."""

import io

import openpyxl
import pytest

from lotsched import Schedule, audit, make_plan
from lotsched.cli.summary import summary_of
from lotsched.plan import Shop
from lotsched.sheets.csv_export import runs_csv
from lotsched.sheets.plan_export import plan_workbook
from lotsched.sheets.workbook_export import result_workbook
from tests.plans import WORKSHOP_RUNS, bakery, workshop, workshop_in_shifts
from tests.sheets.support import errors_of, outcome_of, plant, rows_of, said, table_of, workbook
from tests.sheets.test_round_trip import DIALECTS, DISPLAY, assert_tables_come_back, plan_from


def test_every_table_comes_back_unchanged():
    assert_tables_come_back(workshop_in_shifts() | {"display": DISPLAY}, DIALECTS[:2])


def test_the_whole_plan_comes_back_from_its_workbook_with_its_calendar():
    draft = workshop_in_shifts() | {"display": DISPLAY}
    assert plan_from(plan_workbook(draft), {"format": 2, "kind": "batch", "settings": {}}) == (draft, "")


@pytest.mark.parametrize("headers", [["Date", "Start", "End"], ["Date", "Start", "End", "Machines"]])
def test_an_extra_shift_with_no_machine_is_for_all(headers):
    new, errors = plan_from(
        workbook({"Extra shifts": [headers, ["6 Mar 2027", "6:00", "2 pm"]], "Orders": [["Item", "Due", "Qty"]]}),
        plant(),
    )
    assert (errors, new["calendar"]["extra_shifts"]) == ("", [{"date": "2027-03-06", "start": "06:00", "end": "14:00"}])


def test_a_matrix_of_times_leaves_the_setup_costs_in_force():
    outcome = outcome_of("Changeover (min),Bread,Rolls\nBread,-,30\nRolls,45,-", "changeovers", bakery())
    assert Shop(make_plan(outcome.applied_to(bakery()))).setup("Oven", "Bread", "Rolls") == (0.5, 30)


@pytest.mark.parametrize(
    ("table", "content", "row"),
    [
        (
            "receipts",
            "PO,Material,ETA,Open qty\n7,Bar,4 Mar 2027,8",
            {"product": "Bar", "due": "2027-03-04", "quantity": 8, "reference": "7"},
        ),
        (
            "routings",
            "Part,Op no,Work centre,Batch qty,Batch time (min),Interruptible\nShaft,0010,Furnace,15,90,no",
            {
                "product": "Shaft",
                "step": 10,
                "machine": "Furnace",
                "batch_size": 15,
                "batch_hours": 1.5,
                "can_pause": False,
            },
        ),
        ("stores", "Tank,Volume (l)\nT1,5000", {"name": "T1", "capacity": 5000}),
        (
            "resource_needs",
            "Tool,Machine,Qty,When\nturners,Lathe,1,setup",
            {"resource": "Turners", "machine": "Lathe", "quantity": 1, "during": "setup"},
        ),
        (
            "products",
            "Item,UoM,Shelf life (days),Warehouse\nShaft,kg,3,rack",
            {"name": "Shaft", "unit": "kg", "max_wait_hours": 72, "store": "Rack"},
        ),
        ("products", "Item,Supplier lead time (weeks)\nBar,2", {"name": "Bar", "buy_hours": 336}),
    ],
)
def test_usual_headers_find_their_table_and_columns(table, content, row):
    draft = workshop_in_shifts()
    assert table_of(content, draft) == table
    assert rows_of(content, table, draft | {"receipts": []}) == [row]


def test_working_days_are_not_taken_for_clock_time():
    assert "weekends count" in errors_of("Item,Time to buy (working days)\nBar,2", "products", workshop_in_shifts())


def test_a_warehouse_column_does_not_stop_a_plan_with_no_stores():
    assert rows_of("Item,Warehouse\nA-7,North", "products") == [{"name": "A-7"}]


def test_a_routing_needs_a_rate_or_a_batch():
    assert 'No column was found for "Rate"' in errors_of("Product,Machine\nA-7,Filler", "routings")
    assert 'Row 2, column C "Rate"' in errors_of("Product,Machine,Rate,Setup\nA-7,Filler,,1", "routings")


def test_a_product_sheet_may_hold_steps_batches_and_bought_products():
    content = "Product,Step,Machine,Batch size,Batch time\nJam,1,Kettle,50,2\nJam,2,Kettle,20,1\nJars,,,,"
    outcome = outcome_of(content, "products", plant(orders=None, changeovers=None))
    assert not said(outcome, "error")
    shop = Shop(make_plan(outcome.applied_to(plant(orders=None, changeovers=None))))
    assert (shop.steps, shop.items["Jars"].is_bought) == ({"Jam": [1, 2]}, True)


@pytest.fixture(scope="module")
def result():
    return audit(make_plan(workshop_in_shifts()), Schedule(WORKSHOP_RUNS))


def test_the_new_columns_of_the_csv_come_last(result):
    header, first, *_ = runs_csv(result).decode("utf-8-sig").splitlines()
    assert header == "Machine,Product,Setup start,Start,End,Quantity,Load,Step,Description,Unit"
    assert first.endswith(",20,1,10,Drive shaft,pcs")


def test_the_workbook_says_what_to_buy_for_whom_and_leaves_pauses_out_of_running_hours(result):
    book = openpyxl.load_workbook(io.BytesIO(result_workbook(result)))

    def first_row(sheet):
        return dict(zip(*list(book[sheet].values)[:2], strict=True))

    to_buy = first_row("To buy")
    assert [to_buy[name] for name in ("Product", "Quantity", "Unit")] == ["Bar", 12, "m"]
    assert [f"{to_buy[name]:%a %H:%M}" for name in ("Order by", "Needed")] == ["Mon 13:00", "Mon 17:00"]
    assert first_row("Orders")["Customer"] == "Hill Pumps"
    assert (first_row("Lathe")["Running (h)"], first_row("Lathe")["Step"]) == (2, 10)


def test_the_summary_shows_steps_purchases_and_who_waits():
    lines = [
        " ".join(line.split())
        for line in summary_of(audit(make_plan(workshop()), Schedule(WORKSHOP_RUNS[:2]))).splitlines()
    ]
    assert {"Lathe Shaft 10 Drive shaft pcs 11 14 20", "Bar m 12 hour 7 hour 11", "Late for Hill Pumps"} <= set(lines)

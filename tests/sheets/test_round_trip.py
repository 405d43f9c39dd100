import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lotsched.plan import KINDS, make_plan
from lotsched.sheets.csv_export import table_csv
from lotsched.sheets.plan_export import plan_workbook, table_listing
from lotsched.sheets.workbook_writer import workbook_bytes
from tests.sheets.support import order, plant, rows_of, said, wheel, whole_outcome, workbook
from tests.support import CASES, case_draft

DIALECTS = [(",", "."), (";", ","), (";", "."), ("\t", ","), (",", ",")]
DISPLAY = {
    "currency": "€",
    "setup_in": "minutes",
    "rate_per": "minute",
    "demand_per": "month",
    "stock_cost_per": "year",
}
NAMES = [path.stem for path in sorted(CASES.glob("*.lotsched")) if path.stat().st_size < 60_000]
AWKWARD = [
    "=1+1",
    "<b>x",
    "00123",
    "123",
    "Total",
    "'=x",
    "-",
    "+49",
    "@home",
    'a;b,"c"',
    "#N/A",
    "Product",
    "1.250",
    "A",
    "a",
]


def without_empty(rows):
    return [{name: cell for name, cell in row.items() if cell is not None} for row in rows or ()]


def assert_tables_come_back(draft, dialects, with_workbook=True):
    for table in KINDS[draft["kind"]].TABLES:
        listing = table_listing(draft, table)
        files = [table_csv(listing.headers, listing.rows, *dialect) for dialect in dialects]
        for content in files + ([workbook_bytes([listing], "")] if with_workbook else []):
            assert rows_of(content, table.name, draft) == without_empty(draft.get(table.name))


def plan_from(content, draft):
    outcome = whole_outcome(draft, content)
    return outcome.applied_to(draft), said(outcome, "error")


@pytest.mark.parametrize("name", NAMES)
def test_every_table_of_the_reference_plans_comes_back_unchanged(name):
    assert_tables_come_back(case_draft(name) | {"display": DISPLAY}, DIALECTS[:2], with_workbook=False)


@pytest.mark.parametrize(
    "name", ["wheel-six-transports", "wheel-month-backward", "parallel-juice-cleaning-stop", "plant-20"]
)
def test_a_plan_comes_back_from_its_workbook_even_into_another_kind(name):
    draft = case_draft(name) | {"display": DISPLAY}
    blank = {"format": 1, "kind": "batch" if draft["kind"] == "wheel" else "wheel", "settings": {}}
    new, errors = plan_from(plan_workbook(draft), blank)
    assert not errors
    assert make_plan(new) == make_plan(draft)


def test_awkward_names_and_dates_come_back_unchanged():
    dues = ["2027-03-04", "2027-03-04T00:00", "2027-03-04T14:30:15", 40, 1.125, "2027-10-31T02:30+01:00"]
    orders = [
        order(name, dues[index % 6], 1.125) | {"reference": name}
        for index, name in enumerate(AWKWARD)
        if name != "#N/A"
    ]
    draft = plant(products=[{"name": name} for name in AWKWARD], routings=[], orders=orders)
    assert_tables_come_back(draft, DIALECTS)


@settings(max_examples=30)
@given(st.lists(st.floats(1e-6, 1e4), min_size=4, max_size=4), st.sampled_from(DIALECTS))
def test_any_number_comes_back_to_the_last_digit(numbers, dialect):
    product = dict(zip(("rate", "demand_rate", "setup_hours", "holding_cost"), numbers, strict=True))
    assert_tables_come_back(wheel(products=[{"name": "A", **product}], display=DISPLAY), [dialect])


def test_importing_a_plans_own_workbook_changes_nothing():
    draft = plant(description="Two\nlines", display=DISPLAY)
    draft["calendar"] |= {"holidays": ["2027-03-26"], "shifts": [{"days": ["sat"], "start": "18:00", "end": "24:00"}]}
    outcome = whole_outcome(draft, plan_workbook(draft))
    assert (outcome.changes, said(outcome, "error"), said(outcome, "warning")) == ({}, "", "")


def test_a_filled_in_template_becomes_a_plan():
    blank = {"format": 1, "kind": "batch", "name": "", "settings": {"horizon_hours": 168}}
    book = openpyxl.load_workbook(io.BytesIO(plan_workbook(blank)))
    values = {"Calendar starts": "1 Mar 2027 6:00", "Time zone": "Europe/Berlin", "Display: Setups": "minutes"}
    for label, value, _ in book["Settings"].iter_rows():
        value.value = values.get(label.value, value.value)
    rows = {
        "Products": ["Jam"],
        "Machines": ["Kettle", "yes", "jam"],
        "Routings": ["Jam", "kettle", 50, 1],
        "Orders": ["JAM", "2027-03-04", 100],
        "Shifts": ["Mon - Fri", "6:00", "10 pm"],
        "Holidays": ["26 March 2027"],
    }
    for sheet, row in rows.items():
        book[sheet].append(row)
    book.save(content := io.BytesIO())
    new, errors = plan_from(content.getvalue(), blank)
    plan = make_plan(new)
    assert (errors, plan.orders[0].due, plan.machines[0].set_up_for, plan.display.setup_in) == (
        "",
        64,
        "Jam",
        "minutes",
    )


def test_the_calendars_sheets_may_be_laid_out_freely():
    sheets = {
        "Settings": [["Our plan"], ["Value", "Setting"], [46447.25, "calendar starts"], [10, "Horizon (weeks)"]],
        "Shifts": [["End", "Start", "Days"], ["24:00", "6:00", "Sat to Mon"]],
        "Holidays": [["Name", "Date"], ["Easter", "04/05/2027"], ["Friday", "03/26/2027"]],
        "Orders": [["Item", "Due", "Qty"]],
    }
    new, errors = plan_from(workbook(sheets), plant())
    assert (errors, new["settings"]) == ("", {"horizon_hours": 540})
    assert new["calendar"] == plant()["calendar"] | {
        "shifts": [{"days": ["sat", "sun", "mon"], "start": "06:00", "end": "24:00"}],
        "holidays": ["2027-04-05", "2027-03-26"],
    }


def test_a_workbook_of_a_few_tables_leaves_the_rest_alone():
    content = workbook(
        {"Order book": [["Item", "Due", "Qty"], ["B", 4, 5]], "Items": [["Item", "Line", "Rate"], ["B", "M", 1]]}
    )
    new, _ = plan_from(content, plant())
    assert (new["orders"], new["calendar"]) == ([order("B", 4, 5)], plant()["calendar"])
    assert new["routings"] == [{"product": "B", "machine": "M", "rate": 1}]


@pytest.mark.parametrize(
    ("sheet", "rows", "message"),
    [
        ("Orders", [["Item", "Due", "Qty"], ["C", 4, 5]], 'Sheet "Orders", row 2, column A "Item": "C"'),
        ("Settings", [["Plan fr", 5]], 'Sheet "Settings", row 1, column A: "Plan fr" is not a setting'),
        ("Settings", [["Plan for", "long"]], 'Sheet "Settings", row 1, column B: "long"'),
        ("Settings", [["Time zone", "Mars"]], '"Mars" cannot be used'),
        ("Shifts", [["Days", "Start", "End"], ["often", "6:00", "14:00"]], 'Sheet "Shifts", row 2, column A: "often"'),
    ],
)
def test_one_bad_sheet_leaves_the_whole_plan_unchanged(sheet, rows, message):
    new, errors = plan_from(workbook({"Products": [["Item"], ["B"]], sheet: rows}), plant())
    assert message in errors
    assert new == plant()

import pytest

from tests.sheets.support import errors_of, order, outcome_of, plant, rows_of, said, table_of, wheel
from tests.support import case_draft

TWO_MACHINES = plant(machines=[{"name": "Filler"}, {"name": "Line 2"}])


@pytest.mark.parametrize(
    "text",
    [
        "Product,2027-03-05,2027-03-19\nA-7,10,0\n00123,-,20",
        ",05/03/2027,19/03/2027\nA-7,10,\n00123,,20",
        "Plan as of,2027-02-26\n\nSKU,Text,5 Mar 2027,19 Mar 2027,Total\nA-7,x,10,,10\n00123,y,,20,20\nTotal,,10,20,30",
        "No,What,Qty,2027-03-05,2027-03-19\n1,A-7,10,10\n2,00123,20,,20",
    ],
)
def test_orders_may_have_dates_across_the_top(text):
    assert rows_of(text) == [order("A-7", "2027-03-05", 10), order("00123", "2027-03-19", 20)]


def test_weeks_months_and_hours_may_stand_across_the_top():
    assert rows_of("Product,2027-W10,Apr 2027\nA-7,1,2") == [
        order("A-7", "2027-03-14", 1),
        order("A-7", "2027-04-30", 2),
    ]
    assert rows_of("Product,8,16\nA-7,1,2", draft=plant(calendar=None)) == [order("A-7", 8, 1), order("A-7", 16, 2)]


def test_a_bad_header_or_cell_among_dates_is_refused_in_its_own_place():
    assert errors_of("Product,2027-03-05,soon,2027-03-19\nA-7,1,2,3\n00123,1,2,x").splitlines() == [
        'Row 1, column C "soon": "soon" is not a date. Enter a date such as 2027-03-04 or 4 Mar 2027 14:30, with its '
        "year, or a number of working hours.",
        'Row 3, column D "2027-03-19": "x" is not a number. Enter one, such as 1250 or 12.5.',
    ]
    assert "with its year" in errors_of("Product,5-Mar,12-Mar\nA-7,1,2")
    assert "month" in errors_of("Product,03/04/2027,03/05/2027\nA-7,1,2")


def test_demand_changes_may_have_dates_across_the_top():
    rows = rows_of("Demand per week,2027-03-08,2027-03-15\nA-7,800,0", "demand_changes", wheel())
    assert [(row["start"], row["demand_rate"]) for row in rows] == [("2027-03-08", 10), ("2027-03-15", 0)]


@pytest.mark.parametrize(
    "text",
    [
        ",00123,A-7\n00123,,0.75\nA-7,1.5,",
        "From \\ To,00123,A-7\n00123,x,0:45\nA-7,1:30,x",
        "From / To (min),00123,a-7\n123,-,45\nA-7,90,-",
        "To \\ From,00123,A-7\n00123,-,1.5\nA-7,0.75,-",
        "Changeover times in minutes\n\nFrom,00123,A-7\n00123,,45\nA-7,90,",
        ",To\nMinutes,00123,A-7\n00123,,45\nA-7,90,",
        "A-7,00123,Changeover (min)\n45,-,00123\n-,90,A-7",
        "From,To,Minutes\n00123,A-7,45\nA-7,00123,90",
    ],
)
def test_changeovers_may_be_a_matrix(text):
    rows = sorted(rows_of(text, "changeovers"), key=lambda row: row["from"])
    assert rows == [{"from": "00123", "to": "A-7", "hours": 0.75}, {"from": "A-7", "to": "00123", "hours": 1.5}]


def test_a_matrix_of_costs_fills_in_a_matrix_of_times():
    draft = plant(changeovers=[{"from": "00123", "to": "A-7", "hours": 1}])
    rows = rows_of("Changeover cost (€),00123,A-7\n00123,,45", "changeovers", draft, mode="append")
    assert rows == [{"from": "00123", "to": "A-7", "hours": 1, "cost": 45}]
    assert rows_of(",A-7\n00123,45", "changeovers", cells="cost") == [{"from": "00123", "to": "A-7", "cost": 45}]


def test_an_unknown_name_across_a_matrix_is_refused():
    assert 'Row 1, column C "A-71": "A-71" is not among' in errors_of(",00123,A-71\n00123,,1\nA-7,2,", "changeovers")


@pytest.mark.parametrize(
    "text",
    [
        "Product,Filler,Line 2\nA-7,120,60\n00123,0,30",
        "Rate (units/min),filler,LINE 2\nA-7,2,1\n00123,-,0.5",
        "Product,Filler (pcs/min),Line 2 (pcs/min)\nA-7,2,1\n00123,,0.5",
        "Machine,A-7,00123\nFiller,120,\nLine 2,60,30",
        ",A-7,00123\nFiller,120,\nLine 2,60,30",
    ],
)
def test_rates_may_be_a_matrix_either_way_round(text):
    rows = rows_of(text, "routings", TWO_MACHINES)
    assert {tuple(row.values()) for row in rows} == {
        ("A-7", "Filler", 120),
        ("A-7", "Line 2", 60),
        ("00123", "Line 2", 30),
    }


def test_a_product_sheet_with_machine_and_rate_fills_the_routings():
    text = "Product,Machine,Rate,Setup (min),Stock\nA-7,filler,100,30,5\nA-7,Press,80,,\nNew,Press,50,60,"
    outcome = outcome_of(text, "products")
    assert outcome.changes == {
        "products": [{"name": "A-7", "opening_stock": 5}, {"name": "New"}],
        "machines": [{"name": "Filler"}, {"name": "Press"}],
        "routings": [
            {"product": "A-7", "machine": "Filler", "rate": 100, "setup_hours": 0.5},
            {"product": "A-7", "machine": "Press", "rate": 80},
            {"product": "New", "machine": "Press", "rate": 50, "setup_hours": 1},
        ],
    }
    assert 'Added to Machines: "Press"' in said(outcome, "info")


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("A-7,Press,80,6", "6 differs from 5 in row 2"),
        ("A-7,Filler,80,5", "already in row 2"),
        ("B,Press,,1", "is empty"),
    ],
)
def test_a_product_sheet_must_agree_with_itself(second, message):
    errors = errors_of(f"Product,Machine,Rate,Stock\nA-7,Filler,100,5\n{second}", "products")
    assert errors.startswith("Row 3")
    assert message in errors


def test_a_plan_of_one_product_needs_no_product_column():
    draft = case_draft("parallel-juice-24000")
    assert rows_of("Due,Quantity\n4,5", draft=draft) == [order(draft["products"][0]["name"], 4, 5)]
    assert "takes 1 row" in errors_of("Product,Late cost\nA,1\nB,1", "products", draft)


@pytest.mark.parametrize(
    ("text", "table"),
    [
        ("Item,Due,Qty\nA-7,4,5", "orders"),
        ("Item,2027-03-05,2027-03-12\nA-7,4,5", "orders"),
        ("Item,Wanted,Qty\nA-7,4,5", "orders"),
        ("Item,Stock\nA-7,4", "products"),
        ("Item,Machine,Rate\nA-7,Filler,4", "routings"),
        ("Item,Machine,Rate,Stock\nA-7,Filler,4,5", "products"),
        (",00123,A-7\n00123,,1\nA-7,2,", "changeovers"),
        ("Parent,Component,Qty\nA-7,00123,2", "components"),
        ("Machine,From,To\nFiller,4,5", "downtime"),
    ],
)
def test_the_table_is_told_by_the_headers(text, table):
    assert table_of(text, plant()) == table

import pytest

from tests.sheets.support import errors_of, order, outcome_of, plant, rows_of, said, wheel


def quantities(*cells, separator=";", **choices):
    return "\n".join(separator.join(row) for row in [("Product", "Due", "Quantity"), *(("A-7", "4", c) for c in cells)])


def dues(*cells, header="Due"):
    return "\n".join([f"Product;{header};Quantity", *(f"A-7;{cell};1" for cell in cells)])


def test_one_clear_number_settles_its_column():
    assert [row["quantity"] for row in rows_of(quantities("1.250", "2,5"))] == [1250, 2.5]
    assert [row["quantity"] for row in rows_of(quantities("1.250", "2.5"))] == [1.25, 2.5]


def test_an_ambiguous_number_is_refused_until_the_mark_is_chosen():
    assert errors_of(quantities("7", "1.250", "2.500")) == (
        'Row 3, column C "Quantity": "1.250" could be 1.25 or 1250. Choose the decimal mark.'
    )
    assert rows_of(quantities("1.250"), decimal_mark=",")[0]["quantity"] == 1250


def test_a_comma_separated_file_has_decimal_points_and_says_so():
    outcome = outcome_of(quantities('"1,250"', separator=","))
    assert outcome.changes["orders"][0]["quantity"] == 1250
    assert '"1,250" was read as 1250' in said(outcome, "info")


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        (("03/04/2027", "15/03/2027"), "2027-04-03"),
        (("03/04/2027", "03/15/2027"), "2027-03-04"),
        (("3/4/27 2:30 PM", "3/15/27"), "2027-03-04T14:30"),
        (("03.04.2027",), "2027-04-03"),
        (("03/03/2027", "2027-03-04"), "2027-03-03"),
    ],
)
def test_day_or_month_first_is_decided_once_for_a_column(cells, first):
    assert rows_of(dues(*cells))[0]["due"] == first


def test_an_ambiguous_date_is_refused_until_the_order_is_chosen_or_in_the_header():
    assert 'Row 2, column B "Due": "03/04/2027" could be 3 April 2027 or 4 March 2027' in errors_of(dues("03/04/2027"))
    assert rows_of(dues("03/04/2027"), date_order="mdy")[0]["due"] == "2027-03-04"
    assert rows_of(dues("03/04/2027", header="Due (dd/mm/yyyy)"))[0]["due"] == "2027-04-03"


def test_a_column_in_two_orders_is_refused():
    assert 'Row 4, column B "Due": "03/17/2027"' in errors_of(dues("15/03/2027", "16/03/2027", "03/17/2027"))


@pytest.mark.parametrize("text", ["31/02/2027", "31/02/27", "2027-13-01", "TBD", "14:30", "1850-01-01", "9999-12-31"])
def test_an_impossible_date_is_refused(text):
    assert f'Row 2, column B "Due": "{text}"' in errors_of(dues(text))


def test_a_time_may_have_a_column_of_its_own():
    outcome = outcome_of("Item,Due date,Due time,Qty\nA-7,15/03/2027,2:30 PM,1\nA-7,16/03/2027,,1")
    assert [row["due"] for row in outcome.changes["orders"]] == ["2027-03-15T14:30", "2027-03-16"]
    assert not said(outcome, "warning")


def test_dates_need_a_calendar():
    assert errors_of(dues("2027-03-04", "2027-03-05"), draft=plant(calendar=None)).count("no calendar") == 1


@pytest.mark.parametrize(
    ("header", "cell", "name", "value"),
    [
        ("Setup (min)", "30", "setup_hours", 0.5),
        ("SET-UP TIME [mins]", "30", "setup_hours", 0.5),
        ("Setup minutes", "30", "setup_hours", 0.5),
        ("Changeover in seconds", "1800", "setup_hours", 0.5),
        ("setupHours", "2", "setup_hours", 2),
        ("Setup", "1:30", "setup_hours", 1.5),
        ("Setup (hh:mm)", "1:30", "setup_hours", 1.5),
        ("Setup (min)", "2 h", "setup_hours", 2),
        ("Transport time (days)", "2", "transport_hours", 32),
        ("Demand per week", "800", "demand_rate", 10),
        ("Weekly demand", "800", "demand_rate", 10),
        ("Demand (pcs/day)", "160", "demand_rate", 10),
        ("Demand/shift", "160", "demand_rate", 10),
        ("Annual demand", "41600", "demand_rate", 10),
        ("Holding cost (€/unit/year)", "4.16", "holding_cost", 0.001),
        ("Holding cost p.a.", "4.16", "holding_cost", 0.001),
        ("Setup cost (EUR)", "50", "setup_cost", 50),
        ("Min lot", "5", "min_lot", 5),
        ("On hand (kg)", "5", "opening_stock", 5),
        ("Transport", "When its run ends", "transport", "lot"),
    ],
)
def test_a_header_names_its_field_and_unit(header, cell, name, value):
    rows = rows_of(f"Product;Rate;{header}\nA-7;100;{cell}", "products", wheel())
    assert rows == [{"name": "A-7", "rate": 100, name: value}]


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Rate (units/min)", 2), ("Speed (m/min)", 2), ("Units per hour", 120), ("pcs/h", 120), ("Rate (min/unit)", 0.5),
     ("Cycle time (s)", 30), ("Output per day", 1920), ("Hourly output", 120)],
)  # fmt: skip
def test_a_rate_may_be_pieces_a_time_or_time_a_piece(header, cell):
    assert rows_of(f"Product;{header}\nA-7;{cell}", "products", wheel())[0]["rate"] == 120


@pytest.mark.parametrize(
    "header", ["Demand per fortnight", "Holding cost (% per year)", "Stock (1000s)", "Setup (beats)"]
)
def test_a_unit_that_is_not_understood_is_refused(header):
    assert f'Row 1, column C "{header}"' in errors_of(f"Product;Rate;{header}\nA-7;100;5", "products", wheel())


def test_minutes_and_a_colon_have_two_readings():
    assert "minutes and seconds" in errors_of("Product;Rate;Setup (min)\nA-7;1;1:30", "products", wheel())


def test_units_may_stand_under_the_headers():
    rows = rows_of("Product;Rate;Setup\n;pcs/min;(min)\nA-7;2;30", "products", wheel())
    assert rows == [{"name": "A-7", "rate": 120, "setup_hours": 0.5}]


def test_a_header_with_no_unit_is_in_the_units_shown_but_the_files_own_name_in_hours():
    draft = wheel(display={"setup_in": "minutes"})
    outcome = outcome_of("Product;Rate;Setup\nA-7;1;30", "products", draft)
    assert outcome.changes["products"][0]["setup_hours"] == 0.5
    assert "names no unit" in said(outcome, "info")
    assert rows_of("name;rate;setup_hours\nA-7;1;30", "products", draft)[0]["setup_hours"] == 30


def test_all_problems_come_at_once_with_row_column_and_value():
    lines = errors_of("Item,Due,Qty\nA-71,4,5\nA-7,,5\nA-7,4,-5\nA-7,4,#N/A\n,4,5\nA-7,4,1e15").splitlines()
    assert [line.partition(".")[0] for line in lines] == [
        'Row 2, column A "Item": "A-71" is not among the products',
        'Row 3, column B "Due": The cell is empty',
        'Row 4, column C "Qty": "-5" is negative',
        'Row 5, column C "Qty": "#N/A" is a formula\'s error',
        'Row 6, column A "Item": The cell is empty',
        'Row 7, column C "Qty": "1e15" is too large',
    ]
    assert 'Did you mean "A-7"?' in lines[0]


def test_a_flood_of_problems_is_counted():
    lines = errors_of(quantities(*["x"] * 500)).splitlines()
    assert (len(lines), lines[-1]) == (101, "And 400 more problems.")


def test_names_that_differ_only_in_case_or_spaces_are_duplicates():
    assert 'Row 3, column A "Product": "New 1" is already in row 2' in errors_of("Product\nNew 1\n NEW  1", "products")


def test_appending_keeps_the_old_rows_and_refuses_their_duplicates():
    assert rows_of(quantities("5"), mode="append") == [order("A-7", 40, 100), order("A-7", 4, 5)]
    assert "already in the plan" in errors_of("Product\na-7", "products", mode="append")


def test_an_order_that_is_there_twice_gets_a_warning():
    assert "duplicate of row 2" in said(outcome_of("Order,Item,Due,Qty\n7,A-7,4,5\n7,A-7,4,5"), "warning")
    assert "the plan has" in said(outcome_of("Item,Due,Qty\nA-7,40,100", mode="append"), "warning")


def test_a_missing_column_is_named_and_can_be_chosen():
    text = "Product,Wanted,Quantiy\nA-7,4,5"
    assert 'No column was found for "Quantity". Did you mean "Quantiy"?' in errors_of(text)
    assert rows_of(text, columns={"wanted": "due", "C": "quantity"}) == [order("A-7", 4, 5)]
    assert 'no column "Wnted". Did you mean "Wanted"?' in errors_of(text, columns={"Wnted": "due"})


def test_a_chosen_column_keeps_its_headers_unit_unless_another_is_chosen():
    text = "Product;Rate;Umbau (min)\nA-7;1;30"
    assert rows_of(text, "products", wheel(), columns={"C": "setup_hours"})[0]["setup_hours"] == 0.5
    assert rows_of(text, "products", wheel(), columns={"C": "setup_hours (h)"})[0]["setup_hours"] == 30


def test_a_file_without_headers_takes_columns_by_letter():
    columns = {"A": "product", "B": "due", "C": "quantity"}
    assert rows_of("A-7,4,5\nA-7,6,7", header_row=0, columns=columns) == [order("A-7", 4, 5), order("A-7", 6, 7)]


def test_of_two_columns_for_one_field_the_surer_is_used_and_equals_are_refused():
    outcome = outcome_of("Item,SKU,Date,Due date,Qty\n10,A-7,1,4,5")
    assert outcome.changes["orders"] == [order("A-7", 4, 5)]
    assert 'column C "Date"' in said(outcome, "warning")
    assert "could both be" in errors_of("Item,Due,Qty,Qty\nA-7,4,5,6")
    assert rows_of("Item,Due,Qty,Qty\nA-7,4,5,6", columns={"C": "ignore"}) == [order("A-7", 4, 6)]


def test_a_misspelt_optional_column_gets_a_warning():
    assert 'Did you mean "Holding cost"' in said(outcome_of("Product,Holdng cost\nA-7,1", "products"), "warning")


def test_what_the_import_leaves_wrong_in_the_plan_is_a_warning():
    outcome = outcome_of("Product,Holding cost\nA-7,1\nNew,1", "products")
    assert 'To mend before solving: Routings, row 1, column product: "00123" is not among' in said(outcome, "warning")


def test_an_order_past_the_horizon_is_imported_without_a_warning():
    outcome = outcome_of(dues("4", "4", "4", "2028-03-04", "2028-03-05"))
    assert len(outcome.changes["orders"]) == 5
    assert "To mend" not in said(outcome, "warning")


def test_a_product_may_ship_with_one_further_down():
    rows = rows_of("Product,Rate,Transport,Ships with\nB,1,kit,c\nC,1,-,-", "products", wheel())
    assert rows == [{"name": "B", "rate": 1, "transport": "kit", "ships_with": "C"}, {"name": "C", "rate": 1}]


@pytest.mark.parametrize("header", ["Minimum lot", "Least lot"])
def test_the_minimum_lot_is_found_under_its_earlier_header_too(header):
    outcome = outcome_of(f"Product,Machine,Rate,{header}\nA-7,Filler,10,25", "routings")
    assert outcome.changes["routings"][0]["min_lot"] == 25

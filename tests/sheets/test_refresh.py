"""Updating a table from a file, and reading a plan's files again."""

import json
import shutil

import pytest

from lotsched import PlanError, Run, Schedule, import_table, load, make_plan, refresh, roll, save
from lotsched.cli import main
from tests.sheets.support import errors_of, order, outcome_of, rows_of, said, small_plant, workbook

HEADERS = "Order,Item,Due,Qty\n"
WEEK_1 = HEADERS + "S1,Alpha,2027-03-02,10\nS2,Beta,2027-03-09,20\nS3,Beta,2027-03-10,30"


def line(reference, product, due, quantity, **more):
    return order(product, due, quantity) | {"reference": reference, **more}


def edited(plan, **sections):
    return make_plan(plan.to_dict() | sections)


def listed(imported):
    return [(change.kind, change.name) for change in imported.changes]


def warnings(imported):
    return "\n".join(finding.message for finding in imported.findings if finding.severity == "warning")


@pytest.fixture
def file(tmp_path):
    (file := tmp_path / "orders.csv").write_text(WEEK_1)
    return file


@pytest.fixture
def plan(file):
    return import_table(make_plan(small_plant()), "orders", file).plan


def test_a_stock_count_changes_only_stock():
    draft = small_plant()
    draft["products"][0] |= {"description": "Plain mix", "opening_stock": 7}
    draft["products"][2] |= {"opening_stock": 3}
    outcome = outcome_of("Item;Description;On hand;Unit\nalpha;;;\nBeta;;1500;g", "products", draft, mode="update")
    alpha, beta, gamma = draft["products"]
    assert outcome.changes == {"products": [alpha, beta | {"opening_stock": 1.5}, gamma]}
    assert 'their stock stays as it was: "Gamma"' in said(outcome, "warning")


def test_a_new_name_in_an_update_is_named_and_can_be_left_out():
    text = "Item,On hand\nAlpah,5\nBeta,6"
    assert 'New in Products: "Alpah". Did you mean "Alpha"?' in said(
        outcome_of(text, "products", small_plant(), mode="update"), "warning"
    )
    assert len(rows_of(text, "products", small_plant(), mode="update", unknown="skip")) == 3


def test_orders_are_updated_by_reference_and_product():
    old = [
        line("S1", "Alpha", 4, 10, customer="North"),
        line("S1", "Beta", 4, 20),
        line("S2", "Alpha", 8, 30),
        line("S3", "Beta", 8, 1),
    ]
    text = "Order,Item,Due,Qty,Status\nS1,Alpha,6,15,Open\nS2,Alpha,8,30,Cancelled\nS4,Beta,9,5,Open"
    assert rows_of(text, draft=small_plant(orders=old), mode="update") == [
        line("S1", "Alpha", 6, 15, customer="North"),
        old[1],
        old[3],
        line("S4", "Beta", 9, 5),
    ]


def test_the_lines_of_one_order_for_one_product_are_paired_by_date():
    old = [line("S1", "Alpha", 4, 10, customer="First"), line("S1", "Alpha", 8, 10, customer="Second")]
    assert rows_of(HEADERS + "S1,Alpha,8,12", draft=small_plant(orders=old), mode="sync") == [old[1] | {"quantity": 12}]


def test_an_update_needs_only_the_columns_that_find_its_rows():
    draft = small_plant(orders=[line("S1", "Alpha", 4, 10)])
    assert rows_of("Order,Item,Qty\nS1,Alpha,7", draft=draft, mode="update") == [line("S1", "Alpha", 4, 7)]
    assert 'a new one needs "Due"' in errors_of("Order,Item,Qty\nS2,Alpha,7", draft=draft, mode="update")
    routings = rows_of("Item,Machine,Setup cost\nBeta,Mixer,9", "routings", draft, mode="update")
    assert routings == [row | {"setup_cost": 9} if row["product"] == "Beta" else row for row in draft["routings"]]
    assert "Rate" in errors_of("Item,Machine,Setup cost\nBeta,Filler,9", "routings", draft, mode="update")


def test_a_batch_time_that_joins_a_rate_gets_a_warning():
    outcome = outcome_of(
        "Item,Machine,Batch size,Batch time\nBeta,Mixer,50,2", "routings", small_plant(), mode="update"
    )
    assert "both a rate and a batch time" in said(outcome, "warning")


def test_a_forecast_is_updated_by_product_and_date_and_a_0_takes_an_order_away():
    draft = small_plant(orders=[order("Alpha", "2027-03-05", 1), order("Alpha", "2027-03-12", 2), order("Beta", 4, 3)])
    rows = rows_of("Item,2027-03-05,2027-03-12\nAlpha,9,0", draft=draft, mode="update")
    assert rows == [order("Alpha", "2027-03-05", 9), order("Beta", 4, 3)]


def test_a_row_that_is_left_out_for_a_fault_stays_in_the_plan():
    draft = small_plant(orders=[line("S1", "Alpha", 4, 10), line("S2", "Beta", 4, 10)])
    assert (
        rows_of(HEADERS + "S1,Alpha,4,10\nS2,Beta,4,#N/A", draft=draft, mode="sync", skip_bad_rows=True)
        == draft["orders"]
    )


@pytest.mark.parametrize("mode", ["replace", "update", "sync"])
def test_a_list_of_purchases_leaves_work_in_progress_alone(mode):
    made = order("Alpha", 4, 5) | {"step": 10}
    assert rows_of("Item,ETA,Qty\nAlpha,4,9", "receipts", small_plant(receipts=[made]), mode=mode) == [
        made,
        order("Alpha", 4, 9),
    ]


def test_a_refresh_lists_its_changes_and_keeps_what_was_added_by_hand(plan, file):
    first, second, _ = plan.to_dict()["orders"]
    rush = line("Rush", "Gamma", "2027-03-03", 5)
    plan = edited(plan, orders=[first | {"customer": "North"}, second, _, rush])
    file.write_text(HEADERS + "S1,Alpha,2027-03-04,10\nS2,Beta,2027-03-09,20\nS4,Gamma,2027-03-11,5")
    refreshed = refresh(plan)
    assert listed(refreshed) == [("gone", "S3, Beta"), ("changed", "S1, Alpha"), ("new", "S4, Gamma")]
    assert refreshed.changes[1].cells == {"due": ("2027-03-02", "2027-03-04")}
    assert refreshed.plan.to_dict()["orders"][:3] == [first | {"due": "2027-03-04", "customer": "North"}, second, rush]
    assert "typed in ahead of it" in warnings(refreshed)
    assert not refresh(refreshed.plan).changes


def test_a_file_that_has_not_changed_does_not_undo_a_roll(plan):
    rolled = edited(plan, orders=plan.to_dict()["orders"][1:])
    assert refresh(rolled).plan == rolled


def test_an_order_that_a_roll_took_as_delivered_comes_back_with_a_warning(plan, file):
    calendar = plan.to_dict()["calendar"] | {"start": "2027-03-10T06:00"}
    rolled = edited(
        plan, calendar=calendar, orders=[line("S2", "Beta", "2027-03-09", 8), line("S3", "Beta", "2027-03-10", 30)]
    )
    file.write_text(WEEK_1.replace(",30", ",35"))
    refreshed = refresh(rolled)
    assert 'gone or smaller in the plan: "S1" and "S2". If a roll took them as delivered' in warnings(refreshed)
    assert len(refreshed.plan.orders) == 3


def test_after_a_real_roll_the_next_weeks_files_count_nothing_twice(plan, file, tmp_path):
    made = [Run("Mixer", "Alpha", 0, 1, 1.1, 10), Run("Mixer", "Beta", 78, 79, 81, 200)]
    rolled = roll(edited(plan, schedule=Schedule(tuple(made)).to_dict()), "2027-03-08T06:00")
    assert [order.reference for order in rolled.orders] == ["S2", "S3"]
    assert not refresh(rolled).changes
    file.write_text(HEADERS + "S2,Beta,2027-03-09,20\nS3,Beta,2027-03-10,30\nS4,Beta,2027-03-12,5")
    refreshed = refresh(rolled)
    assert (listed(refreshed), warnings(refreshed)) == ([("new", "S4, Beta")], "")
    (count := tmp_path / "count.csv").write_text("Item,On hand\nBeta,0")
    counted = import_table(refreshed.plan, "products", count, mode="update")
    assert counted.plan.receipts == rolled.receipts
    assert "still at the machines" in counted.findings[-1].message


def test_a_count_warns_of_output_that_is_reported_but_not_rolled():
    run = {"machine": "Mixer", "product": "Beta", "setup_start": 0, "start": 1, "end": 2, "quantity": 100, "made": 40}
    outcome = outcome_of("Item,On hand\nBeta,40", "products", small_plant(schedule={"runs": [run]}), mode="update")
    assert "roll forward first" in said(outcome, "warning")


def test_an_item_list_that_gains_a_row_does_not_bring_back_its_old_stock(tmp_path):
    (items := tmp_path / "items.csv").write_text("Item,On hand,Family\nAlpha,5,Clear\nBeta,6,White\nGamma,0,White")
    (count := tmp_path / "count.csv").write_text("Item,On hand\nAlpha,50")
    plan = import_table(make_plan(small_plant()), "products", items).plan
    plan = import_table(plan, "products", count, mode="update").plan
    items.write_text(items.read_text() + "\nDelta,7,Clear")
    assert [product.opening_stock for product in refresh(plan).plan.products] == [50, 6, 0, 7]


def test_next_weeks_file_takes_the_place_of_this_weeks(plan, tmp_path):
    (later := tmp_path / "later.csv").write_text(HEADERS + "S3,Beta,2027-03-10,30")
    for imported in (import_table(plan, "orders", later, mode="sync"), refresh(plan, files={"orders": later})):
        assert listed(imported) == [("gone", "S1, Alpha"), ("gone", "S2, Beta")]
        assert [source["file"] for source in imported.plan.sources] == [str(later)]


def test_each_of_two_files_answers_for_its_own_orders(plan, file, tmp_path):
    (forecast := tmp_path / "forecast.csv").write_text("Item,2027-04-02\nGamma,100")
    plan = import_table(plan, "orders", forecast, mode="append").plan
    forecast.write_text("Item,2027-04-09\nGamma,90")
    file.write_text(WEEK_1.rpartition("\n")[0])
    assert [order.quantity for order in refresh(plan).plan.orders] == [10, 20, 90]


def test_only_the_sheets_that_have_changed_are_read_again(tmp_path):
    sheets = {
        "Orders": [["Item", "Due", "Qty"], ["Alpha", 4, 5]],
        "BOM": [["Parent", "Component", "Qty"], ["Alpha", "Beta", 1]],
    }
    (book := tmp_path / "book.xlsx").write_bytes(workbook(sheets))
    plan = import_table(import_table(make_plan(small_plant()), "orders", book).plan, "components", book).plan
    sheets["BOM"][1][2] = 2
    book.write_bytes(workbook(sheets))
    assert listed(refresh(edited(plan, orders=[]))) == [("changed", "Alpha, Beta")]


def test_a_moved_file_and_changed_columns_are_asked_about(plan, file):
    file.write_text(WEEK_1.replace("Qty", "Open qty"))
    with pytest.raises(PlanError, match=r'New: "Open qty". Missing: "Qty"'):
        refresh(plan)
    assert not refresh(refresh(plan, accept_columns=True).plan).changes
    moved = file.rename(file.with_name("orders (1).csv"))
    with pytest.raises(PlanError, match="no longer there"):
        refresh(plan)
    assert refresh(plan, files={"orders.csv": None}).plan == plan
    with pytest.raises(PlanError, match="does not name one of the plan's files"):
        refresh(plan, files={"other.csv": moved})


def test_a_folder_with_a_plan_and_its_files_can_be_copied(plan, tmp_path, tmp_path_factory):
    save(plan, tmp_path / "plan.lotsched")
    copy = shutil.copytree(tmp_path, tmp_path_factory.mktemp("elsewhere") / "copy")
    (copy / "orders.csv").write_text(WEEK_1.replace(",30", ",35"))
    assert listed(refresh(load(copy / "plan.lotsched"))) == [("changed", "S3, Beta")]


@pytest.mark.parametrize("source", [{"table": "orders"}, {"table": "orders", "file": "a", "choices": {"mode": 7}}, 7])
def test_a_damaged_record_of_a_file_gets_a_message(source):
    with pytest.raises(PlanError, match=r"[Ii]mport th.* file again"):
        refresh(make_plan(small_plant(sources=[source])))


def test_the_command_remembers_its_flags_and_applies_only_on_request(tmp_path, capsys):
    (path := tmp_path / "plan.lotsched").write_text(json.dumps(small_plant(schedule={"runs": []})))
    (file := tmp_path / "orders.csv").write_text("Order,Item,Wanted,Qty\nS1,Alpha,03/04/2027,10")
    flags = ["--column", "Wanted=due", "--date-order", "mdy"]
    assert main(["import", str(path), "orders", str(file), *flags, "--out", str(path)]) == 0
    before = path.read_bytes()
    file.write_text("Order,Item,Wanted,Qty\nS1,Alpha,03/05/2027,10")
    assert main(["refresh", str(path)]) == 0
    assert capsys.readouterr().out == "Changed in orders: S1, Alpha: due 2027-03-04 -> 2027-03-05\n"
    assert path.read_bytes() == before
    moved = file.rename(tmp_path / "moved.csv")
    assert main(["refresh", str(path), "--out", str(path)]) == 2
    assert "--file OLD=NEW" in capsys.readouterr().err
    assert main(["refresh", str(path), "--file", f"orders.csv={moved}", "--out", str(path)]) == 0
    assert load(path).to_dict()["orders"] == [line("S1", "Alpha", "2027-03-05", 10)]
    assert main(["refresh", str(path), "--forget", "orders", "--out", str(path)]) == 0
    assert main(["refresh", str(path)]) == 2
    assert "nothing to read again" in capsys.readouterr().err

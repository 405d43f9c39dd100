import json

import pytest
from PySide6.QtWidgets import QApplication

from lotsched_app.model.table_edits import renames
from tests.app.driver import open_case, page_of, press, solve_until_on_time, type_in


@pytest.mark.parametrize("table", ["products", "machines"])
def test_a_rename_reaches_every_table_and_the_schedule(window, table):
    document = open_case(window, "batch-table1")
    solve_until_on_time(window)
    before, cost, old = document.contents(), document.result.cost, document.draft[table][0]["name"]
    type_in(window, table, 0, "name", "Renamed")
    assert json.dumps(document.contents()) == json.dumps(before).replace(f'"{old}"', '"Renamed"')
    assert document.result.keeps_rules and document.result.cost == cost and not document.out_of_date
    press("Ctrl+Z")
    assert document.contents() == before


def test_a_family_is_renamed_in_the_changeovers_with_its_last_member(window):
    products = [{"name": name, "rate": 9, "family": "dark"} for name in "AB"]
    changeovers = [{"from": "dark", "to": "A", "hours": 1}]
    document = open_case(window, "wheel-tyres-repeating", products=products, changeovers=changeovers)
    type_in(window, "products", 0, "family", "light")
    assert document.draft["changeovers"][0]["from"] == "dark"
    type_in(window, "products", 1, "family", "black")
    assert document.draft["changeovers"][0]["from"] == "black"


def test_taking_the_name_of_another_row_does_not_merge_their_orders(window):
    document = open_case(window, "batch-table1")
    orders = document.draft["orders"]
    type_in(window, "products", 0, "name", document.draft["products"][1]["name"])
    assert document.draft["orders"] == orders


def test_pasting_other_products_over_a_row_does_not_hand_them_its_orders(window):
    document = open_case(window, "batch-table1")
    orders = document.draft["orders"]
    page_of(window, "products").sheet.select(0, 0)
    QApplication.clipboard().setText("Other\t3\n")
    press("Ctrl+V")
    assert document.draft["products"][0]["name"] == "Other"
    assert document.draft["orders"] == orders


def test_names_that_only_change_places_are_no_renames():
    assert renames([{"name": "A"}, {"name": "B"}], [{"name": "B"}, {"name": "A"}], "name") == {}
    assert renames([{"name": "A"}, {"name": "B"}], [{"name": "C"}, {"name": "C"}], "name") == {}

"""Tables and columns of optional rules stay out of sight until they are used or asked for."""

import json

import pytest
from PySide6.QtWidgets import QApplication

from lotsched import Place
from lotsched.plan.optional_rules import OptionalRule
from lotsched_app.tables.rule_dialog import RuleDialog
from tests.app.driver import (
    click,
    click_tab,
    column_of,
    headings,
    open_case,
    page_of,
    press,
    tab_titles,
    type_in,
    type_keys,
)
from tests.app.plants import workshop, workshop_in_shifts


def rule_tabs(window):
    return tab_titles(window.view.plan.tabs.rows[1])


def toggle(window, rule):
    window.view.workspaces.show_data()
    click(window.view.plan.rules_button)
    dialog = QApplication.activeModalWidget()
    assert isinstance(dialog, RuleDialog)
    click(dialog.boxes[rule])
    click(dialog.confirm)


def test_a_rule_shows_when_asked_for_and_goes_again_without_changing_the_plan(window):
    open_case(window, "batch-table1")
    products = page_of(window, "products")
    before = headings(products)
    assert rule_tabs(window) == []
    toggle(window, OptionalRule.STORES)
    assert (rule_tabs(window), window.current_table) == (["Stores"], "stores")
    assert headings(products).keys() - before.keys() == {"Store", "Space"}
    toggle(window, OptionalRule.STORES)
    assert (rule_tabs(window), window.current_table, headings(products)) == ([], "products", before)
    assert not window.document.modified


def test_a_rule_in_use_shows_by_itself_and_cannot_be_hidden(window):
    window.document.load(workshop())
    toggle(window, OptionalRule.STORES)
    assert rule_tabs(window) == ["Receipts", "Resources", "Resource needs", "Capacity changes", "Stores"]
    assert list(headings(page_of(window, "routings"))) == ["Product", "Step", "Machine", "Rate", "Setup", "Setup cost"]


def test_a_rule_arrives_with_its_rows_and_does_not_follow_to_the_next_plan(window):
    document = open_case(window, "batch-table1")
    document.edit("Import", {"stores": [{"name": "Silo", "capacity": 5}]})
    assert rule_tabs(window) == ["Stores"]
    page_of(window, "products").column_choice.choose("max_wait_hours", True)
    open_case(window, "batch-table1")
    assert rule_tabs(window) == []
    assert "Shelf life" not in headings(page_of(window, "products"))


def test_the_columns_menu_offers_a_rule_under_its_own_name(window):
    open_case(window, "batch-table1")
    menu = page_of(window, "products").column_choice
    menu.aboutToShow.emit()
    entries = {entry.text(): entry for entry in menu.actions()}
    assert "Time to buy" not in entries
    entries["Bought materials"].trigger()
    assert "Time to buy" in headings(window.view.plan.page)
    assert rule_tabs(window) == ["Receipts"]


def test_turning_pages_skips_hidden_tables_and_both_rows_of_tabs_take_clicks(window):
    open_case(window, "batch-table1", format=2, stores=[{"name": "Silo", "capacity": 5}])
    page_of(window, "downtime")
    press("Ctrl+PgDown")
    assert window.current_table == "stores"
    for row, title in ((0, "Downtime"), (1, "Stores")):
        click_tab(window.view.plan.tabs.rows[row], title)
        assert window.current_table == title.lower()


def test_a_finding_leads_to_a_table_that_was_out_of_sight(window):
    open_case(window, "batch-table1").go_to(Place("resources"))
    assert (window.current_table, rule_tabs(window)[0]) == ("resources", "Resources")


def test_a_wheel_is_not_offered_plant_rules(window):
    open_case(window, "wheel-tyres-repeating")
    assert not window.view.plan.rules_button.isVisible()
    assert not window.commands.rules.isVisible()


@pytest.mark.parametrize("table", ["products", "machines", "resources", "stores"])
def test_a_rename_reaches_the_new_tables_the_calendar_and_the_runs(window, table):
    document = window.document
    document.load(workshop_in_shifts(receipts=[{"product": "Shaft", "step": 10, "due": 35, "quantity": 1}]))
    before, old = document.contents(), document.draft[table][0]["name"]
    type_in(window, table, 0, "name", "Renamed")
    assert json.dumps(document.contents()) == json.dumps(before).replace(f'"{old}"', '"Renamed"')
    assert document.result.keeps_rules and not document.out_of_date


@pytest.mark.parametrize(
    ("table", "row", "column", "typed", "value"),
    [
        ("products", 1, "store", "r", "Rack"),
        ("resource_needs", 1, "resource", "s", "Setter"),
        ("machines", 2, "shift_pattern", "l", "Long"),
        ("products", 0, "max_wait_hours", "2 days", 48),
        ("products", 1, "buy_hours", "1 week", 168),
        ("products", 0, "transport_hours", "2 days", 32),
    ],
)
def test_names_complete_and_only_a_day_of_clock_hours_has_24(window, table, row, column, typed, value):
    window.document.load(workshop_in_shifts())
    type_in(window, table, row, column, typed)
    assert window.document.draft[table][row][column] == value


def test_the_tables_follow_the_clock_when_a_machine_takes_a_longer_pattern(window):
    window.document.load(workshop_in_shifts(machines=workshop()["machines"], schedule=None))
    orders = page_of(window, "orders").model
    assert orders.shown_at(0, 1) == "Thu 4 Mar 2027 12:00"
    type_in(window, "machines", 0, "shift_pattern", "Long")
    assert orders.shown_at(0, 1) == "Tue 2 Mar 2027 20:00"


def test_add_costs_leads_to_the_two_rates_and_shows_what_a_value_costs_to_hold(window):
    window.document.load(workshop())
    window.view.workspaces.show_data()
    click(window.view.plan.settings.costs)
    type_keys("40\t26\n")
    assert window.document.draft["settings"]["setup_cost_per_hour"] == 40
    assert "Value" in headings(window.view.plan.page)
    assert any("has no effect" in finding.message for finding in window.document.result.findings)
    page = type_in(window, "products", 0, "unit_value", "168")
    assert page.model.shown_at(0, column_of(page, "holding_cost")) == "0.005"
    assert not any("has no effect" in finding.message for finding in window.document.result.findings)


def test_a_new_parallel_plan_charges_what_it_leaves_unmet(window):
    window.files.new("parallel")
    assert window.document.draft["settings"]["unmet_hours"] > 0

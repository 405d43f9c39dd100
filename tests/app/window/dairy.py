"""Enters a small dairy into an empty plan, with the keys and the mouse alone."""

from lotsched.plan.optional_rules import OptionalRule
from lotsched_app.tables.rule_dialog import RuleDialog
from tests.app.driver import click, click_tab, fill_in, pause, retype, tick_machines, type_keys

PRODUCTS = [
    {"Product": "Plain 500", "Value": "0.9", "Shelf life": "3 days", "Description": "Plain yoghurt", "Unit": "cups"},
    {"Product": "Berry 150", "Value": "0.5", "Shelf life": "3 days", "Description": "Berry yoghurt", "Unit": "cups"},
    {"Product": "Plain base", "Value": "1", "Shelf life": "1 day", "Unit": "kg", "Store": "Tank 1"},
    {"Product": "Sweet base", "Value": "1.2", "Shelf life": "1 day", "Unit": "kg", "Store": "Tank 2"},
    {"Product": "Cups", "Opening stock": "30000", "Time to buy": "2 days", "Unit": "pcs"},
]
ROUTINGS = [
    *(
        {"Product": base, "Machine": vat, "Setup": "1", "Batch size": "2600", "Batch time": "3", "Can pause": "No"}
        for base in ("Plain base", "Sweet base")
        for vat in ("Vat 1", "Vat 2")
    ),
    {"Product": "Plain 500", "Machine": "Filler 1", "Rate": "1500", "Setup": "1:30"},
    {"Product": "Berry 150", "Machine": "Filler 2", "Rate": "2000", "Setup": "45 min"},
]
COMPONENTS = [
    ("Plain 500", "Plain base", "0.5"),
    ("Plain 500", "Cups", "1"),
    ("Berry 150", "Sweet base", "0.15"),
    ("Berry 150", "Cups", "1"),
]
ORDERS = [
    ("Plain 500", "2 Mar 2027", "8000", "SO-101", "Northway"),
    ("Berry 150", "2 Mar 2027", "16000", "SO-102", "Corner Fresh"),
    ("Plain 500", "4 Mar 2027", "9000", "SO-103", "Corner Fresh"),
    ("Berry 150", "5 Mar 2027", "24000", "SO-104", "Northway"),
]


def enter_dairy(window, look=lambda widget, name: None):
    """`look` is shown each screen on the way."""
    window.commands.new[-1].trigger()
    plan = window.view.plan
    look(window, "empty")
    click(plan.rules_button)
    rules = window.findChild(RuleDialog)
    for rule in set(OptionalRule) - {OptionalRule.STEPS}:
        click(rules.boxes[rule])
    look(rules, "rules")
    _confirm(window, rules)

    click(plan.settings.costs)
    type_keys("60\t25\n")
    look(window, "costs")
    fill_in(window, "Stores", [{"Store": name, "Capacity": "5200"} for name in ("Tank 1", "Tank 2")])
    fill_in(window, "Products", PRODUCTS)
    look(window, "products")
    fill_in(window, "Machines", [{"Machine": name} for name in ("Vat 1", "Vat 2", "Filler 1", "Filler 2")])
    fill_in(window, "Routings", ROUTINGS)
    look(window, "routings")
    fill_in(window, "Components", _rows(COMPONENTS, "Product", "Component", "Quantity"))
    fill_in(window, "Resources", [{"Resource": "Operators", "Capacity": "4"}])
    needs = [{"Resource": "Operators", "Machine": name, "Needs": "2"} for name in ("Filler 1", "Filler 2")]
    fill_in(window, "Resource needs", needs)
    look(window, "needs")
    _enter_calendar(window, look)
    retype(plan.settings.boxes["horizon_hours"].line, "1 week\n")
    fill_in(window, "Receipts", _rows([("Cups", "3 Mar 2027", "10000")], "Product", "Arrives", "Quantity"))
    fill_in(window, "Orders", _rows(ORDERS, "Product", "Due", "Quantity", "Reference", "Customer"))
    look(window, "orders")


def _enter_calendar(window, look):
    window.exchange.calendar_action.trigger()
    dialog = window.exchange.dialog
    dialog.activateWindow()
    pause()
    retype(dialog.start, "1 Mar 2027 06:00")
    look(dialog, "calendar")
    click_tab(dialog.tabs.tabBar(), "Shifts by machine")
    click(dialog.patterns.add_button)
    type_keys("Early shift")
    tick_machines(dialog.patterns.patterns[0].machines, "Vat 1", "Vat 2")
    look(dialog, "patterns")
    click_tab(dialog.tabs.tabBar(), "Extra shifts")
    click(dialog.pages["extra_shifts"].add_button)
    tick_machines(dialog.pages["extra_shifts"].rows[0].machines, "Filler 2")
    look(dialog, "extra")
    click_tab(dialog.tabs.tabBar(), "Capacity by shift")
    click(dialog.pages["resource_shifts"].add_button)
    retype(dialog.pages["resource_shifts"].rows[0].capacity, "2")
    look(dialog, "capacity")
    _confirm(window, dialog)


def _confirm(window, dialog):
    assert dialog.confirm.isEnabled()
    click(dialog.confirm)
    window.activateWindow()
    pause()


def _rows(rows, *headings):
    return [dict(zip(headings, row, strict=True)) for row in rows]

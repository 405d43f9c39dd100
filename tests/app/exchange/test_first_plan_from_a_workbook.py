"""An invented plant's own workbook and order lists, from the start page on."""

from pathlib import Path

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from lotsched.sheets.importing.differences import tally
from lotsched_app.exchange.calendar_dialog import CalendarDialog
from tests.app.driver import click, retype, settle, solve_until_on_time, wait_until
from tests.sheets.support import SAMPLES


def drop(window, *names):
    dragged = QMimeData()
    dragged.setUrls([QUrl.fromLocalFile(str(SAMPLES / "two-weeks" / name)) for name in names])
    buttons = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    window.dropEvent(QDropEvent(QPointF(window.rect().center()), Qt.DropAction.CopyAction, dragged, *buttons))
    wait_until(lambda: window.exchange.dialog and window.exchange.dialog.trial)
    return window.exchange.dialog


def make_first_plan(window):
    """Each line is one action of the planner's, and there are seven."""
    dialog = drop(window, "master.xlsx", "orders-week1.xlsx")
    click(dialog.calendar_button)
    retype((calendar := dialog.findChild(CalendarDialog)).start, "4 Jan 2027 6:00")
    click(calendar.confirm), wait_until(lambda: dialog.trial)
    retype(dialog.lacks.boxes["yearly_holding_percent"], "20")
    retype(dialog.lacks.boxes["setup_cost_per_hour"], "60")
    click(dialog.confirm), settle(window)


def test_from_a_workbook_and_an_order_list_to_a_solved_plan_in_eight_actions(window):
    make_first_plan(window)
    window.activateWindow()
    wait_until(window.isActiveWindow)
    solve_until_on_time(window)
    plan, result = window.document.plan, window.document.result
    tables = (plan.products, plan.machines, plan.routings, plan.components, plan.changeovers, plan.orders)
    assert list(map(len, tables)) == [16, 4, 23, 12, 16, 60]
    product, order = plan.products[4], plan.orders[3]
    assert (product.description, product.unit, product.unit_value) == ("Shampoo 100 ml", "pcs", 0.8)
    assert (order.reference, order.customer, order.quantity, order.due.text) == (
        "SO-5033",
        "Export",
        4000,
        "2027-01-07",
    )
    assert (plan.changeovers[1].hours, plan.settings.horizon_hours, plan.settings.setup_cost_per_hour) == (0.5, 240, 60)
    assert result.keeps_rules and result.cost > 0


def test_a_stock_count_and_the_next_order_list_take_a_drop_and_a_click(window):
    make_first_plan(window)
    before = window.document.draft
    dialog = drop(window, "stock-count.csv", "orders-week2.xlsx")
    assert tally([change for change in dialog.trial.changes if change.table == "orders"]).startswith("16 new")
    click(dialog.confirm)
    draft = window.document.draft
    assert len(draft["orders"]) == 63
    assert "SO-5007" not in [order["reference"] for order in draft["orders"]]
    assert draft["products"][0] == before["products"][0] | {"opening_stock": 800}
    files = [Path(source["file"]).name for source in draft["sources"]]
    assert set(files) == {"master.xlsx", "stock-count.csv", "orders-week2.xlsx"}

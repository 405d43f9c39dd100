import pytest
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCalendarWidget

from lotsched import Place
from tests.app.driver import column_of, open_case, page_of, press, settle, type_in, type_keys

TYRES = "wheel-tyres-repeating"
CALENDAR = {
    "start": "2027-03-01T06:00",
    "shifts": [{"days": ["mon", "tue", "wed", "thu", "fri"], "start": "06:00", "end": "14:00"}],
}


def names(document):
    return [row.get("name") for row in document.draft["products"]]


def test_a_wheel_can_be_typed_from_nothing_by_keyboard_alone(window):
    press("Return")
    type_keys("Red\t100\t20\t1:30\nBlue\t120\t30\t2\n")
    settle(window)
    assert window.document.draft["products"] == [
        {"name": "Red", "rate": 100, "demand_rate": 20, "setup_hours": 1.5},
        {"name": "Blue", "rate": 120, "demand_rate": 30, "setup_hours": 2},
    ]
    assert window.document.result.cycle_hours == pytest.approx(3.5 / (1 - 0.2 - 0.25))


def test_a_bad_cell_is_kept_as_typed_and_says_why(window):
    document = open_case(window, TYRES)
    page = type_in(window, "products", 1, "rate", "fast")
    assert document.draft["products"][1]["rate"] == "fast"
    assert document.plan is None and document.out_of_date
    press("Up")
    assert '"fast" is not a number' in page.note.text()
    assert page.sheet.currentIndex().data(Qt.ItemDataRole.BackgroundRole) is not None
    press("Ctrl+Z")
    assert document.plan is not None and not document.out_of_date
    assert page.sheet.currentIndex().data(Qt.ItemDataRole.BackgroundRole) is None


def test_cells_are_shown_and_typed_in_the_display_units(window):
    document = open_case(window, TYRES, display={"setup_in": "minutes", "demand_per": "week"}, calendar=CALENDAR)
    type_in(window, "products", 0, "setup_hours", "45")
    page = type_in(window, "products", 0, "demand_rate", "1,200")
    assert (document.draft["products"][0]["setup_hours"], document.draft["products"][0]["demand_rate"]) == (0.75, 30)
    assert page.model.shown_at(0, column_of(page, "demand_rate")) == "1,200"
    assert page.model.headerData(column_of(page, "demand_rate"), Qt.Orientation.Horizontal) == "Demand\nunits/week"


def test_numbers_and_dates_follow_the_regional_settings(window):
    QLocale.setDefault(QLocale("de_DE"))
    try:
        document = open_case(window, "parallel-juice-30000", calendar=CALENDAR)
        type_in(window, "orders", 0, "quantity", "1.250")
        page = type_in(window, "orders", 0, "due", "03.04.2027")
    finally:
        QLocale.setDefault(QLocale.system())
    assert document.draft["orders"][0]["quantity"] == 1250
    assert document.draft["orders"][0]["due"] == "2027-04-03"
    assert [page.model.shown_at(0, column) for column in (1, 2)] == ["Sat 3 Apr 2027", "1.250"]


def test_a_date_can_be_picked_from_a_calendar(window):
    document = open_case(window, "parallel-juice-30000", calendar=CALENDAR)
    type_in(window, "orders", 0, "due", "2027-03-10")
    press("Up")
    press("Alt+Down")
    calendar = QApplication.activePopupWidget()
    assert isinstance(calendar, QCalendarWidget)
    QTest.keyClick(calendar.focusWidget(), Qt.Key.Key_Right)
    QTest.keyClick(calendar.focusWidget(), Qt.Key.Key_Return)
    assert document.draft["orders"][0]["due"] == "2027-03-11"


def test_alt_down_opens_a_list_only_where_there_is_one(window):
    open_case(window, "parallel-juice-30000")
    page = page_of(window, "orders")
    for column, has_list in (("quantity", False), ("product", True)):
        page.sheet.select(0, column_of(page, column))
        press("Alt+Down")
        assert (QApplication.activePopupWidget() is not None) == has_list
    QApplication.activePopupWidget().close()


def test_opening_a_cell_and_leaving_it_changes_nothing(window):
    document = open_case(window, TYRES, products=[{"name": "A", "rate": 100 / 3, "demand_rate": 1, "setup_hours": 1}])
    page_of(window, "products").sheet.select(0, 1)
    press("F2")
    type_keys("\n")
    assert not document.modified


def test_names_and_choices_are_completed_but_a_whole_name_is_not_lengthened(window):
    products = [{"name": name, "rate": 10, "demand_rate": 1, "setup_hours": 1} for name in ("P10", "P1", "Other")]
    document = open_case(window, TYRES, products=products)
    type_in(window, "changeovers", 0, "from", "p1\tot")
    type_in(window, "products", 0, "transport", "wh")
    assert document.draft["changeovers"] == [{"from": "P1", "to": "Other"}]
    assert document.draft["products"][0]["transport"] == "lot"


def test_a_new_order_of_a_one_product_plan_needs_no_product(window):
    document = open_case(window, "parallel-juice-30000")
    type_in(window, "orders", 1, "due", "20\t500")
    assert document.plan.orders[1].product == document.plan.products[0].name


def test_every_change_of_rows_is_one_undo_step(window):
    document = open_case(window, TYRES)
    first, second, third = names(document)
    page_of(window, "products").sheet.select(0, 0)
    steps = [
        ("Alt+Shift+Down", [second, first, third]),
        ("Ctrl+Shift+D", [second, first, first, third]),
        ("Ins", [second, first, None, first, third]),
        ("Ctrl+Del", [second, first, first, third]),
    ]
    for keys, expected in steps:
        press(keys)
        assert names(document) == expected
    for _, expected in reversed(steps):
        assert names(document) == expected
        press("Ctrl+Z")
    assert not document.modified
    press("Ctrl+Y")
    assert names(document) == steps[0][1]


def test_a_selected_row_can_be_dragged_by_its_number(window):
    document = open_case(window, TYRES)
    first, second, third = names(document)
    header = page_of(window, "products").sheet.rows
    on_first, under_last = QPoint(8, 8), QPoint(8, header.sectionViewportPosition(3))
    QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=on_first)
    QTest.mousePress(header.viewport(), Qt.MouseButton.LeftButton, pos=on_first)
    QTest.mouseMove(header.viewport(), under_last)
    QTest.mouseRelease(header.viewport(), Qt.MouseButton.LeftButton, pos=under_last)
    assert names(document) == [second, third, first]


def test_rare_columns_show_when_asked_for_used_or_pointed_at(window):
    document = open_case(window, TYRES)
    page = page_of(window, "products")

    def shown():
        return {page.model.fields[column].name for column in page.sheet.shown_columns()}

    assert shown().isdisjoint({"family", "min_lot", "max_lot", "closing_stock"})
    page.column_choice.choose("family", True)
    page.column_choice.choose("closing_stock", True)
    document.edit("Edit", {"products": [row | {"min_lot": 5} for row in document.draft["products"]]})
    document.go_to(Place("products", 2, "max_lot"))
    assert {"family", "min_lot", "max_lot"} <= shown()
    assert "closing_stock" not in shown(), "it does not apply without a horizon"
    assert (page.sheet.currentIndex().row(), page.sheet.currentIndex().column()) == (2, column_of(page, "max_lot"))


def test_cells_that_no_one_could_type_do_not_break_the_table(window):
    odd = [[1], {"a": 1}, True, 10**400, "<b>x", -1, "NaN"]
    fields = window.document.kind.TABLES[0].fields
    open_case(
        window, TYRES, products=[dict.fromkeys(fields, value) for value in odd], settings={"cycle": [], "idle": 3}
    )
    page = page_of(window, "products")
    for column in range(page.model.columnCount()):
        page.sort_by(column)
    page.show_only("<b>")
    assert page.model.filled_rows == 1
    assert "&lt;b&gt;x" in page.model.index(0, 1).data(Qt.ItemDataRole.ToolTipRole)
    assert not window.grab().isNull()

from lotsched import Place
from tests.app.driver import column_of, open_case, page_of, pause, press, settle, type_in, type_keys
from tests.support import case_draft

JUICE = "parallel-juice-30000"


def with_orders(window, count):
    product = case_draft(JUICE)["products"][0]["name"]
    orders = [
        {"product": product, "due": 1 + index % 100, "quantity": 1 + index * 7 % 10, "reference": f"SO-{index}"}
        for index in range(count)
    ]
    return open_case(window, JUICE, orders=orders), page_of(window, "orders")


def shown(page, name):
    return [page.model.value_at(row, column_of(page, name)) for row in range(page.model.filled_rows)]


def test_typing_finds_rows_and_edits_reach_the_right_one(window):
    document, page = with_orders(window, 30)
    press("Ctrl+F")
    type_keys("so-2\n")
    assert shown(page, "reference") == ["SO-2", *(f"SO-{index}" for index in range(20, 30))]
    type_in(window, "orders", 1, "reference", "Rush")
    assert document.draft["orders"][20]["reference"] == "Rush"
    assert shown(page, "reference")[1] == "Rush", "an edited row stays in view"
    press("Ctrl+Del")
    assert len(document.draft["orders"]) == 29 and shown(page, "reference")[:3] == ["SO-2", "Rush", "SO-22"]


def test_going_to_a_cell_lifts_the_filter_that_hides_it(window):
    document, page = with_orders(window, 30)
    page.show_only("SO-2")
    page_of(window, "machines")
    document.go_to(Place("orders", 7, "quantity"))
    assert page.sheet.hasFocus() and page.finder.text() == ""
    assert (page.sheet.currentIndex().row(), page.sheet.currentIndex().column()) == (7, column_of(page, "quantity"))


def test_undo_shows_the_cell_that_it_changed(window):
    _, page = with_orders(window, 90)
    type_in(window, "orders", 80, "quantity", "5000")
    page_of(window, "machines")
    press("Ctrl+Z")
    assert page.sheet.hasFocus()
    assert (page.sheet.currentIndex().row(), page.sheet.currentIndex().column()) == (80, column_of(page, "quantity"))


def test_the_names_stay_in_view_and_never_cover_the_current_cell(window):
    open_case(window, "wheel-tyres-repeating")
    page = page_of(window, "products")
    for field in page.column_choice.optional:
        page.column_choice.choose(field.name, True)
    window.view.side_by_side.trigger()
    page.sheet.setFocus()
    pause()
    press("End")
    assert page.sheet.frozen.isVisible()
    for _ in page.sheet.shown_columns()[2:]:
        press("Left")
        assert page.sheet.visualRect(page.sheet.currentIndex()).left() >= page.sheet.frozen.width()
    assert not page.sheet.frozen.isVisible()


def test_sorting_changes_the_plan_only_when_the_order_is_kept(window):
    document, page = with_orders(window, 12)
    page.sort_by(column_of(page, "reference"))
    page.sort_by(column_of(page, "reference"))
    assert shown(page, "reference") == [f"SO-{index}" for index in reversed(range(12))]
    assert not document.modified
    window.commands.table.keep_order.trigger()
    assert [row["reference"] for row in document.draft["orders"]] == [f"SO-{index}" for index in reversed(range(12))]
    assert page.model.order.is_plain


def test_a_large_table_is_checked_in_the_background_and_only_its_last_state_counts(window):
    draft = case_draft("batch-table1")
    document = open_case(window, "batch-table1", orders=[dict(draft["orders"][0]) for _ in range(5000)])
    type_in(window, "orders", 4999, "quantity", "many")
    assert document.checking
    page = type_in(window, "orders", 10, "quantity", "-1")
    settle(window)
    assert set(page.model.problems) == {(10, "quantity"), (4999, "quantity")}
    press("Ctrl+Z")
    press("Ctrl+Z")
    settle(window)
    assert len(document.plan.orders) == 5000 and not page.model.problems


def test_the_matrix_adds_changes_and_removes_changeovers(window):
    document = open_case(window, "wheel-tyres-repeating")
    first, second, _ = (row["name"] for row in document.draft["products"])
    page = page_of(window, "changeovers")
    for form, text in ((1, "2"), (2, "50")):
        page.matrix_choice.form.setCurrentIndex(form)
        page.sheet.setFocus()
        page.sheet.select(0, 1)
        type_keys(f"{text}\n")
    assert document.draft["changeovers"] == [{"from": first, "to": second, "hours": 2, "cost": 50}]
    for form in (1, 2):
        page.matrix_choice.form.setCurrentIndex(form)
        page.sheet.select(0, 1)
        press("Del")
    assert "changeovers" not in document.draft


def test_the_matrix_shows_faintly_what_applies_without_a_row(window):
    products = [{"name": name, "rate": 9, "family": name.lower(), "setup_hours": 4} for name in "AB"]
    open_case(window, "wheel-tyres-repeating", products=products, changeovers=[{"from": "a", "to": "b", "hours": 1}])
    matrix = page_of(window, "changeovers").matrix
    assert matrix.afters == ["a", "b", "A", "B"]
    assert [matrix.value_at(2, 3), matrix.shown_at(2, 3), matrix.shown_at(3, 2)] == [None, "1", "4"]


def test_the_matrix_of_a_machine_holds_its_own_products_and_rows(window):
    document = open_case(window, "batch-table1", changeovers=[])
    machine = document.draft["machines"][0]["name"]
    own = [row["product"] for row in document.draft["routings"] if row["machine"] == machine]
    page = page_of(window, "changeovers")
    page.matrix_choice.form.setCurrentIndex(1)
    page.matrix_choice.machine.setCurrentText(machine)
    assert page.matrix.afters == own
    page.matrix.put("Edit", {(1, 0): "3"})
    assert document.draft["changeovers"] == [{"from": own[1], "to": own[0], "machine": machine, "hours": 3}]

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from lotsched.sheets.plan_export import plan_workbook
from lotsched_app.exchange.calendar_dialog import CalendarDialog
from tests.app.driver import settle, wait_until
from tests.sheets.support import SAMPLES, order, plant, wheel, workbook


@pytest.fixture
def document(window):
    window.document.load(plant())
    return window.document


@pytest.fixture
def bring(window, tmp_path):
    def bring(content, table=None, name="export.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        window.exchange.import_files([tmp_path / name], table)
        return ready(window.exchange.dialog)

    return bring


def ready(dialog):
    wait_until(lambda: dialog.trial)
    return dialog


def pick(dialog, box, value):
    box.setCurrentIndex(box.findData(value))
    box.activated.emit(box.currentIndex())
    ready(dialog)


def previewed(dialog, title=None):
    """The first page with this in its title, or else the first with the file's rows."""
    tab = next(
        at for at, page in enumerate(dialog.preview.pages) if (title in page.title if title else not page.is_changes)
    )
    model = dialog.preview.widget(tab).model()
    return [[model.index(row, at).data() for at in range(model.columnCount())] for row in range(model.rowCount())]


def remarks(dialog):
    return "\n".join(dialog.remarks.item(row).text() for row in range(dialog.remarks.count()))


def test_the_preview_is_what_is_imported_in_one_undo_step(window, document, bring):
    dialog = bring((SAMPLES / "erp-report.csv").read_bytes(), "products")
    assert previewed(dialog) == [
        ["A-7", "Wed 10 Mar 2027", "500", "North"],
        ["00123", "Fri 12 Mar 2027", "250", "South"],
    ]
    assert document.draft == plant()
    dialog.confirm.click()
    assert document.draft["orders"] == [
        order("A-7", "2027-03-10", 500) | {"customer": "North"},
        order("00123", "2027-03-12", 250) | {"customer": "South"},
    ]
    assert window.current_table == "orders"
    document.undo_stack.undo()
    assert document.draft == plant()


def test_cancelling_changes_nothing_even_while_the_file_is_read(window, document):
    window.exchange.import_files([SAMPLES / "erp-report.csv"])
    QTest.keyClick(window.exchange.dialog, Qt.Key.Key_Escape)
    assert (window.exchange.dialog, document.undo_stack.count()) == (None, 0)


def test_pasted_rows_can_be_added(window, document):
    window.exchange.import_text("Item\tDue\tQty\nA-7\t8\t5\n", "orders")
    dialog = ready(window.exchange.dialog)
    pick(dialog, dialog.destination.mode, "append")
    dialog.confirm.click()
    assert document.draft["orders"] == [order("A-7", 40, 100), order("A-7", 8, 5)]


def test_corrections_are_remembered_for_the_next_file_with_those_headers(document, bring):
    dialog = bring("Item;Wanted;Qty;Größe\nA-7;03/04/2027;1.250;1".encode("cp1252"), "orders")
    assert not dialog.confirm.isEnabled()
    pick(dialog, dialog.columns.field_boxes[1], "due")
    assert dialog.reading.boxes["date_order"].property("role") == "problem"
    for name, value in (("date_order", "mdy"), ("decimal_mark", ","), ("encoding", "cp1250")):
        pick(dialog, dialog.reading.boxes[name], value)
    dialog.confirm.click()
    assert document.draft["orders"] == [order("A-7", "2027-03-04", 1250)]
    bring("A new title\n\nItem;Wanted;Qty;Größe\nÖl 5;03/05/2027;2.500;1").confirm.click()
    assert document.draft["orders"] == [order("Öl 5", "2027-03-05", 2500)]
    assert not bring("Item;Due;Qty\nA-7;03/04/2027;1").confirm.isEnabled()


def test_a_columns_unit_can_be_corrected(window, bring):
    window.document.load(wheel())
    dialog = bring("Product,Rate,Setup\nA-7,100,30")
    assert dialog.columns.unit_boxes[2].currentText() == "hours"
    pick(dialog, dialog.columns.unit_boxes[2], "minutes")
    pick(dialog, dialog.columns.unit_boxes[1], "seconds per unit")
    assert previewed(dialog) == [["A-7", "36", "0.5"]]


def test_the_cells_of_a_matrix_can_be_taken_as_costs(document, bring):
    dialog = bring(",00123,A-7\n00123,,45\nA-7,90,")
    pick(dialog, dialog.columns.field_boxes[-1], "cost")
    dialog.confirm.click()
    assert [row["cost"] for row in document.draft["changeovers"]] == [45, 90]


def test_a_problem_leads_to_its_row_and_a_corrected_file_is_read_again(document, bring, tmp_path):
    dialog = bring("Item,Due,Qty\nA-7,4,5\n<b>x,4,5")
    dialog.accept()
    assert dialog.isVisible()
    assert 'Row 3, column A "Item": "<b>x"' in remarks(dialog)
    dialog.remarks.setCurrentRow(0)
    assert dialog.preview.currentWidget().currentIndex().row() == 1
    (tmp_path / "export.csv").write_text("Item,Due,Qty\nA-7,4,5")
    dialog.reload_button.click()
    assert ready(dialog).confirm.isEnabled()


@pytest.mark.parametrize(("content", "message"), [(b"PK\x03\x04 and no more", "damaged"), (b"", "nothing to import")])
def test_a_file_that_cannot_be_read_gets_its_message(document, bring, content, message):
    dialog = bring(content)
    assert message in remarks(dialog)
    assert not dialog.confirm.isEnabled()


def test_dates_offer_a_calendar_which_joins_the_undo_step(window, bring):
    document = window.document
    document.load(plant(calendar=None))
    dialog = bring("Item,Due,Qty\nA-7,2027-03-04,5")
    dialog.calendar_button.click()
    calendar = dialog.findChild(CalendarDialog)
    calendar.start.setText("1 Mar 2027 6:00")
    calendar.confirm.click()
    ready(dialog).confirm.click()
    assert document.plan.orders[0].due == 64
    document.undo_stack.undo()
    assert document.draft == plant(calendar=None)


def test_a_workbook_on_the_start_page_becomes_a_new_plan_of_its_kind(window, bring):
    bring(plan_workbook(wheel()), name="plan.xlsx").confirm.click()
    settle(window)
    assert window.has_plan
    assert window.document.modified
    assert (window.document.plan.kind, window.document.draft["products"]) == ("wheel", wheel()["products"])


def test_a_workbook_into_the_open_plan_is_one_undo_step(document, bring):
    other = plant(name="Other", orders=[order("A-7", 8, 9)], display={"currency": "€"})
    dialog = bring(plan_workbook(other), name="plan.xlsx")
    assert {"Orders (1)", "Settings", "Shifts"} <= {page.title for page in dialog.preview.pages}
    dialog.confirm.click()
    assert (document.draft | {"sources": None}, document.undo_stack.count()) == (other | {"sources": None}, 1)


def test_bad_rows_and_unknown_products_are_settled_by_a_click(document, bring):
    dialog = bring("Item,Due,Qty\nA-7,4,5\nA-7,4,-5\nNew,4,6")
    assert [name for name, button in dialog.remedies.buttons.items() if button.isVisible()] == [
        "add",
        "skip",
        "skip_bad_rows",
    ]
    for name in ("add", "skip_bad_rows"):
        dialog.remedies.buttons[name].click()
        ready(dialog)
    assert "1 row left out: 3." in remarks(dialog)
    dialog.confirm.click()
    assert document.draft["orders"] == [order("A-7", 4, 5), order("New", 4, 6)]
    assert document.draft["products"][-1] == {"name": "New"}


def test_the_rows_to_take_are_ticked_in_a_list(document, bring):
    dialog = bring("Item,Due,Qty,Status\nA-7,4,5,20\nA-7,4,6,90")
    assert not dialog.confirm.isEnabled()
    dialog.destination.filter_buttons["Status"].menu().actions()[0].trigger()
    ready(dialog).confirm.click()
    assert document.draft["orders"] == [order("A-7", 4, 5)]


def test_the_table_that_is_proposed_for_a_sheet_can_be_changed(document, bring):
    rows = [["Item", "Due", "Qty"], ["A-7", 4, 5]]
    dialog = bring(workbook({"Orders": rows, "From the supplier": rows}), name="week.xlsx")
    assert dialog.parts.item(2).text() == "From the supplier\nNot used"
    dialog.parts.setCurrentRow(2)
    pick(dialog, dialog.destination.table, "receipts")
    dialog.confirm.click()
    assert document.draft["orders"] == document.draft["receipts"] == [order("A-7", 4, 5)]


def test_refresh_shows_its_changes_and_asks_about_a_moved_file_and_new_columns(
    window, document, bring, tmp_path, monkeypatch
):
    assert not window.exchange.refresh_action.isEnabled()
    bring("Order,Item,Due,Qty\nS1,A-7,4,5\nS2,A-7,4,6").confirm.click()
    before = document.draft
    (tmp_path / "export.csv").unlink()
    (moved := tmp_path / "moved.csv").write_text("Order,Item,Due,Open qty\nS1,A-7,4,7")
    window.exchange.refresh_action.trigger()
    dialog = ready(window.exchange.dialog)
    assert "no longer there" in remarks(dialog) and not dialog.confirm.isEnabled()
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(moved), ""))
    dialog.file_button.click()
    assert "columns have changed" in remarks(ready(dialog)) and not dialog.confirm.isEnabled()
    dialog.remedies.buttons["accept"].click()
    assert [row[::2] for row in previewed(ready(dialog), "Changes")] == [["Gone", "S2, A-7"], ["Changed", "S1, A-7"]]
    assert document.draft == before
    dialog.confirm.click()
    assert [row["quantity"] for row in document.draft["orders"]] == [100, 7]
    document.undo_stack.undo()
    assert document.draft == before


def test_files_that_arrive_while_a_dialog_is_open_take_their_turns(window, document):
    for name in ("day-first.csv", "matrix-in-minutes.csv"):
        window.exchange.import_files([SAMPLES / name])
    for _ in range(2):
        ready(window.exchange.dialog).confirm.click()
    assert (len(document.draft["orders"]), len(document.draft["changeovers"])) == (2, 2)

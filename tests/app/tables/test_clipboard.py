import pytest
from PySide6.QtWidgets import QApplication

from lotsched_app.widgets.clipboard import block_of, block_text, is_header_row
from tests.app.driver import open_case, page_of, press
from tests.support import case_draft


def paste(window, table, row, column, text):
    page_of(window, table).sheet.select(row, column)
    QApplication.clipboard().setText(text)
    press("Ctrl+V")


def test_a_block_from_excel_overwrites_and_adds_rows_in_one_step(window):
    document = open_case(window, "wheel-tyres-repeating")
    before = document.draft
    paste(window, "products", 2, 0, "007\t1,500.5\t2\r\nNew\t900\t#N/A\r\n")
    assert document.draft["products"][2].items() >= {"name": "007", "rate": 1500.5, "demand_rate": 2}.items()
    assert document.draft["products"][3] == {"name": "New", "rate": 900, "demand_rate": "#N/A"}
    press("Ctrl+Z")
    assert document.draft == before


def test_a_copied_table_pastes_back_equal(window):
    orders = open_case(window, "plant-20").draft["orders"]
    page_of(window, "orders")
    press("Ctrl+A")
    press("Ctrl+C")
    press("Ctrl+Del")
    assert "orders" not in window.document.draft
    press("Ctrl+V")
    assert window.document.draft["orders"] == orders


def test_one_cell_fills_the_selection_and_delete_clears_it(window):
    document = open_case(window, "wheel-tyres-repeating")
    QApplication.clipboard().setText("77\r\n")
    page_of(window, "products").sheet.selectColumn(1)
    press("Ctrl+V")
    assert [row["rate"] for row in document.draft["products"]] == [77] * 3
    press("Del")
    assert [row.get("rate") for row in document.draft["products"]] == [None] * 3


def test_fill_down_copies_the_top_of_the_selection(window):
    document = open_case(window, "wheel-tyres-repeating")
    page_of(window, "products").sheet.select(0, 2, 2, 2)
    press("Ctrl+D")
    top = case_draft("wheel-tyres-repeating")["products"][0]["demand_rate"]
    assert [row["demand_rate"] for row in document.draft["products"]] == pytest.approx([top] * 3)


def test_a_block_that_is_too_wide_is_refused_whole(window):
    document = open_case(window, "wheel-tyres-repeating")
    paste(window, "products", 0, 1, "\t".join("1" * 30))
    assert not document.modified
    assert "Nothing was pasted" in window.status.currentMessage()


def test_awkward_names_survive_and_none_becomes_a_formula():
    block = [["=1+1", "-2.5", 'The "big" one'], ["two\nlines", "@home", "'quoted"]]
    text = block_text(block)
    assert text.startswith("'=1+1\t-2.5\t")
    assert block_of(text) == block
    assert block_of('"A" grade\t5\n') == [['"A" grade', "5"]]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["Item", "Due date", "Qty"], True),
        (["SKU", "2027-03-01", "2027-03-08"], True),
        (["Product", "2027-03-01", "500"], False),
        (["Tyre 1", "Line"], False),
    ],
)
def test_headers_are_told_from_rows(cells, expected):
    assert is_header_row(cells, {"products": [{"name": "Product"}]}) is expected

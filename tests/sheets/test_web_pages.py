"""Web pages, MHTML and Excel's XML of 2003, which ERP systems call xls."""

import base64

import pytest

from tests.sheets.support import errors_of, order, outcome_of, rows_of, said

OFFICE = "urn:schemas-microsoft-com:office"
HEADERS = "<tr><th>Product</th><th>Due</th><th>Quantity</th></tr>"
PAGE = f"<table>{HEADERS}<tr><td>Öl 5</td><td>4</td><td>5</td></tr></table>"


def xml_book(*sheets):
    spaces = f'xmlns="{OFFICE}:spreadsheet" xmlns:ss="{OFFICE}:spreadsheet"'
    styles = '<Styles><Style ss:ID="m"><NumberFormat ss:Format="mmm\\-yy"/></Style></Styles>'
    return f'<?xml version="1.0"?><Workbook {spaces}>{styles}{"".join(sheets)}</Workbook>'


def xml_sheet(name, due, options="", row=""):
    cell = '<Cell><Data ss:Type="String">{}</Data></Cell>'.format
    headers = "".join(map(cell, ("Product", "Due", "Quantity", "Customer")))
    cells = (
        f'{cell("A-7")}{due}<Cell><Data ss:Type="Number">5</Data><Comment><Data>7</Data></Comment></Cell>{cell("R&D")}'
    )
    return (
        f'<Worksheet ss:Name="{name}"><Table><Row>{headers}</Row><Row {row}>{cells}</Row></Table>{options}</Worksheet>'
    )


@pytest.mark.parametrize(
    "content",
    [
        f"<!-- report --><style>td {{}}</style><h1>Open orders</h1>{PAGE}<p>Printed on 1 March</p>".encode(),
        f'<html><meta charset="windows-1252"><script>var a = "<td>9</td>"</script>{PAGE}'.encode("cp1252"),
        f"<table>{HEADERS}<tr><td><b>Öl</b> 5<td><p>4</p><td>&nbsp;5<br></table>".encode("utf-16"),
        b"MIME-Version: 1.0\r\nContent-Type: text/html; charset=utf-8\r\nContent-Transfer-Encoding: base64\r\n\r\n"
        + base64.encodebytes(PAGE.encode()),
    ],
)
def test_a_page_is_read_as_excel_shows_it(content):
    assert rows_of(content) == [order("Öl 5", 4, 5)]


@pytest.mark.parametrize(
    "cell", ["100<br>200", "<div>100</div><div>200</div>", "<p>100</p>200", "<ul><li>100<li>200</ul>"]
)
def test_lines_in_a_cell_do_not_run_together(cell):
    assert "Row 2" in errors_of(f"<table>{HEADERS}<tr><td>A-7</td><td>4</td><td>{cell}</td></tr></table>")


def test_a_number_that_is_shown_rounded_has_its_full_value():
    assert rows_of(f'<table>{HEADERS}<tr><td>A-7<td>4<td x:num="1250.5">1.251</table>')[0]["quantity"] == 1250.5


def test_a_heading_gives_the_unit():
    page = "<h2>Changeovers in minutes</h2><table><tr><td><td>A-7<tr><td>00123<td>45</table>"
    assert rows_of(page, "changeovers")[0]["hours"] == 0.75


def test_the_xml_has_formats_hidden_sheets_and_hidden_rows():
    month = '<Cell ss:StyleID="m"><Data ss:Type="DateTime">2027-03-01T00:00:00.000</Data></Cell>'
    hidden = f'<WorksheetOptions xmlns="{OFFICE}:excel"><Visible>SheetHidden</Visible></WorksheetOptions>'
    outcome = outcome_of(xml_book(xml_sheet("Orders", "<Cell/>", hidden), xml_sheet("Now", month, row='ss:Hidden="1"')))
    assert outcome.changes["orders"] == [order("A-7", "2027-03-31", 5) | {"customer": "R&D"}]
    assert "hidden" in said(outcome, "info")

import io
import random
import re
from datetime import date, datetime, time, timedelta
from zipfile import ZipFile

import pytest
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from lotsched.plan import PlanError
from lotsched.sheets.listing import Listing
from lotsched.sheets.workbook_writer import workbook_bytes
from tests.sheets.support import SAMPLES, errors_of, order, outcome_of, rows_of, said, wheel, workbook

HEADERS = ["Product", "Due", "Quantity"]
ONE_ORDER = [HEADERS, ["A-7", date(2027, 3, 4), 5]]
AFTERNOON = datetime(2027, 3, 4, 14, 30)
SAVED_BY_LIBREOFFICE = ["xlsx", "xls", "ods"]


@pytest.mark.parametrize(
    ("cell", "due"),
    [
        ((AFTERNOON, "dd/mm/yyyy"), "2027-03-04"),
        ((AFTERNOON, "mm-dd-yy"), "2027-03-04"),
        ((AFTERNOON, '[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy" shift"'), "2027-03-04"),
        ((AFTERNOON, "m/d/yy h:mm"), "2027-03-04T14:30"),
        ((datetime(2027, 3, 4), "yyyy-mm-dd hh:mm"), "2027-03-04T00:00"),
        ((40, '0.0 "h"'), 40),
    ],
)
def test_a_cell_that_shows_no_time_is_a_date_alone(cell, due):
    assert rows_of(workbook({"A": [HEADERS, ["A-7", cell, 5]]})) == [order("A-7", due, 5)]


def test_dates_may_count_from_1904():
    content = workbook({"A": ONE_ORDER}, lambda book: setattr(book, "epoch", CALENDAR_MAC_1904))
    assert rows_of(content) == [order("A-7", "2027-03-04", 5)]


def test_codes_and_durations_are_read_as_they_show():
    rows = [["Product", "Rate", "Setup"], [(7, "0000"), 1, time(1, 30)], [8, 1, timedelta(hours=26)]]
    found = rows_of(workbook({"A": rows}), "products", wheel())
    assert [(row["name"], row["setup_hours"]) for row in found] == [("0007", 1.5), ("8", 26)]


@pytest.mark.parametrize(
    ("cell", "message"),
    [("#DIV/0!", "formula's error"), ("=1+1", "no value yet"), (date(2027, 1, 5), "is a date"), ((0.2, "0%"), '"20%"'),
     (True, "not a number")],
)  # fmt: skip
def test_a_cell_that_is_no_number_is_refused(cell, message):
    errors = errors_of(workbook({"A": [[], HEADERS, ["A-7", 4, cell]]}))
    assert errors.startswith('Row 3, column C "Quantity"')
    assert message in errors


def test_an_error_in_an_optional_column_is_not_taken_for_empty():
    assert "Row 2" in errors_of(workbook({"A": [["Product", "Stock"], ["A-7", "#N/A"]]}), "products")


def test_the_sheet_is_found_by_name_or_headers_and_never_guessed():
    other = [HEADERS, ["A-7", 9, 9]]
    assert rows_of(workbook({"Old": other, "orders": ONE_ORDER}))[0]["quantity"] == 5
    assert rows_of(workbook({"Read me": [["Hello"]], "Data": ONE_ORDER}))[0]["quantity"] == 5
    both = workbook({"March": ONE_ORDER, "April": other})
    assert '"March" or "April"' in errors_of(both)
    assert rows_of(both, sheet="april")[0]["quantity"] == 9
    assert 'no sheet "May"' in errors_of(both, sheet="May")
    hidden = workbook({"March": ONE_ORDER, "Old": other}, lambda book: setattr(book["Old"], "sheet_state", "hidden"))
    assert rows_of(hidden)[0]["quantity"] == 5


def test_a_sheets_name_may_end_in_a_space():
    content = workbook({"Orders": ONE_ORDER, "Orders ": [HEADERS, ["A-7", 9, 9]]})
    assert [rows_of(content, sheet=name)[0]["quantity"] for name in ("Orders", "Orders ")] == [5, 9]


def ods_with_a_hidden_row():
    spaces = (
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    cell = "<table:table-cell {}><text:p>{}</text:p></table:table-cell>".format
    month = cell('office:value-type="date" office:date-value="2027-03-01"', "Mar 27")
    rows = (
        f"<table:table-row>{''.join(cell('', header) for header in HEADERS)}</table:table-row>"
        f'<table:table-row table:visibility="filter">{cell("", "A-7")}{month}{cell("", 5)}</table:table-row>'
    )
    with ZipFile(content := io.BytesIO(), "w") as archive:
        table = f'<table:table table:name="A">{rows}</table:table>'
        archive.writestr(
            "content.xml", f"<office:document-content {' '.join(spaces)}>{table}</office:document-content>"
        )
    return content.getvalue()


@pytest.mark.parametrize(
    "content", [(SAMPLES / "hidden-row.xls").read_bytes(), ods_with_a_hidden_row()], ids=["xls", "ods"]
)
def test_hidden_rows_are_noted_and_months_are_months_in_other_formats_too(content):
    outcome = outcome_of(content)
    assert outcome.changes["orders"] == [order("A-7", "2027-03-31", 5)]
    assert "hidden or filtered out were read too: 1." in said(outcome, "info")


@pytest.mark.parametrize(("results", "quantities"), [((0, 0), None), ((0, 7), [0, 7])])
def test_a_formulas_0_counts_only_if_the_workbook_was_calculated(results, quantities):
    with xlsxwriter.Workbook(content := io.BytesIO()) as book:
        (sheet := book.add_worksheet()).write_row(0, 0, HEADERS)
        for row, result in enumerate(results, 1):
            sheet.write_row(row, 0, ["A-7", 4])
            sheet.write_formula(row, 2, "=B2-4", None, result)
    outcome = outcome_of(content.getvalue())
    assert ("no value yet" in said(outcome, "error")) == (quantities is None)
    assert [row["quantity"] for row in outcome.changes.get("orders", ())] == (quantities or [])


def test_a_stray_cell_in_the_far_corner_is_left_out():
    outcome = outcome_of(workbook({"A": ONE_ORDER}, lambda book: book["A"].cell(1_048_576, 16_384, "x")))
    assert len(outcome.changes["orders"]) == 1
    assert "XFD1048576" in said(outcome, "info")


@pytest.mark.parametrize("form", SAVED_BY_LIBREOFFICE)
def test_every_format_gives_the_same(form):
    content = (SAMPLES / f"formats.{form}").read_bytes()
    assert rows_of(content, sheet="Open") == [
        order("00123", "2027-03-04", 12),
        order("Öl 5", "2027-03-09T14:30", 1250.5),
        order("Öl 5", "2027-03-10", 30),
    ]
    assert rows_of(content, "products", wheel()) == [{"name": "A-7", "rate": 100, "setup_hours": 1.5}]
    assert 'Sheet "Broken", row 3, column C "Quantity": "#N/A"' in errors_of(content, sheet="Broken")


@pytest.mark.parametrize("form", ["xlsx", "xls", "ods"])
def test_a_file_that_is_cut_short_is_refused(form):
    with pytest.raises(PlanError, match="damaged"):
        outcome_of((SAMPLES / f"formats.{form}").read_bytes()[:1500])


def test_a_damaged_part_gives_a_message_or_the_rows():
    chance, source = random.Random(1), ZipFile(io.BytesIO(workbook({"A": ONE_ORDER})))
    refusals = 0
    for _ in range(60):
        content, damaged = io.BytesIO(), chance.choice(source.namelist())
        with ZipFile(content, "w") as archive:
            for name in source.namelist():
                part = source.read(name)
                archive.writestr(name, part[: chance.randrange(len(part))] if name == damaged else part)
        try:
            outcome = outcome_of(content.getvalue())
        except PlanError:
            refusals += 1
        else:
            assert outcome.report.refused or outcome.changes["orders"] == [order("A-7", "2027-03-04", 5)]
    assert refusals


def test_the_xml_of_excel_2003_is_read():
    cell = '<Cell{}><Data ss:Type="{}">{}</Data></Cell>'.format
    headers = "".join(cell("", "String", header) for header in ("Product", "Note", "Due", "Quantity"))
    row = (
        cell("", "String", "A-7")
        + cell(' ss:Index="3"', "DateTime", "2027-03-04T00:00:00.000")
        + cell("", "Number", 1.125)
    )
    table = f"<Table><Row>{headers}</Row><Row>{row}</Row></Table>"
    text = f'<?xml version="1.0"?><Workbook><Worksheet ss:Name="Open">{table}</Worksheet></Workbook>'
    assert rows_of(text, sheet="Open") == [order("A-7", "2027-03-04", 1.125)]


@pytest.mark.parametrize("prefix", ["", "x:"])
def test_markup_that_other_programs_write_is_read(prefix):
    texts = [f"<c t='inlineStr'><is><t>{header}</t></is></c>" for header in (*HEADERS, "Reference")]
    rich = '<r><rPr><b/></rPr><t xml:space="preserve">R&amp;D </t></r><r><t><![CDATA[<1>]]></t></r><rPh><t>x</t></rPh>'
    rows = f"""<row>{"".join(texts)}</row><row r="2"/>
        <row hidden="1" r="5">
          <c t="str" r="A5"> <f>"A"&amp;"-7"</f> <v>A_x002D_7</v> </c> <c t="d"><v>2027-03-04T14:30:00</v></c>
          <c r="C5"><f t="shared" si="0"/><v>5</v></c> <c r="D5" t="inlineStr"><is>{rich}</is></c> <c r="E5" s="0"/>
        </row>"""
    part = f"<worksheet><cols><col min='1'/></cols><sheetData>{rows}</sheetData><rowBreaks/></worksheet>"
    source, content = ZipFile(io.BytesIO(workbook({"A": ONE_ORDER}))), io.BytesIO()
    with ZipFile(content, "w") as archive:
        for name in source.namelist():
            is_sheet = name.endswith("sheet1.xml")
            archive.writestr(name, re.sub(r"(</?)(?=[a-z])", rf"\1{prefix}", part) if is_sheet else source.read(name))
    outcome = outcome_of(content.getvalue())
    assert outcome.changes["orders"] == [order("A-7", "2027-03-04T14:30", 5) | {"reference": "R&D <1>"}]
    assert outcome.records["orders"].numbers == [5]
    assert "hidden" in said(outcome, "info")


def test_rows_come_whole_from_a_sheet_that_is_read_in_many_pieces():
    rows = [("Öl 5", row % 700, row, f"Süd {row} " * 5) for row in range(6000)]
    content = workbook_bytes([Listing("A", (*HEADERS, "Reference"), rows)], "")
    assert [tuple(row.values()) for row in rows_of(content)] == [(*row[:3], row[3].strip()) for row in rows]


def test_a_password_is_named_as_the_cause():
    with pytest.raises(PlanError, match="password"):
        outcome_of(b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"))

"""Plans to import into, and files to import."""

import io
from pathlib import Path

import openpyxl

from lotsched.plan import read_draft
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.parts import Part
from lotsched.sheets.importing.plan_import import import_parts
from lotsched.sheets.importing.proposals import propose_parts
from lotsched.sheets.importing.spreadsheet import Spreadsheet
from lotsched.sheets.importing.table_choice import likeliest_table

SAMPLES = Path(__file__).parent / "files"


def plant(**sections):
    """A batch plan of 00123, A-7 and Öl 5 on Filler, from Monday 1 March 2027, in 16 hours a day and 80 a week."""
    draft = read_draft(SAMPLES / "plant.lotsched") | sections
    return {name: section for name, section in draft.items() if section is not None}


def wheel(**sections):
    return read_draft(SAMPLES / "wheel.lotsched") | sections


def outcome_of(content, table="orders", draft=None, **choices):
    draft, choices = draft or plant(), Choices(**choices)
    content = content.encode() if isinstance(content, str) else content
    file = Spreadsheet(content)
    file.book(draft, choices)  # raises for a file that cannot be opened
    return import_parts(draft, [Part(file, table, choices)])


def whole_outcome(draft, *contents, **choices):
    """Each sheet into the table that is proposed for it."""
    return import_parts(draft, propose_parts(draft, list(map(Spreadsheet, contents)), Choices(**choices)))


def table_of(text, draft):
    return likeliest_table(draft, Spreadsheet(text).book(draft, Choices()).sheet(""))


def said(outcome, severity):
    return "\n".join(remark.text for remark in outcome.report.remarks if remark.severity == severity)


def rows_of(content, table="orders", draft=None, **choices):
    outcome = outcome_of(content, table, draft, **choices)
    assert not said(outcome, "error")
    return outcome.steps[0].changes[table]


def errors_of(content, table="orders", draft=None, **choices):
    outcome = outcome_of(content, table, draft, **choices)
    assert outcome.report.refused
    assert not outcome.changes
    return said(outcome, "error")


def order(product, due, quantity):
    return {"product": product, "due": due, "quantity": quantity}


def workbook(sheets, change=None):
    """Rows by the sheets' names. A cell may be a pair of a value and its number format."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for number, row in enumerate(rows, 1):
            for column, cell in enumerate(row, 1):
                written = sheet.cell(number, column, cell[0] if isinstance(cell, tuple) else cell)
                if isinstance(cell, tuple):
                    written.number_format = cell[1]
    if change:
        change(book)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def small_plant(**sections):
    """Alpha in pieces, Beta in kg and Gamma in litres, on Mixer and Filler, from Monday 1 March 2027."""
    units = {"Alpha": "pcs", "Beta": "kg", "Gamma": "l"}
    draft = read_draft(SAMPLES / "erp" / "plant.lotsched")
    return draft | {"products": [row | {"unit": units[row["name"]]} for row in draft["products"]]} | sections


def cells_of(content, table, names, draft=None, **choices):
    """A tuple for each row that the file gives in the small plant, of the fields that `names` lists."""
    rows = rows_of(content, table, draft or small_plant(), **choices)
    return [tuple(row.get(name) for name in names.split()) for row in rows]

"""Plans to import into, and files to import."""

import io
from pathlib import Path

import openpyxl

from lotsched.plan import read_draft
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.table_import import import_table, open_for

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
    return import_table(draft, table, open_for(draft, content, choices), choices)


def said(outcome, severity):
    return "\n".join(remark.text for remark in outcome.report.remarks if remark.severity == severity)


def rows_of(content, table="orders", draft=None, **choices):
    outcome = outcome_of(content, table, draft, **choices)
    assert not said(outcome, "error")
    return outcome.changes[table]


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

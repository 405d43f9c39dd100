"""Several sheets and files in one go."""

import json
import random

import openpyxl
import pytest

from lotsched import make_plan
from lotsched.cli import main
from lotsched.sheets.importing.lacks import lacks
from tests.sheets.support import SAMPLES, order, said, small_plant, whole_outcome, workbook

TWO_WEEKS = SAMPLES / "two-weeks"
BLANK = {"format": 2, "kind": "batch", "settings": {"horizon_hours": 168}}
SIZES = {"products": 16, "machines": 4, "routings": 23, "components": 12, "changeovers": 16}


def sizes(outcome):
    assert not said(outcome, "error")
    return {name: len(rows) for name, rows in outcome.changes.items() if name != "sources"}


def test_each_sheet_finds_its_table_by_content_alone_and_in_any_order():
    sheets = [[list(row) for row in sheet.values] for sheet in openpyxl.load_workbook(TWO_WEEKS / "master.xlsx")]
    random.Random(1).shuffle(sheets)
    named = {f"Sheet{number}": rows for number, rows in enumerate([*sheets, [["Read me"], ["Updated weekly"]]])}
    outcome = whole_outcome(BLANK, workbook(named))
    assert sizes(outcome) == SIZES
    assert 'Sheets that were not used: "Sheet5"' in said(outcome, "info")


def test_a_workbook_in_german_with_a_separate_stock_sheet_and_no_machines():
    sheets = {
        "Lagerbestand": [["Artikel", "Lagerort", "Menge"], ["A", "L1", 5], ["A", "L2", 6]],
        "Stückliste": [["Baugruppe", "Komponente", "Menge", "ME"], ["A", "B", 250, "g"]],
        "Arbeitspläne": [["Artikel", "Arbeitsplatz", "Stück/h"], ["A", "M1", 100]],
        "Artikelstamm": [["Artikelnummer", "Bezeichnung", "Einheit"], ["A", "Saft", "Stk"], ["B", "Zucker", "kg"]],
    }
    draft = whole_outcome(BLANK, workbook(sheets)).applied_to(BLANK)
    assert draft["products"][0] == {"name": "A", "description": "Saft", "unit": "Stk", "opening_stock": 11}
    assert (draft["machines"], draft["components"][0]["quantity"]) == ([{"name": "M1"}], 0.25)
    assert any(lack.text.startswith('A way to get "B"') for lack in lacks(draft))


def test_a_second_sheet_of_orders_is_not_added_unasked_but_a_second_file_is():
    first, second = ([["Item", "Due", "Qty"], [name, 4, 5]] for name in ("Alpha", "Beta"))
    outcome = whole_outcome(small_plant(), workbook({"Old": second, "Orders": first}))
    assert outcome.changes["orders"] == [order("Alpha", 4, 5)]
    assert '"Old" was not used' in said(outcome, "warning")
    assert sizes(whole_outcome(small_plant(), workbook({"A": first}), workbook({"A": second}))) == {"orders": 2}


def test_one_bad_file_leaves_the_plan_as_it_was():
    outcome = whole_outcome(BLANK, (TWO_WEEKS / "master.xlsx").read_bytes(), b"Item,Due,Qty\nFG-1010,4,x")
    assert outcome.report.refused
    assert not outcome.changes


@pytest.mark.parametrize(("flags", "changeovers"), [([], 16), (["--into", "cleaning matrix=ignore"], 0)])
def test_the_command_takes_several_files_and_says_what_is_lacking(tmp_path, capsys, flags, changeovers):
    calendar = small_plant()["calendar"] | {"start": "2027-01-04T06:00"}
    (plan := tmp_path / "plan.lotsched").write_text(json.dumps(BLANK | {"calendar": calendar}))
    files = [str(TWO_WEEKS / name) for name in ("orders-week1.xlsx", "master.xlsx")]
    assert main(["import", str(plan), "all", *files, *flags, "--out", "-"]) == 0
    out, err = capsys.readouterr()
    made = make_plan(json.loads(out))
    assert (len(made.orders), sum(order.quantity for order in made.orders), len(made.changeovers)) == (
        60,
        269_000,
        changeovers,
    )
    assert "Still lacking: A cost of holding stock" in err

import csv

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

import lotsched
from lotsched.examples import example_paths
from tests.app.driver import press, settle, type_in


def test_open_an_example_edit_solve_undo_export_and_read_back(window, tmp_path, monkeypatch):
    example, examples, document = example_paths()["tyres"], window.start_page.examples, window.document
    item = examples.item([entry.path for entry in examples.entries].index(example))
    examples.scrollToItem(item)
    QTest.mouseClick(examples.viewport(), Qt.MouseButton.LeftButton, pos=examples.visualItemRect(item).center())
    settle(window)
    expected = lotsched.solve(lotsched.load(example))
    assert document.path is None and document.result.runs == expected.runs

    type_in(window, "products", 0, "setup_hours", "9")
    press("F5")
    settle(window)
    assert document.result.keeps_rules and document.result.runs != expected.runs
    press("Ctrl+Z")

    target = tmp_path / "runs.csv"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(target), ""))
    window.exchange.csv_action.trigger()
    with target.open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    assert header == ["Machine", "Product", "Setup start", "Start", "End", "Quantity", "Load"]
    assert [row[:2] for row in rows] == [list(run[:2]) for run in expected.runs]
    numbers = [float(cell) for row in rows for cell in row[2:]]
    assert numbers == pytest.approx([number for run in expected.runs for number in run[2:7]], abs=1e-3)

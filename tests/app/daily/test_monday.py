from PySide6.QtPrintSupport import QPrintDialog

from lotsched import audit, load
from tests.app.daily.monday import CLOCK, Monday


def test_monday_of_week_two_takes_at_most_twelve_actions(window, tmp_path, set_clock, monkeypatch):
    paper = tmp_path / "printed.pdf"
    monkeypatch.setattr(QPrintDialog, "exec", lambda dialog: dialog.printer().setOutputFileName(str(paper)) or 1)
    set_clock(CLOCK)
    monday, document = Monday(window, tmp_path), window.document
    monday.open()
    monday.report()
    reports = {run.number: (run.made, run.finished) for run in document.result.runs if run.is_reported}
    assert reports == {26: (6600, True), 28: (4200, False), 30: (600, False)}
    monday.roll()
    assert document.draft["calendar"]["start"] == "2027-01-11T06:00" and len(document.plan.orders) == 48
    monday.bring_in_stock_and_orders()
    monday.update()
    assert document.changes and document.changes.kept and not document.out_of_date
    monday.print_and_save()

    saved = load(monday.path)
    assert len(saved.orders) == 63 and {row.name: row.opening_stock for row in saved.products}["FG-1030"] == 1150
    [under_way] = [run for run in saved.schedule.runs if run.number == 30]
    assert (under_way.start, under_way.made_before) == (0, 600)
    assert audit(saved).account.rank.violations == 0 and paper.read_bytes().startswith(b"%PDF")
    assert len(monday.actions) <= 12, monday.actions

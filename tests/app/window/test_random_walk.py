"""A planner who does anything, at any moment, and often does not wait for a solve to end."""

import random
import threading
from dataclasses import replace

from PySide6.QtWidgets import QApplication

from lotsched.plan import read_draft, write_draft
from lotsched_app.files import plan_files
from lotsched_app.solving.time_limit import set_time_limit
from lotsched_app.system import background
from tests.app.driver import pause, wait_until
from tests.support import case_draft

PLANS = ("wheel-week", "wheel-six-transports", "parallel-juice-four-orders", "batch-table1")
NUMBERS = ("1", "2", "3.5", "40", "0.25", "120")
MISTAKES = ("", "-1", "1e99", "=1+1", "<b>x", "2027-03-04", "NaN", "1:30")


class Walk:
    def __init__(self, window, paths):
        self.window, self.document, self.paths = window, window.document, paths
        self.chance = random.Random(8)
        self.valid_results = 0

    def page(self):
        page = self.window.view.plan.show_table(self.chance.choice(self.document.kind.TABLES).name)
        if page.model.rowCount():
            row = self.chance.randrange(max(1, page.model.filled_rows))
            page.sheet.select(row, self.chance.choice(page.sheet.shown_columns()))
        return page

    def edit_number(self):
        page = self.page()
        if page.model.filled_rows and page.model.column_at(page.sheet.currentIndex().column()).holds == "number":
            page.model.setData(page.sheet.currentIndex(), self.chance.choice(NUMBERS))

    def mistake(self):
        page = self.page()
        if page.sheet.currentIndex().isValid():
            page.model.setData(page.sheet.currentIndex(), self.chance.choice(MISTAKES))

    def table_command(self):
        self.page()
        QApplication.clipboard().setText("7\t8\n9\t10\n")
        self.chance.choice([each for each in self.window.commands.table.in_menus if each]).trigger()

    def filter_rows(self):
        self.page().show_only(self.chance.choice(("", "", "1", "nothing")))

    def edit_setting(self):
        box = self.chance.choice(list(self.window.view.plan.settings.boxes.values()))
        box.edited.emit(self.chance.choice(list(box.column.choices) or [None, 60, 200]))

    def edit_schedule(self):
        if self.document.can_edit_schedule and (runs := list(self.document.result.runs)):
            row, pins = self.chance.randrange(len(runs)), self.chance.random() < 0.5
            runs[row : row + 1] = [runs[row]._replace(pinned=True)] * pins
            schedule = replace(self.document.result.schedule, runs=tuple(runs))
            self.document.edit_schedule("Edit runs", schedule, by_hand=not pins)

    def undo(self):
        self.window.commands.undo.trigger()

    def redo(self):
        self.window.commands.redo.trigger()

    def solve(self):
        self.window.commands.solve.trigger()

    def stop(self):
        self.window.runner.stop()

    def wait(self):
        pause(30)

    def save(self):
        assert self.window.files.save()
        if not self.document.modified and not self.document.solving:
            assert read_draft(self.document.path) == self.document.contents()

    def open(self):
        name = self.chance.choice(PLANS)
        if self.chance.random() < 0.6:
            write_draft(case_draft(name), self.paths[name])
        assert self.window.files.open(self.paths[name])

    def step(self):
        weights = {
            **{self.edit_number: 20, self.mistake: 4, self.table_command: 7, self.filter_rows: 2, self.edit_setting: 4},
            **{self.edit_schedule: 8, self.undo: 20, self.redo: 5, self.solve: 8, self.stop: 5, self.wait: 8},
            **{self.save: 3, self.open: 4},
        }
        self.chance.choices(list(weights), list(weights.values()))[0]()
        QApplication.processEvents()
        document = self.document
        if document.can_edit_schedule:
            self.valid_results += 1
            assert document.result.plan == document.plan
            assert document.result.runs == (document.schedule.runs if document.schedule else ()) or document.out_of_date


def test_a_thousand_random_steps_end_with_a_file_that_reloads_equal(window, tmp_path, monkeypatch):
    threads = threading.active_count()
    monkeypatch.setattr(plan_files, "choose", lambda *_: 1)  # "Don't save", and "Replace it"
    set_time_limit("2")
    paths = {name: tmp_path / f"{name}.lotsched" for name in PLANS}
    for name, path in paths.items():
        write_draft(case_draft(name), path)
    window.files.open(paths[PLANS[0]])
    walk = Walk(window, paths)
    for step in range(1000):
        window.setUpdatesEnabled(step % 10 == 0)  # painting every step would take most of the time
        walk.step()
    window.commit_typing()
    window.runner.stop()
    wait_until(lambda: not background.is_busy() and not window.document.solving)
    assert window.files.save()
    contents = window.document.contents()
    assert window.files.open(window.document.path) and window.document.contents() == contents
    assert window.close() and threading.active_count() == threads
    assert walk.valid_results > 100, "the walk must not spend its time on broken plans alone"

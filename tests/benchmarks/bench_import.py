"""100,000 order rows from CSV and from a workbook: in the library, and in the window, which must stay responsive."""

import csv
import gc
import io
import os
import random
import time
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import openpyxl
import xlsxwriter

from lotsched.sheets.importing.differences import row_changes
from lotsched.sheets.importing.parts import Part
from lotsched.sheets.importing.plan_import import import_parts
from lotsched.sheets.importing.refresh import refresh_parts
from lotsched.sheets.importing.spreadsheet import Spreadsheet
from tests.sheets.support import plant

ROWS, CHANGED = 100_000, 1_000
HEADERS = ("Order no", "Item", "Due date", "Qty")
PRODUCTS = [f"{number:05}" for number in range(500)]
DRAFT = plant(
    products=[{"name": name} for name in PRODUCTS],
    routings=[{"product": name, "machine": "Filler", "rate": 1e5} for name in PRODUCTS],
    orders=[],
    settings={"horizon_hours": 5000},
)


def files():
    chance = random.Random(1)
    orders = [
        (
            f"SO-{row}",
            chance.choice(PRODUCTS),
            date(2027, 3, 1) + timedelta(chance.randrange(365)),
            chance.randrange(50_000) / 10,
        )
        for row in range(ROWS)
    ]
    marks = str.maketrans(",.", ".,")
    lines = [
        f"{order};{item};{due:%d/%m/%Y};{f'{quantity:,.1f}'.translate(marks)}" for order, item, due, quantity in orders
    ]
    workbook = io.BytesIO()
    with xlsxwriter.Workbook(workbook, {"default_date_format": "dd/mm/yyyy"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([HEADERS, *orders]):
            sheet.write_row(number, 0, row)
    return {"csv": "\n".join([";".join(HEADERS), *lines]).encode(), "xlsx": workbook.getvalue()}


def cells_alone(form, content):
    """The baseline: the usual library reads the cells, and understands none of them."""
    if form == "csv":
        return list(csv.reader(io.StringIO(content.decode()), delimiter=";"))
    return list(openpyxl.load_workbook(io.BytesIO(content), read_only=True).active.values)


def erp_export(changed=0):
    """A wide list with statuses and delivered quantities, in which so many lines have another quantity."""
    chance = random.Random(2)
    lines = ["Sales order;Line;Customer;Item;Order date;Ship date;Order qty;Delivered qty;Unit;Amount;Status"]
    for row in range(ROWS):
        due, quantity = date(2027, 3, 1) + timedelta(chance.randrange(365)), chance.randrange(100, 5000)
        cells = (
            f"SO-{row // 3}",
            10 + row % 3 * 10,
            f"C{chance.randrange(300)}",
            chance.choice(PRODUCTS),
            "01.02.2027",
        )
        rest = (f"{due:%d.%m.%Y}", quantity + (row < changed), chance.choice((0, 50)), "pcs", 3 * quantity, "Open")
        lines.append(";".join(map(str, (*cells, *rest))))
    return "\n".join(lines).encode()


def imported(path):
    """As the command does it, with the plan's record of the file."""
    return import_parts(DRAFT, [Part(Spreadsheet(path), "orders")]).applied_to(DRAFT)


def refreshed(draft):
    new = import_parts(draft, refresh_parts(draft)).applied_to(draft)
    assert len(row_changes(draft, new)) == CHANGED
    return new["orders"]


def timed(work, *arguments):
    gc.collect()
    began, busy = time.perf_counter(), time.process_time()
    assert len(work(*arguments)) >= ROWS
    return time.perf_counter() - began, time.process_time() - busy


def in_the_library(contents, folder):
    print("| File | Seconds | Of processor time | Baseline: csv or openpyxl, cells alone |\n|---|---|---|---|")
    for name, content in (*contents.items(), ("csv of 11 columns", erp_export())):
        form = name.split()[0]
        (path := folder / f"orders.{form}").write_bytes(content)
        seconds, busy = min(timed(lambda path: imported(path)["orders"], path) for _ in range(3))
        print(f"| {name} | {seconds:.2f} | {busy:.2f} | {timed(cells_alone, form, content)[0]:.2f} |")
    draft = imported(path)
    path.write_bytes(erp_export(CHANGED))
    print("| A refresh of that, with its list of changes | {:.2f} | {:.2f} | |".format(*timed(refreshed, draft)))


def in_the_window(window, path):
    """Seconds until the preview is there, seconds to apply it, and the longest that the window stood still."""
    from PySide6.QtCore import QEventLoop, QTimer

    ticks = [time.perf_counter()]

    def wait_until(is_done):
        loop, timer = QEventLoop(), QTimer(interval=5)
        timer.timeout.connect(lambda: (ticks.append(time.perf_counter()), is_done() and loop.quit()))
        timer.start()
        loop.exec()
        timer.stop()
        return ticks[-1]

    window.exchange.import_files([path])
    previewed = wait_until(lambda: window.exchange.dialog.trial)
    window.exchange.dialog.accept()
    applied = wait_until(lambda: True)
    wait_until(lambda: not window.document.checking)
    assert len(window.document.plan.orders) == ROWS
    return previewed - ticks[0], applied - previewed, max(after - before for before, after in pairwise(ticks))


def main():
    contents = files()
    print(f"{ROWS:,} order rows, read and checked against the plan (target: 3 s)\n")
    with TemporaryDirectory() as folder:
        in_the_library(contents, Path(folder))
        print("\n| In the window | Preview (s) | Apply (s) | Longest stall (ms) |\n|---|---|---|---|")
        os.environ["LOTSCHED_DATA"] = folder
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        from PySide6.QtWidgets import QApplication

        from lotsched_app.startup.application import start
        from lotsched_app.system.background import finish_all

        window = start()
        for form, content in contents.items():
            window.document.load(DRAFT)
            QApplication.processEvents()
            (path := Path(folder) / f"orders.{form}").write_bytes(content)
            preview, apply, stall = in_the_window(window, path)
            print(f"| {form} | {preview:.2f} | {apply:.2f} | {1000 * stall:.0f} |")
        finish_all()


if __name__ == "__main__":
    main()

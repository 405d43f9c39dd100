"""How soon the window is up, and how long it ever stalls. Each measurement has a process of its own.

Without a screen, set QT_QPA_PLATFORM=offscreen.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import pairwise

from lotsched.algebra_threads import keep_algebra_on_one_thread
from tests.benchmarks.memory import peak_megabytes

SOLVE_SECONDS, ORDERS = "20", 100_000


def longest_stall(act, is_done):
    """The longest wait in milliseconds of a timer that is due every 5, from `act` until `is_done`."""
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    loop, timer, ticks = QEventLoop(), QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer), []

    def tick():
        ticks.append(time.perf_counter())
        if len(ticks) == 1:
            QTimer.singleShot(0, act)
        elif len(ticks) > 40 and is_done():
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return 1000 * max(later - earlier for earlier, later in pairwise(ticks))


def shown(window):
    from PySide6.QtTest import QTest

    QTest.qWaitForWindowExposed(window)
    window.repaint()
    return window


def bare_window():
    from PySide6.QtWidgets import QApplication, QMainWindow

    _application = QApplication([])
    shown(QMainWindow(visible=True))
    return {"up": time.time(), "megabytes": peak_megabytes()}


def start_page():
    from lotsched.examples import example_paths
    from lotsched_app.startup.application import start

    window = shown(start())
    figures = {"up": time.time(), "megabytes": peak_megabytes()}
    longest_stall(lambda: window.files.open_example(example_paths()["tyres"]), lambda: window.document.result)
    return figures | {"with example": peak_megabytes()}


def opened(draft):
    from lotsched_app.startup.application import start

    window = shown(start())
    longest_stall(lambda: window.document.load(draft), lambda: not window.document.checking)
    return window, window.document


def solving():
    from lotsched_app.solving.time_limit import set_time_limit
    from tests.support import case_draft

    window, document = opened(case_draft("plant-200"))
    set_time_limit(SOLVE_SECONDS)
    idle = longest_stall(window.update, lambda: True)
    window.view.workspaces.turn_to(window.view.results)
    stall = longest_stall(window.runner.solve, lambda: not document.solving)
    assert document.result.runs
    document.superseded.emit()  # ends the trying of remedies
    turns = [partial(window.view.workspaces.bar.setCurrentIndex, index) for index in range(5)]
    turning = max(longest_stall(turn, lambda: True) for turn in turns)
    return {"stall": stall, "turning": turning, "idle": idle, "megabytes": peak_megabytes()}


def many_orders():
    from tests.support import case_draft

    draft = case_draft("plant-200")
    orders = draft["orders"]
    draft["orders"] = [orders[index % len(orders)] | {"reference": f"SO-{index}"} for index in range(ORDERS)]
    window, document = opened(draft)
    window.view.workspaces.show_data()
    page = window.view.plan.show_table("orders")
    gestures = {
        "scroll to the end": page.sheet.scrollToBottom,
        "select all": page.sheet.selectAll,
        "edit a cell": lambda: page.model.put("Edit", {(ORDERS - 1, 2): "7"}),
        "undo": document.undo_stack.undo,
        "sort": lambda: page.sort_by(1),
        "find": lambda: page.show_only("SO-777"),
    }
    return {name: longest_stall(gesture, lambda: not document.checking) for name, gesture in gestures.items()}


def measure(probe, bytecode):
    """An installed product has its bytecode, so the first run of a probe only fills that folder."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "tests.benchmarks.bench_window", probe.__name__]
        settings = {"LOTSCHED_DATA": folder, "PYTHONPYCACHEPREFIX": bytecode, "PYTHONDONTWRITEBYTECODE": ""}
        began = time.time()
        ran = subprocess.run(command, env=os.environ | settings, stdout=subprocess.PIPE, check=True)
    return json.loads(ran.stdout) | {"began": began}


def main(bytecode):
    from lotsched_app.solving.kernels import compile_command

    subprocess.run(compile_command(), check=True)
    bare, ours = ([measure(probe, bytecode) for _ in range(6)][1:] for probe in (bare_window, start_page))
    up, bare_up = (statistics.median(run["up"] - run["began"] for run in runs) for runs in (ours, bare))
    print(f"Window up (target 1.5 s): {up:.2f} s, median of 5; an empty Qt window: {bare_up:.2f} s")
    print(
        f"Memory (target 300 MB): {ours[-1]['megabytes']:.0f} MB, and {ours[-1]['with example']:.0f} MB with an "
        f"example solved; an empty Qt window: {bare[-1]['megabytes']:.0f} MB"
    )
    solve = [measure(solving, bytecode) for _ in range(2)][-1]
    print(
        f"Longest stall while the 200-product plant solves for {SOLVE_SECONDS} s (target 100 ms): "
        f"{solve['stall']:.0f} ms; with no solve: {solve['idle']:.0f} ms; memory: {solve['megabytes']:.0f} MB"
    )
    print(f"Longest stall on turning to a workspace of that plant: {solve['turning']:.0f} ms")
    stalls = ", ".join(
        f"{name} {stall:.0f} ms" for name, stall in measure(many_orders, bytecode).items() if name != "began"
    )
    print(f"Longest stall with {ORDERS:,} orders: {stalls}")


if __name__ == "__main__":
    if len(sys.argv) == 1:
        with tempfile.TemporaryDirectory() as cache:
            main(cache)
    else:
        keep_algebra_on_one_thread()
        print(json.dumps(globals()[sys.argv[1]]()), flush=True)
        os._exit(0)  # as the product leaves

"""How smoothly the results draw: panning many bars, and a drop in the Gantt chart.

Run as `python -m tests.benchmarks.bench_charts`. Each figure is the time until everything is painted, in a panel of
the size that it has on a screen of 1920 × 1080. With no screen, set QT_QPA_PLATFORM=offscreen.
"""

import gc
import os
import statistics
import time
from tempfile import TemporaryDirectory

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lotsched import make_plan, solve
from lotsched.plan import Run, Schedule
from lotsched.schedule import audit
from lotsched_app.look import appearance, theme
from lotsched_app.model.document import Document
from lotsched_app.results import ResultActions, ResultsPanel
from tests.support import case_draft

SIZE = 1300, 920
MACHINES, PRODUCTS, BARS = 20, 200, 50_000
TWO_SHIFTS = [{"days": ["mon", "tue", "wed", "thu", "fri"], "start": "06:00", "end": "22:00"}]


def milliseconds(act):
    began = time.perf_counter()
    act()
    for _ in range(3):  # a change of range, the layout that follows it, and the painting
        QApplication.processEvents()
    return 1000 * (time.perf_counter() - began)


def many_bars():
    chance, runs = np.random.default_rng(1), []
    for machine in range(MACHINES):
        ends = np.cumsum(chance.uniform(1, 5, BARS // MACHINES)).tolist()
        for begin, end in zip([0.0, *ends], ends, strict=False):
            product = machine + MACHINES * int(chance.integers(PRODUCTS // MACHINES))
            runs.append(Run(f"Line {machine}", f"Item {product}", begin, begin + 0.5, end, 10 * (end - begin - 0.5)))
    return {
        "format": 1,
        "kind": "batch",
        "settings": {"horizon_hours": max(run.end for run in runs)},
        "machines": [{"name": f"Line {machine}"} for machine in range(MACHINES)],
        "products": [{"name": f"Item {product}", "holding_cost": 0.01} for product in range(PRODUCTS)],
        "routings": [
            {"product": f"Item {product}", "machine": f"Line {product % MACHINES}", "rate": 10, "setup_hours": 0.5}
            for product in range(PRODUCTS)
        ],
        "schedule": Schedule(tuple(runs)).to_dict(),
    }


def open_plan(document, draft):
    document.load(draft)
    while document.checking:
        QTest.qWait(10)
    QTest.qWait(100)


def frames_a_second(show_time, first, last, share):
    width = share * (last - first)
    lefts = np.linspace(0, min(width / 5, last - first - width) or width / 10, 30) + first + (last - first - width) / 2
    return 1000 / statistics.mean(milliseconds(lambda x=x: show_time(x, x + width)) for x in lefts)


def plain_pyqtgraph(runs):
    """The same runs as bare bars, one BarGraphItem a colour: no setups or names."""
    plot = pg.PlotWidget()
    for colour in range(20):
        own = [run for run in runs if int(run.product.split()[1]) // 10 == colour]
        starts, ends, lanes = np.array([(run.start, run.end, int(run.machine.split()[1])) for run in own]).T
        plot.addItem(
            pg.BarGraphItem(x0=starts, x1=ends, y=lanes, height=0.8, pen=None, brush=theme.product_colour(colour))
        )
    plot.resize(SIZE[0], SIZE[1] // 2)
    plot.show()
    QTest.qWait(100)
    return plot


def pan(document, panel):
    draft, gantt = many_bars(), panel.charts.gantt
    calendar = {"start": "2027-03-01T06:00", "timezone": "Europe/Berlin", "shifts": TWO_SHIFTS}
    shares = (1, 0.1, 0.03, 0.013, 0.008, 0.003)
    print(f"Panning {BARS:,} bars in frames a second (target: 30)")
    print(f"  {'share in view':<22}" + "".join(f"{share:>8.1%}" for share in shares))
    for label, sections in (("LotSched", {}), ("with a calendar", {"calendar": calendar})):
        open_plan(document, draft | sections)
        rates = [frames_a_second(gantt.show_time, gantt.timeline.first, gantt.timeline.last, share) for share in shares]
        print(f"  {label:<22}" + "".join(f"{rate:8.0f}" for rate in rates))
    plot, last = plain_pyqtgraph(document.result.runs), draft["settings"]["horizon_hours"]
    rates = [frames_a_second(lambda a, b: plot.setXRange(a, b, padding=0), 0, last, share) for share in shares]
    print(f"  {'baseline: bare bars':<22}" + "".join(f"{rate:8.0f}" for rate in rates))
    plot.close()


def report(label, times, baseline):
    print(f"{label}: median {statistics.median(times):.0f} ms, worst {max(times):.0f} ms (target: 100)")
    print(f"  baseline: {baseline}")


def drop(document, panel):
    draft = case_draft("plant-200")
    plan = make_plan(draft)
    final = solve(plan, time_limit=6)
    open_plan(document, draft)
    milliseconds(lambda: document.take_result(final))
    gantt, drops = panel.charts.gantt, []
    gantt.fit()
    for row in range(100, len(final.runs), len(final.runs) // 15):
        index, steps = gantt.bars.index_of[row], document.undo_stack.index()
        gantt.reveal_lane(int(gantt.bars.lane[index]))
        point = gantt.point_of((gantt.bars.start[index] + gantt.bars.end[index]) / 2, gantt.bars.lane[index] + 0.6)
        QTest.mousePress(gantt.viewport(), Qt.MouseButton.LeftButton, pos=point)
        QTest.mouseMove(gantt.viewport(), point := point - QPoint(25, 0))
        QApplication.processEvents()
        drops.append(
            milliseconds(lambda at=point: QTest.mouseRelease(gantt.viewport(), Qt.MouseButton.LeftButton, pos=at))
        )
        assert document.undo_stack.index() == steps + 1, "the drop changed nothing"
    # Another horizon, so that this audit can take nothing from those before it.
    longer = make_plan(case_draft("plant-200", horizon_hours=plan.settings.horizon_hours + 1))
    auditing = statistics.median(milliseconds(lambda: audit(longer, final.schedule)) for _ in range(5))
    report(
        f"A drop among the {len(final.runs):,} runs of the 200-product plant",
        drops,
        f"a whole audit alone, {auditing:.0f} ms",
    )


def main():
    with TemporaryDirectory() as folder:
        os.environ["LOTSCHED_DATA"] = folder
        QApplication([]).setStyle("Fusion")
        appearance.apply()
        # The window collects garbage when it chooses, not in the middle of drawing.
        gc.disable()
        document = Document()
        panel = ResultsPanel(document)
        ResultActions(panel, document, panel)
        panel.resize(*SIZE)
        panel.show()
        pan(document, panel)
        drop(document, panel)


if __name__ == "__main__":
    main()

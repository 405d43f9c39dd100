"""What the tooltips say about runs and orders."""

from collections.abc import Sequence
from datetime import datetime

from lotsched.plan import HOUR_TOLERANCE, Run
from lotsched.plan.columns import Unit
from lotsched.plan.wording import figure, percent
from lotsched.plan.working_time import DatedHour, parse_moment
from lotsched.schedule.orders import Delivery
from lotsched_app.charts.bars import Bars
from lotsched_app.charts.chart import tooltip

_MOST_ORDERS = 8


def run_details(bars: Bars, row: int) -> str:
    run, when, units = bars.result.runs[row], bars.timeline.phrase, bars.result.plan.units
    setup = run.start - run.setup_start
    setup_length = f"{figure(setup * units.factor(Unit.SETUP_HOURS))} {units.label(Unit.SETUP_HOURS)}"
    return tooltip(
        run.product,
        f"{figure(run.quantity)} on {run.machine}" + (f", at {percent(run.load)} load" if run.load < 1 else ""),
        f"From {when(run.start)} to {when(run.end, 'end')} ({figure(run.end - run.start)} h)",
        f"Setup of {setup_length} from {when(run.setup_start)}" if setup > HOUR_TOLERANCE else "",
        "Pinned" if run.pinned else "",
        "Breaks a rule: see Findings" if row in bars.faulty else "",
    )


def outcome(delivery: Delivery) -> str:
    if delivery.on_time:
        return "On time"
    return (
        f"{figure(delivery.unmet)} not made" if delivery.complete is None else f"{figure(delivery.late_hours)} h late"
    )


def due_text(bars: Bars, row: int) -> str:
    """A due date is shown as it was entered, even where that lies outside the shifts."""
    due = bars.shop.due_orders[row].due
    if not isinstance(due, DatedHour):
        return bars.timeline.phrase(due, "end")
    moment = parse_moment(due.text)
    return f"{moment:%a} {moment.day} {moment:%b %Y}" + f" {moment:%H:%M}" * isinstance(moment, datetime)


def order_details(bars: Bars, rows: list[int]) -> str:
    account, orders = bars.result.account, bars.shop.due_orders
    assert account
    lines = [
        (f"{orders[row].reference}: " if orders[row].reference else "")
        + f"{figure(orders[row].quantity)} of {orders[row].product}, {outcome(account.deliveries[row]).lower()}"
        for row in rows[:_MOST_ORDERS]
    ]
    more = f"and {len(rows) - _MOST_ORDERS:,} more" if len(rows) > _MOST_ORDERS else ""
    return tooltip(f"Due: {due_text(bars, rows[0])}", *lines, more)


def new_place(runs: Sequence[Run], row: int, hour: float) -> str:
    """Where in a repeating wheel's sequence a run that is dropped at this hour goes."""
    later = [run for other, run in enumerate(runs) if other != row and run.start + run.end > 2 * hour]
    return f"Run before {min(later, key=lambda run: run.start).product}" if later else "Run last"

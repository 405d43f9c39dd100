"""The same shop seen from a later hour, with what was reported or planned until then taken to have happened."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from operator import attrgetter

from lotsched.plan import HOUR_TOLERANCE, BatchPlan, Draft, Place, Plan, Run, SavedSchedule, Shop, make_plan, refusal
from lotsched.plan.limits import MAX_HOURS
from lotsched.plan.shop import shop_of
from lotsched.plan.wording import counted, listed, quoted
from lotsched.plan.working_time import read_moment
from lotsched.schedule import Account, Result, account_for, audit
from lotsched.schedule.numbering import numbered
from lotsched.studies import roll_rows
from lotsched.studies.roll_machines import machine_row, remaining_runs
from lotsched.studies.roll_progress import Floor
from lotsched.studies.roll_stock import RolledStock

_ROLLED = re.compile(r" \((next|from [\d-]+)\)$")


@dataclass(frozen=True)
class NextPlan:
    """`made` and `used` give, by item, what lies between the two opening stocks.

    `made` includes what was received or bought, and `used` what was delivered or `written_off`.
    """

    draft: Draft
    made: dict[str, float]
    used: dict[str, float]
    written_off: dict[str, float]
    notes: list[str]


@dataclass(frozen=True)
class _Rolled:
    """`owed` has, by row, what is left of each order that is due by the hour."""

    runs: list[Run]
    owed: dict[int, float]
    made: dict[str, float]
    written_off: dict[str, float]
    notes: list[str]


def roll(plan: Plan, to: float | str | date) -> Plan:
    """The plan that starts at a working hour, a date or a local time. Raises `PlanError`.

    Runs with no report are taken to have gone as planned.
    """
    return make_plan(roll_forward(audit(plan), hour_meant(plan, to), rename=False).draft)


def hour_meant(plan: Plan, time: float | str | date) -> float:
    """A date means the start of that day's work. Raises `PlanError`."""
    text = time.isoformat() if isinstance(time, date) else str(time).strip()
    with suppress(ValueError):
        if abs(hour := float(text)) <= MAX_HOURS:
            return hour
    try:
        return float(read_moment(text, "start", plan.clock, may_be_past=True))
    except ValueError as error:
        raise refusal(f"The time to roll to, {quoted(text)}, {error}") from None


def roll_forward(result: Result, hour: float, *, rename: bool = True) -> NextPlan:
    """For a batch or parallel plan. The new plan is as long as the old one, and keeps the runs still to come.

    To `rename` it makes it a plan of its own: saving does not suggest the old file, and the scenarios stay there.
    """
    _check(result, hour)
    assert result.schedule is not None
    plan, schedule = result.plan, numbered(result.schedule)
    shop, account = shop_of(plan), account_for(plan, schedule)
    draft = replace(plan, schedule=None, scenarios=() if rename else plan.scenarios).to_dict()
    label, opening = "next", [row.get("opening_stock", 0) for row in draft["products"]]
    if clock := plan.clock:
        start = clock.moment_of(hour).replace(tzinfo=None, fold=0)
        hour = clock.hour_of(start)  # dates and hours must move by exactly the same amount
        draft["calendar"]["start"] = start.isoformat(timespec="seconds" if start.second else "minutes")
        label = f"from {start.date()}"
    if rename:
        draft["name"] = f"{_ROLLED.sub('', plan.name) or 'Plan'} ({label})"
    if isinstance(plan, BatchPlan):
        rolled = _roll_batches(shop, plan, draft, schedule.runs, account, hour)
    else:
        rolled = _roll_parallel(shop, draft, schedule.runs, account, hour)
    draft["orders"] = roll_rows.open_orders(shop, draft.get("orders", ()), rolled.owed, hour)
    runs = tuple(sorted(rolled.runs, key=attrgetter("start", "number")))
    draft["schedule"] = SavedSchedule(runs, out_of_date=True, last_number=schedule.last_number).to_dict()
    used = dict(rolled.made)
    for row, old in zip(draft["products"], opening, strict=True):
        used[row["name"]] += old - row["opening_stock"]
    filled = {name: section for name, section in draft.items() if section != []}
    return NextPlan(filled, rolled.made, used, rolled.written_off, [*_order_notes(rolled.owed), *rolled.notes])


def _check(result: Result, hour: float) -> None:
    plan, account = result.plan, result.account
    if plan.IS_CYCLIC:
        raise refusal("A wheel is not rolled forward. Enter the stock on hand, and plan a horizon from it.")
    if account is None:
        raise refusal("There is no schedule to follow. Solve the plan first, and save it with its schedule.")
    if not 0 < hour <= account.span + HOUR_TOLERANCE:
        raise refusal(
            f"The time to roll to, {plan.when(hour, 'start')}, is outside the plan. "
            f"Choose a time after {plan.when(0, 'start')}, up to {plan.when(account.span)}."
        )
    shop = shop_of(plan)
    for row, run in enumerate(map(shop.as_item_run, result.runs)):
        if (run.product, run.machine) not in shop.recipes:
            message = f"{run.product} cannot be made on {run.machine}. Correct or delete the run, or solve again."
            raise refusal(message, Place("runs", row, "machine"))


def _order_notes(owed: dict[int, float]) -> list[str]:
    overdue = sum(map(bool, owed.values()))
    counts = {"Delivered, and so removed": len(owed) - overdue, "Overdue, and kept with what is still owed": overdue}
    return [f"{state}: {counted(count, 'order')}." for state, count in counts.items() if count]


def _roll_batches(
    shop: Shop, plan: BatchPlan, draft: Draft, runs: tuple[Run, ...], account: Account, hour: float
) -> _Rolled:
    stock = RolledStock(shop, plan, draft, runs, account, hour)
    floor = Floor(shop, runs, hour, stock.totals())
    draft["machines"] = [
        machine_row(shop, row, floor.on_machine[row["name"]], account.times, hour) for row in draft["machines"]
    ]
    draft["downtime"] = roll_rows.downtime_from(plan, draft.get("downtime", ()), hour)
    draft["resource_steps"] = roll_rows.capacity_changes_from(plan, draft.get("resource_steps", ()), hour)
    frozen_until = draft["settings"].pop("frozen_until", None)
    if (plan.settings.frozen_until or 0.0) > hour + HOUR_TOLERANCE:
        draft["settings"]["frozen_until"] = roll_rows.moved(frozen_until, hour)
    remaining = remaining_runs(make_plan(draft | {"orders": [], "scenarios": []}), floor, hour)
    stock.follow(floor, remaining)
    stock.write(draft)
    made = stock.totals()
    for product in plan.products:
        made[product.name] -= product.opening_stock
    carried = [f"run {run.number} on {run.machine}" for run in remaining.values() if run.is_carried_over]
    notes = [f"Under way, and carrying on: {listed(carried)}."] if carried else []
    return _Rolled(list(remaining.values()), stock.owed, made, stock.written_off, [*notes, *floor.notes, *stock.notes])


def _roll_parallel(shop: Shop, draft: Draft, runs: tuple[Run, ...], account: Account, hour: float) -> _Rolled:
    """Parallel machines have no lots, so a run is simply cut, at what it has made."""
    made = dict.fromkeys(shop.items, 0.0)
    later = []
    for run in (run for run in runs if run.end > run.start):
        rate = run.quantity / (run.end - run.start)
        planned = run.quantity if run.finished else min(rate * max(0.0, hour - run.start), run.quantity)
        done = planned if run.made is None else run.made
        made[run.product] += done
        if not run.finished and (left := run.quantity - done) > rate * HOUR_TOLERANCE:
            start = max(0.0, run.start - hour)
            later.append(
                run._replace(setup_start=start, start=start, end=start + left / rate, quantity=left, made=None)
            )
    [(name, item)] = shop.items.items()
    stock, tolerance, owed = item.opening_stock + made[name], account.stocks[name].tolerance, {}
    for row, order in sorted(enumerate(shop.plan.orders), key=lambda entry: entry[1].due):
        if order.due <= hour + HOUR_TOLERANCE:
            owed[row], stock = roll_rows.served(order.quantity, stock, tolerance)
    draft["products"][0]["opening_stock"] = roll_rows.tidy(stock if stock > tolerance else 0.0)
    draft["resource_steps"] = roll_rows.capacity_steps_from(shop, draft.get("resource_steps", ()), hour)
    return _Rolled(later, owed, made, {}, [])

"""Next week's plan: the same shop seen from a later hour, as if the schedule had been followed until then.

A run whose setup has begun counts as done: its output is
opening stock, its components are gone, and its machine is down until it ends. Such a lot is in stock too early, so
the new plan is frozen until every component among them has really arrived.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from lotsched.plan import HOUR_TOLERANCE, BatchPlan, Draft, Plan, Run, SavedSchedule, Shop, refusal
from lotsched.plan.wording import counted, figure, listed
from lotsched.schedule import Result
from lotsched.schedule.account import Account
from lotsched.studies.roll_supplies import (
    Supply,
    capacity_changes_from,
    moved,
    open_receipts,
    supplied_by,
    supplies_of,
    tidy,
)

_ROLLED = re.compile(r" \((next|from [\d-]+)\)$")


@dataclass(frozen=True)
class NextPlan:
    """`made` and `used` give, by item, what lies between the two opening stocks.

    `made` includes what was received or bought, and `used` includes deliveries.
    """

    draft: Draft
    made: dict[str, float]
    used: dict[str, float]
    notes: list[str]


def roll_forward(result: Result, hour: float) -> NextPlan:
    """For a batch or parallel plan. The new plan is as long as the old one, and keeps the runs still to come."""
    plan, account = result.plan, result.account
    _check(plan, account, hour)
    assert account is not None
    draft = plan.to_dict()
    draft.pop("scenarios", None)
    label = "next"
    if clock := plan.clock:
        start = clock.moment_of(hour).replace(tzinfo=None, fold=0)
        hour = clock.hour_of(start)  # dates and hours must move by exactly the same amount
        draft["calendar"]["start"] = start.isoformat(timespec="seconds" if start.second else "minutes")
        label = f"from {start.date()}"
    # Another name, so that saving does not suggest the old plan's file.
    draft["name"] = f"{_ROLLED.sub('', plan.name) or 'Plan'} ({label})"
    shop = Shop(plan)
    draft["orders"], delivered, notes = _open_orders(shop, draft.get("orders", []), account, hour)
    runs = sorted(map(shop.as_item_run, result.runs), key=attrgetter("start"))
    supplies: list[Supply] = []
    if isinstance(plan, BatchPlan):
        supplies = supplies_of(shop, plan, draft.pop("receipts", []), result.purchases, hour)
        done, to_come = _split_batches(shop, runs, delivered, supplies, account, hour)
        notes += _carry_machines(shop, plan, draft, done, hour)
        if plan.resource_steps:
            draft["resource_steps"] = capacity_changes_from(plan, draft["resource_steps"], hour)
        if ordered := len(supplies) - len(plan.receipts):
            notes.append(f"Taken as ordered, and now in stock or in Receipts: {counted(ordered, 'purchase')}.")
    else:
        done, to_come = _split_at(runs, hour)
        draft["resource_steps"] = _steps_from(shop, draft.get("resource_steps", []), hour)
    made, used = _balance(shop, done, delivered)
    supplied, left, spent = supplied_by(supplies, hour), {}, {}
    for name, item in shop.items.items():
        stock = item.opening_stock + made[name] + supplied[name] - used[name]
        stock = stock if abs(stock) > account.stocks[name].tolerance else 0.0
        # A run that is being set up may draw on a receipt that is still to come.
        left[name], spent[name] = max(stock, 0.0), max(-stock, 0.0)
        made[name] += supplied[name] + spent[name]
    if receipts := open_receipts(supplies, spent, hour):
        draft["receipts"] = receipts
    notes += _carry_stock(shop, draft, left)
    later = (
        run._replace(setup_start=max(0.0, run.setup_start - hour), start=run.start - hour, end=run.end - hour)
        for run in map(shop.as_plan_run, to_come)
    )
    draft["schedule"] = SavedSchedule(tuple(later), out_of_date=True).to_dict()
    return NextPlan(draft, made, used, notes)


def _check(plan: Plan, account: Account | None, hour: float) -> None:
    if plan.IS_CYCLIC:
        raise refusal("A wheel is not rolled forward. Enter the stock on hand, and plan a horizon from it.")
    if account is None:
        raise refusal("There is no schedule to follow. Solve the plan first.")
    if not 0 < hour <= account.span + HOUR_TOLERANCE:
        raise refusal(
            f"{plan.when(hour, 'start').capitalize()} is outside the plan. Choose a time after "
            f"{plan.when(0, 'start')}, up to {plan.when(account.span)}."
        )


def _open_orders(
    shop: Shop, rows: list[dict[str, Any]], account: Account, hour: float
) -> tuple[list[dict[str, Any]], dict[str, float], list[str]]:
    """The orders that remain, what was delivered of each product, and notes. The oldest order is served first."""
    backlog = {}
    for name, stock in account.stocks.items():
        short = -float(stock.usable.at(hour + HOUR_TOLERANCE))
        backlog[name] = short if short > stock.tolerance else 0.0
    delivered: dict[str, float] = defaultdict(float)
    remaining = {index: rows[index] | {"due": moved(rows[index]["due"], hour)} for index in shop.later_rows}
    overdue = 0
    for index, order in sorted(zip(shop.due_rows, shop.due_orders, strict=True), key=lambda entry: entry[1].due)[::-1]:
        row = rows[index] | {"due": moved(rows[index]["due"], hour, may_be_past=True)}
        if order.due > hour + HOUR_TOLERANCE:
            remaining[index] = row
            continue
        owed = min(order.quantity, backlog[order.product])
        owed = owed if owed > account.stocks[order.product].tolerance else 0.0
        backlog[order.product] -= owed
        delivered[order.product] += order.quantity - owed
        if owed:
            remaining[index] = row | {"quantity": tidy(owed)}
            overdue += 1
    removed = len(rows) - len(remaining)
    notes = [f"Delivered, and so removed: {counted(removed, 'order')}."] if removed else []
    if overdue:
        notes.append(f"Overdue, and kept with what is still owed: {counted(overdue, 'order')}.")
    return [remaining[index] for index in sorted(remaining)], delivered, notes


def _split_batches(
    shop: Shop, runs: list[Run], delivered: dict[str, float], supplies: list[Supply], account: Account, hour: float
) -> tuple[list[Run], list[Run]]:
    """The runs that count as done, and the others.

    A run that is being set up may wait for a component that is yet to be made. That run then counts as done too,
    with all before it on its machine.
    """
    done_before = dict.fromkeys(shop.machines, hour - HOUR_TOLERANCE)
    while True:
        done = [run for run in runs if run.setup_start < done_before[run.machine]]
        to_come = [run for run in runs if run.setup_start >= done_before[run.machine]]
        made, used = _balance(shop, done, delivered)
        last_start = max((run.start for run in done), default=0.0)
        supplied = supplied_by(supplies, max(hour, last_start))
        lacks = {
            name: used[name] - made[name] - supplied[name] - item.opening_stock for name, item in shop.items.items()
        }
        short = next((name for name, lack in lacks.items() if lack > account.stocks[name].tolerance), None)
        if short is None:
            return done, to_come
        supply = min((run for run in to_come if run.product == short), key=attrgetter("end"), default=None)
        if supply is None or supply.start > last_start:
            raise refusal(
                f"By {shop.plan.when(hour)} the schedule uses {figure(lacks[short])} more {short} than there is, so "
                "it cannot have been followed. Correct the runs to what was really made, or solve again."
            )
        done_before[supply.machine] = supply.setup_start + HOUR_TOLERANCE


def _split_at(runs: list[Run], hour: float) -> tuple[list[Run], list[Run]]:
    """Parallel machines have no lots, so a run is simply cut."""

    def part(run: Run, start: float, end: float) -> Run:
        quantity = run.quantity * (end - start) / (run.end - run.start)
        return run._replace(setup_start=start, start=start, end=end, quantity=quantity)

    runs = [run for run in runs if run.end > run.start]
    done = [part(run, run.start, min(run.end, hour)) for run in runs if run.start < hour]
    return done, [part(run, max(run.start, hour), run.end) for run in runs if run.end > hour + HOUR_TOLERANCE]


def _balance(shop: Shop, done: Iterable[Run], delivered: dict[str, float]) -> tuple[dict[str, float], dict[str, float]]:
    made = dict.fromkeys(shop.items, 0.0)
    for run in done:
        made[run.product] += run.quantity
    used = {name: delivered.get(name, 0.0) for name in shop.items}
    for use in shop.components:
        used[use.component] += use.quantity * made[use.product]
    return made, used


def _carry_machines(shop: Shop, plan: BatchPlan, draft: Draft, done: list[Run], hour: float) -> list[str]:
    """Writes setups, downtime and the frozen time into the draft, and returns notes."""
    last = {run.machine: run for run in done}
    for row in draft["machines"]:
        if row["name"] in last:
            item = shop.items[last[row["name"]].product]
            row.pop("set_up_for_step", None)
            row |= {"set_up_for": item.product} | ({} if item.step is None else {"set_up_for_step": item.step})
    draft["downtime"] = [
        row | {"start": moved(row.get("start", 0), hour), "end": moved(row["end"], hour)}
        for row, stop in zip(draft.get("downtime", []), plan.downtime, strict=True)
        if stop.end > hour + HOUR_TOLERANCE
    ]
    busy = [run for run in last.values() if run.end > hour + HOUR_TOLERANCE]
    draft["downtime"] += [{"machine": run.machine, "start": 0, "end": tidy(run.end - hour)} for run in busy]
    notes = []
    if busy:
        names = listed([f"{run.product} on {run.machine}" for run in busy])
        notes.append(f"Under way: {names}. Each counts as opening stock, and as downtime until it ends.")
    if held := sorted({need.resource for run in busy for need in shop.needs_of(run.product, run.machine)}):
        notes.append(
            f"The runs under way no longer count against {listed(held)}. Check the first hours of the new plan."
        )
    components = {use.component for use in shop.components}
    arrivals = (run.end + shop.items[run.product].transport_hours for run in done if run.product in components)
    arrived, frozen = max(arrivals, default=0.0), plan.settings.frozen_until or 0.0
    typed = draft["settings"].pop("frozen_until", None)
    if arrived > max(frozen, hour + HOUR_TOLERANCE):
        draft["settings"]["frozen_until"] = tidy(arrived - hour)
        notes.append(f"Frozen until {plan.when(arrived)} of this plan, when the components under way have arrived.")
    elif frozen > hour:
        draft["settings"]["frozen_until"] = moved(typed, hour)
    return notes


def _carry_stock(shop: Shop, draft: Draft, left: dict[str, float]) -> list[str]:
    """Writes the opening stock, and work in progress as receipts at hour 0. Returns notes."""
    between_steps = []
    for name, item in shop.items.items():
        if name == item.product:
            draft["products"][item.row]["opening_stock"] = tidy(left[name])
        elif left[name]:
            between_steps.append({"product": item.product, "due": 0, "quantity": tidy(left[name]), "step": item.step})
    notes = []
    if between_steps:
        draft["receipts"] = [*between_steps, *draft.get("receipts", ())]
        notes.append(f"Work in progress, now in Receipts: {counted(len(between_steps), 'row')}.")
    if ageing := [name for name, item in shop.items.items() if left[name] and item.max_wait_hours is not None]:
        notes.append(f"Opening stock does not expire in a plan. Check the shelf life of {listed(ageing)}.")
    return notes


def _steps_from(shop: Shop, rows: list[dict[str, Any]], hour: float) -> list[dict[str, Any]]:
    steps = sorted(zip(shop.resource_steps, rows, strict=True), key=lambda pair: pair[0].start)
    later = [row | {"start": moved(row["start"], hour)} for step, row in steps if step.start > hour + HOUR_TOLERANCE]
    return [steps[-len(later) - 1][1] | {"start": 0}, *later] if steps else []

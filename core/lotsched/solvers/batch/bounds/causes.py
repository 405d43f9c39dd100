"""Where the trouble probably lies, when a schedule is late and nothing proves that it must be."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from lotsched.plan import BatchPlan, Finding, Place, Schedule
from lotsched.plan.wording import counted, figure, listed, percent
from lotsched.schedule import Account, account_for
from lotsched.schedule.curve import Floats
from lotsched.schedule.pauses import Pauses
from lotsched.solvers.batch.bounds.obstacles import load_in_words, machine_place
from lotsched.solvers.batch.bounds.plan_data import PlanData, Span, StopCheck, StoppedError, hours_within
from lotsched.solvers.batch.bounds.workload import Workload

_MOST_FINDINGS = 5


def likely_causes(
    plan: BatchPlan, schedule: Schedule, account: Account | None = None, should_stop: StopCheck | None = None
) -> list[Finding]:
    """The machines or resources that are full up to a missed date; or the components awaited; or the tightest machine.

    `account` is the schedule's, if the caller has it. If stopped, it returns nothing.
    """
    data, account = PlanData(plan, should_stop), account or account_for(plan, schedule)
    if missed := _missed_dates(data, account):
        with suppress(StoppedError):
            for causes in (
                _full_machines(data, schedule, missed),
                _full_resources(data, account, missed),
                _awaited_components(data, account, missed),
                _tightest_machines(data, missed),
            ):
                if findings := list(islice(causes, _MOST_FINDINGS)):
                    return findings
    return []


def _missed_dates(data: PlanData, account: Account) -> dict[str, float]:
    """The first date that each product misses. Its components share that date."""
    missed: dict[str, float] = {}
    for order, delivery in zip(account.orders, account.deliveries, strict=True):
        if delivery.is_short and data.items[order.product].late_cost is None:
            missed[order.product] = min(max(order.due, 0.0), missed.get(order.product, data.horizon))
    for finding in account.findings:
        place = finding.place
        if finding.severity == "error" and place and place.table == "products" and place.row is not None:
            missed.setdefault(data.plan.products[place.row].name, finding.hour or 0.0)
    for name in data.names:
        for use in data.components[name] if name in missed else ():
            missed[use.component] = min(missed[name], missed.get(use.component, data.horizon))
    return missed


def _full_machines(data: PlanData, schedule: Schedule, missed: dict[str, float]) -> Iterator[Finding]:
    runs_on = defaultdict(list)
    for run in schedule.runs:
        runs_on[run.machine].append(run)
    for machine, names in data.made_on.items():
        data.checkpoint()
        late = [name for name in names if name in missed]
        if not late:
            continue
        hours, runs = np.unique([missed[name] for name in late]), runs_on[machine]
        pauses = Pauses(data.shop.pauses_of(machine))
        setups = _worked(pauses, [(run.setup_start, run.start) for run in runs], hours)
        running = _worked(pauses, [(run.start, run.end) for run in runs], hours)
        taken = _worked(pauses, [*data.blocked(machine), *((run.setup_start, run.end) for run in runs)], hours)
        shares = taken / np.maximum(pauses.net(hours), 1e-9)
        worst = int(shares.argmax())
        if shares[worst] >= data.params.workload.bottleneck_load:
            hour = float(hours[worst])
            count = sum(run.setup_start < min(run.start, hour) for run in runs)
            message = (
                f"{machine} is the likely bottleneck for {listed(late, most=3)}: up to {data.plan.when(hour)} it is "
                f"{percent(shares[worst])} full, with {figure(running[worst])} h of runs and {figure(setups[worst])} h "
                f"in {counted(count, 'setup')}. Add hours there, shorten setups, or move an order later."
            )
            yield Finding("warning", message, machine_place(data, machine), hour)


def _worked(pauses: Pauses, spans: list[Span], hours: Floats) -> Floats:
    """How much of the time before each moment the spans cover, pauses aside."""
    return hours_within(pauses.net(spans).tolist(), pauses.net(hours))


def _full_resources(data: PlanData, account: Account, missed: dict[str, float]) -> Iterator[Finding]:
    waiting: dict[str, dict[str, float]] = defaultdict(dict)
    for name, hour in missed.items() if account.resources else ():
        data.checkpoint()
        for need in (need for machine in data.recipes[name] for need in data.shop.needs_of(name, machine)):
            waiting[need.resource][name] = hour
    for name, late in waiting.items():
        data.checkpoint()
        resource, held, hours = data.shop.resources[name], account.resources[name].holdings, np.unique([*late.values()])
        starts, capacities = np.array(resource.steps).T
        available = np.clip(hours[:, None] - starts, 0, np.diff(starts, append=np.inf)) @ capacities
        used = np.clip(hours[:, None] - held.start, 0, held.end - held.start) @ held.quantity
        shares = used / np.maximum(available, 1e-9)
        if shares[worst := int(shares.argmax())] >= data.params.workload.bottleneck_load:
            hour = float(hours[worst])
            message = (
                f"{name} is the likely bottleneck for {listed([*late], most=3)}: up to {data.plan.when(hour)}, "
                f"{percent(shares[worst])} of its capacity is in use. Raise the capacity, or move an order later."
            )
            yield Finding("warning", message, Place("resources", resource.row, "capacity"), hour)


def _awaited_components(data: PlanData, account: Account, missed: dict[str, float]) -> Iterator[Finding]:
    for name, hour in missed.items():
        data.checkpoint()
        users = [use.product for use in data.users[name] if use.product in missed]
        usable, item = account.stocks[name].usable, data.items[name]
        # Work in progress is always used up, and so is whatever is bought just as it is needed.
        is_early = usable.hours < (np.inf if item.buy_from is None else item.buy_from)
        lowest = usable.after[is_early & (usable.hours <= hour)].min(initial=np.inf)
        if users and name == item.product and lowest <= account.stocks[name].tolerance:
            remedy = "get it sooner" if item.is_bought else "shorten its lead or transport time"
            message = (
                f"{listed(users, most=3)} may be waiting for {name}, which opens with {figure(item.opening_stock)} and "
                f"is used up before {data.plan.when(hour)}. Open with more, or {remedy}."
            )
            yield Finding("warning", message, Place("products", item.row, "opening_stock"), hour)


def _tightest_machines(data: PlanData, missed: dict[str, float]) -> Iterator[Finding]:
    loads = [load for load in Workload(data).loads(by_share=True) if any(name in missed for name in load.by_product)]
    if tightest := max(loads, key=lambda load: load.needed / max(load.available, 1e-9), default=None):
        message = (
            f"The tightest spot is {listed(tightest.machines)} up to {data.plan.when(tightest.hour)}: "
            f"{load_in_words(data, tightest)}. Lot limits, downtime or pinned runs may leave too little of that. "
            "Solve for longer, or move an order."
        )
        yield Finding("warning", message, machine_place(data, tightest.machines[0]), tightest.hour)

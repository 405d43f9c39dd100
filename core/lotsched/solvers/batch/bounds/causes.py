"""Where the trouble probably lies, when a schedule is late and nothing proves that it must be."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from lotsched.plan import BatchPlan, Finding, Place, Schedule
from lotsched.plan.wording import counted, figure, listed, percent
from lotsched.schedule import Account, account_for
from lotsched.solvers.batch.bounds.facts import Facts, hours_within, merged
from lotsched.solvers.batch.bounds.obstacles import demand_on, machine_place
from lotsched.solvers.batch.bounds.workload import Workload

_FULL = 0.85
_MOST_FINDINGS = 5


def likely_causes(plan: BatchPlan, schedule: Schedule) -> list[Finding]:
    """The machines that are full up to a missed date; or else the components waited for; or the tightest machine."""
    facts, account = Facts(plan), account_for(plan, schedule)
    missed = _missed_dates(facts, account)
    if not missed:
        return []
    findings = [*_full_machines(facts, schedule, missed)] or [*_awaited_components(facts, account, missed)]
    if not findings:
        pressures = [p for p in Workload(facts).pressures(by_share=True) if missed.keys() & p.shares]
        if tightest := max(pressures, key=lambda p: p.needed / max(p.available, 1e-9), default=None):
            message = (
                f"The tightest spot is {listed(tightest.machines)} up to {plan.when(tightest.hour)}: "
                f"{demand_on(facts, tightest)}. Lot limits, downtime or pinned runs may leave too little of that. "
                "Solve for longer, or move an order."
            )
            findings = [Finding("warning", message, machine_place(facts, tightest.machines[0]), tightest.hour)]
    return findings[:_MOST_FINDINGS]


def _missed_dates(facts: Facts, account: Account) -> dict[str, float]:
    """The first date that each product misses. Its components share that date."""
    missed: dict[str, float] = {}
    for order, delivery in zip(facts.shop.orders, account.deliveries, strict=True):
        if not delivery.on_time and facts.items[order.product].late_cost is None:
            missed[order.product] = min(order.due, missed.get(order.product, facts.horizon))
    for finding in account.findings:
        place = finding.place
        if finding.severity == "error" and place and place.table == "products" and place.row is not None:
            missed.setdefault(facts.plan.products[place.row].name, finding.hour or 0.0)
    for name in facts.names:
        for use in facts.parts[name] if name in missed else ():
            missed[use.component] = min(missed[name], missed.get(use.component, facts.horizon))
    return missed


def _full_machines(facts: Facts, schedule: Schedule, missed: dict[str, float]) -> Iterator[Finding]:
    runs_on = defaultdict(list)
    for run in schedule.runs:
        runs_on[run.machine].append(run)
    for machine, names in facts.made_on.items():
        late = [name for name in names if name in missed]
        if not late:
            continue
        hours, runs = np.unique([missed[name] for name in late]), runs_on[machine]
        setups = hours_within(((run.setup_start, run.start) for run in runs), hours)
        running = hours_within(((run.start, run.end) for run in runs), hours)
        taken = hours_within(merged([*facts.closed(machine), *((run.setup_start, run.end) for run in runs)]), hours)
        shares = taken / np.maximum(hours, 1e-9)
        worst = int(shares.argmax())
        if shares[worst] >= _FULL:
            hour = float(hours[worst])
            count = sum(run.setup_start < min(run.start, hour) for run in runs)
            message = (
                f"{machine} is the likely bottleneck for {listed(late, most=3)}: up to {facts.plan.when(hour)} it is "
                f"{percent(shares[worst])} full, with {figure(running[worst])} h of runs and {figure(setups[worst])} h "
                f"in {counted(count, 'setup')}. Add hours there, shorten setups, or move an order later."
            )
            yield Finding("warning", message, machine_place(facts, machine), hour)


def _awaited_components(facts: Facts, account: Account, missed: dict[str, float]) -> Iterator[Finding]:
    for name, hour in missed.items():
        users = [use.product for use in facts.users[name] if use.product in missed]
        usable, item = account.stocks[name].usable, facts.items[name]
        lowest = usable.after[usable.hours <= hour].min(initial=item.opening_stock)
        if users and lowest <= account.stocks[name].tolerance:
            message = (
                f"{listed(users, most=3)} may be waiting for {name}, which opens with {figure(item.opening_stock)} and "
                f"is used up before {facts.plan.when(hour)}. Open with more, or shorten its lead or transport time."
            )
            yield Finding("warning", message, Place("products", item.row, "opening_stock"), hour)

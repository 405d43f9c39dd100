"""The one audit: stock, cost and findings from runs alone, whoever made them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple
from weakref import WeakValueDictionary

import numpy as np

from lotsched.plan import Finding, Place, Plan, Run, Schedule, Shop, WheelPlan, refusal
from lotsched.plan.shared_rows import Order
from lotsched.plan.shop import shop_of
from lotsched.plan.wording import counted, figure
from lotsched.schedule.buying import Purchase, purchases_of, receipt_findings
from lotsched.schedule.curve import Curve, Flow
from lotsched.schedule.curves import total_of
from lotsched.schedule.flows import Flows, flows_of
from lotsched.schedule.machine_rules import MachineAudit, MachineUse
from lotsched.schedule.orders import Delivery, deliveries_of, draw_shortage, lateness_of, order_findings
from lotsched.schedule.ranking import Rank
from lotsched.schedule.resource import ResourceUse, resource_findings, resource_use_of
from lotsched.schedule.run_columns import RunColumns
from lotsched.schedule.run_times import RunTimes
from lotsched.schedule.shared_resources import SharedUse, shared_findings, shared_uses
from lotsched.schedule.shelf_life import (
    Expiry,
    expiries_of,
    expiry_findings,
    overage_findings,
    overaged_lots,
    write_off_findings,
)
from lotsched.schedule.stock import Stock, closing_shortfall, cycle_gain, shortage_of, stock_findings, stocks_of
from lotsched.schedule.stores import StoreUse, store_findings, store_uses
from lotsched.schedule.surplus import needless_cuts, surplus_findings

_MOST_STRAY_RUNS = 20
_MOST_FINDINGS_A_RULE = 20


class Costs(NamedTuple):
    setup: float
    running: float
    holding: float
    late: float


@dataclass(frozen=True)
class Account:
    """All that follows from a schedule over its `span`: the horizon, or one cycle of a repeating wheel.

    `orders` are the plan's orders that fall due within the horizon. `deliveries` lines up with them, and
    `late_orders` are positions in both. `stocks` has each item, so each step of a product. `surplus` gives, for each
    item of a batch plan that has any, how much its last run makes needlessly. `resource` is a parallel plan's, and
    `resources` are a batch plan's. A finding's place in "runs" is a position in the schedule's runs.
    """

    span: float
    costs: Costs
    findings: tuple[Finding, ...]
    stocks: Mapping[str, Stock]
    stock_value: Curve
    machines: Mapping[str, MachineUse]
    orders: tuple[Order, ...]
    deliveries: tuple[Delivery, ...]
    late_orders: tuple[int, ...]
    resource: ResourceUse | None
    rank: Rank
    surplus: Mapping[str, float]
    times: RunTimes
    purchases: tuple[Purchase, ...]
    resources: Mapping[str, SharedUse]
    stores: Mapping[str, StoreUse]
    expiries: tuple[Expiry, ...]
    source: tuple[Plan, Schedule] = field(repr=False, compare=False)

    @property
    def cost(self) -> float:
        return sum(self.costs)

    @property
    def keeps_rules(self) -> bool:
        return all(finding.severity != "error" for finding in self.findings)

    @property
    def peak_stock_value(self) -> float:
        return float(self.stock_value.after.max())

    @property
    def on_time_share(self) -> float | None:
        """The share of the orders that are complete when due."""
        return 1 - len(self.late_orders) / len(self.deliveries) if self.deliveries else None


# A solver audits its best schedule, and its result is then judged. That takes the account that is still held.
_in_use: WeakValueDictionary[tuple[int, int], Account] = WeakValueDictionary()


def account_for(plan: Plan, schedule: Schedule) -> Account:
    """Audits a schedule. Its runs may be in any order, and may break any rule."""
    if schedule.cycle_hours or schedule.opening_stock or not isinstance(schedule.runs, tuple):
        return _worked_out(plan, schedule)
    if (account := _in_use.get(key := (id(plan), id(schedule.runs)))) is None:
        account = _in_use[key] = _worked_out(plan, schedule)
    return account


def _worked_out(plan: Plan, schedule: Schedule) -> Account:
    shop = shop_of(plan)
    span = shop.horizon or schedule.cycle_hours
    if not span:
        raise refusal(
            "The schedule of a repeating wheel needs its cycle. Solve again.", Place("schedule", None, "cycle_hours")
        )
    runs, findings = _known_runs(shop, schedule)
    violations = len(schedule.runs) - len(runs.row)
    begun = {row: run for row, run in enumerate(schedule.runs) if run.has_begun}
    runs = _as_reported(runs, begun)
    machines, campaigns = {}, np.zeros(len(schedule.runs))
    setup_hours, previous = np.zeros(len(schedule.runs)), np.full(len(schedule.runs), -1)
    for name, own in zip(shop.machines, runs.split_by(runs.machine, len(shop.machines)), strict=True):
        machine = MachineAudit(shop, name, own, span, begun)
        machines[name], campaigns[own.row] = machine.use, machine.campaigns
        setup_hours[own.row], previous[own.row[1:]] = machine.setup_hours, own.row[:-1]
        violations += machine.violations
        findings += machine.findings
    times = RunTimes(shop, runs, setup_hours, previous)
    receipts = shop.arrivals_with(begun.values())
    flows = flows_of(shop, times, span, receipts)
    given = (
        {name: item.opening_stock for name, item in shop.items.items()}
        if shop.starts_from_stock
        else schedule.opening_stock
    )
    stocks = stocks_of(shop, flows, span, given or {})
    deliveries = deliveries_of(shop, flows, stocks, span)
    late_orders = tuple(row for row, delivery in enumerate(deliveries) if delivery.late_quantity)
    findings += order_findings(shop, deliveries, late_orders)
    findings += receipt_findings(shop)
    late = {shop.due_orders[row].product for row in late_orders if deliveries[row].is_short}
    for name, item in shop.items.items():
        stock = stocks[name]
        if name in late:
            shortage = draw_shortage(flows[name], stock, [deliveries[row] for row in shop.order_rows[name]], span)
        else:
            shortage = shortage_of(item, stock, span)
        violations += bool(shortage) + bool(cycle_gain(shop, stock))
        findings += stock_findings(shop, item, stock, span, shortage)
    cuts = needless_cuts(shop, schedule.runs, runs, campaigns, stocks) if plan.IS_RANKED else {}
    findings += surplus_findings(shop, schedule.runs, cuts)
    resource = None
    if plan.SHARES_LOAD:
        resource = resource_use_of(shop, runs)
        overuses = list(resource_findings(shop, resource))
        violations += len(overuses)
        findings += overuses[:_MOST_FINDINGS_A_RULE]
    resources, stores = shared_uses(shop, times, span), store_uses(shop, stocks, span, receipts)
    expiries = expiries_of(shop, times, flows, span)
    overaged = overaged_lots(shop.dated_lots_with(begun.values()), flows)
    findings += write_off_findings(shop)
    for count, described in (
        (sum(len(use.overuses) for use in resources.values()), shared_findings(shop, times, resources)),
        (sum(len(use.overflows) for use in stores.values()), store_findings(shop, stores, stocks)),
        (len(expiries), expiry_findings(shop, expiries)),
        (len(overaged), overage_findings(shop, overaged)),
    ):
        violations += count
        findings += _first_few(described, count)
    stock_value = _stock_value(shop, flows, stocks, span)
    if isinstance(plan, WheelPlan):
        breaches = list(_wheel_findings(plan, span, stock_value))
        violations += len(breaches)
        findings += breaches
    costs = Costs(
        sum(use.setup_cost for use in machines.values()),
        sum(use.running_cost for use in machines.values()),
        sum(stock.holding_cost for stock in stocks.values()),
        sum(stock.late_cost for stock in stocks.values()),
    )
    rank = Rank(
        violations,
        lateness_of(shop, deliveries, late_orders, span),
        sum(closing_shortfall(shop, item, stocks[name]) for name, item in shop.items.items()),
        sum(costs),
        sum(use.setup_hours for use in machines.values()),
    )
    return Account(
        span=span,
        costs=costs,
        findings=tuple(findings),
        stocks=stocks,
        stock_value=stock_value,
        machines=machines,
        orders=shop.due_orders,
        deliveries=tuple(deliveries),
        late_orders=late_orders,
        resource=resource,
        rank=rank,
        surplus={shop.as_item_run(schedule.runs[row]).product: cut for row, cut in cuts.items()},
        times=times,
        purchases=purchases_of(shop, {name: own.bought for name, own in flows.items() if own.bought}),
        resources=resources,
        stores=stores,
        expiries=expiries,
        source=(plan, schedule),
    )


def _first_few(findings: Iterator[Finding], count: int) -> list[Finding]:
    few = list(islice(findings, _MOST_FINDINGS_A_RULE))
    if rest := count - len(few):
        few[-1] = replace(few[-1], message=f"{few[-1].message} This rule is broken {counted(rest, 'more time')}.")
    return few


def _known_runs(shop: Shop, schedule: Schedule) -> tuple[RunColumns, list[Finding]]:
    """The runs that have a recipe and finite numbers, and findings for the others."""
    runs = RunColumns.of(schedule.runs, shop)
    machine_rows = {name: row for row, name in enumerate(shop.machines)}
    width = len(machine_rows) + 1
    possible = [shop.items[product].index * width + machine_rows[machine] for product, machine in shop.recipes]
    routed = np.isin(runs.product * width + runs.machine, possible)
    known = routed & np.isfinite(runs.setup_start + runs.start + runs.end + runs.quantity + runs.load)
    findings = []
    for index in np.flatnonzero(~known)[:_MOST_STRAY_RUNS]:
        row = int(runs.row[index])
        run = shop.as_item_run(schedule.runs[row])
        problem = "has a time or quantity that is no number" if routed[index] else "cannot be made there"
        message = f"{run.product} on {run.machine} {problem}. Correct or delete the run, or solve again."
        findings.append(Finding("error", message, Place("runs", row, "machine")))
    return runs.take(known), findings


def _as_reported(runs: RunColumns, begun: Mapping[int, Run]) -> RunColumns:
    """A finished run counts at what it made. One that made nothing did not take place."""
    if not (finished := {row: run.counted_quantity for row, run in begun.items() if run.finished}):
        return runs
    quantities = np.array([finished.get(*pair) for pair in zip(runs.row.tolist(), runs.quantity.tolist(), strict=True)])
    return runs._replace(quantity=quantities).take((quantities > 0) | ~np.isin(runs.row, list(finished)))


def _stock_value(shop: Shop, flows: Mapping[str, Flows], stocks: Mapping[str, Stock], span: float) -> Curve:
    values: list[Flow] = []
    opening = 0.0
    for name, item in shop.items.items():
        if item.unit_value:
            own = flows[name]
            values += [flow.times(item.unit_value) for flow in (own.made, *own.received, *own.needed)]
            opening += item.unit_value * stocks[name].opening
    return total_of(values, 0.0, span).raised(opening)


def _wheel_findings(plan: WheelPlan, span: float, stock_value: Curve) -> Iterator[Finding]:
    settings = plan.settings
    peak = int(stock_value.after.argmax())
    if settings.max_stock_value and stock_value.after[peak] > settings.max_stock_value * (1 + 1e-6):
        hour = float(stock_value.hours[peak])
        message = (
            f"Stock is worth {figure(stock_value.after[peak])} at {plan.when(hour)}, over the cap of "
            f"{figure(settings.max_stock_value)}. Make smaller lots, or raise the cap."
        )
        yield Finding("error", message, Place("settings", None, "max_stock_value"), hour)
    if settings.horizon_hours is not None:
        return
    if isinstance(settings.cycle, float) and abs(span - settings.cycle) > 1e-9 * span:
        message = f"The cycle is {figure(span)} h, not the {figure(settings.cycle)} h asked for. Solve again."
        yield Finding("error", message, Place("settings", None, "cycle"))
    if settings.max_cycle_hours and span > settings.max_cycle_hours * (1 + 1e-6):
        message = f"The cycle is {figure(span)} h, over the cap of {figure(settings.max_cycle_hours)} h. Raise the cap."
        yield Finding("error", message, Place("settings", None, "max_cycle_hours"))

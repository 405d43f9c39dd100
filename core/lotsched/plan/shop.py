"""A plan seen the same way whatever its kind: who makes what, how fast, after which setup, for which need."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from graphlib import TopologicalSorter
from itertools import pairwise
from weakref import WeakValueDictionary

from lotsched.plan.batch import BatchMachine, BatchPlan, Component, Downtime
from lotsched.plan.calendar import Roster
from lotsched.plan.intervals import merged
from lotsched.plan.items import Item, ItemNames, Recipe, items_of, recipes_of, steps_of
from lotsched.plan.kinds import Plan
from lotsched.plan.parallel import ParallelPlan, ResourceStep
from lotsched.plan.resources import Resource, ResourceNeed, Store, needs_by_scope, resources_of, stores_of
from lotsched.plan.runs import HOUR_TOLERANCE, Run
from lotsched.plan.setups import ChangeoverRows, ProductKeys, Setup
from lotsched.plan.shared_rows import Order
from lotsched.plan.stock_ages import DatedLot
from lotsched.plan.supplies import Arrival, Supplies
from lotsched.plan.under_way import RunUnderWay, share_resources
from lotsched.plan.working_time import Edge, Span

__all__ = ["Arrival", "Item", "Recipe", "Resource", "ResourceNeed", "Shop", "Store", "shop_of"]


class Shop:
    """All names here are those of items. Only runs name a product and a step: see `as_item_run`."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.horizon = plan.settings.horizon_hours
        self.starts_from_stock = plan.starts_from_stock
        self.machines = [machine.name for machine in plan.machines]
        self.steps = steps_of(plan)
        self.items = items_of(plan, self.steps)
        self._item_names: ItemNames = {(item.product, item.step): name for name, item in self.items.items()}
        self.has_opening_stock = any(item.opening_stock for item in self.items.values())
        self.products = list(self.items)
        self.recipes = recipes_of(plan, self._item_names)
        listed = plan.orders
        last_due = (self.horizon or math.inf) + HOUR_TOLERANCE
        # An order due after the horizon is left out. `due_rows` says where each of the others is in the plan.
        self.due_rows = [row for row, order in enumerate(listed) if order.due <= last_due]
        self.later_rows = [row for row, order in enumerate(listed) if order.due > last_due]
        self.due_orders: tuple[Order, ...] = tuple(listed[row] for row in self.due_rows) if self.later_rows else listed
        batch = plan if isinstance(plan, BatchPlan) else None
        self.components: tuple[Component, ...] = self._components(batch) if batch else ()
        arrivals = [
            Arrival(self.item_name(receipt.product, receipt.step), max(0.0, float(receipt.due)), receipt.quantity, row)
            for row, receipt in enumerate(batch.receipts if batch else ())
        ]
        self.receipts = tuple(arrival for arrival in arrivals if arrival.hour <= last_due)
        self.later_receipt_rows = [arrival.row for arrival in arrivals if arrival.hour > last_due]
        self._rows_of_runs = {row for row, own in enumerate(batch.receipts if batch else ()) if own.run is not None}
        self._supplies = Supplies(batch, dict(self.items), arrivals) if batch else None
        self.written_off = self._supplies.written_off if self._supplies else {}
        for name, quantity in self.written_off.items():
            self.items[name] = replace(self.items[name], opening_stock=self.items[name].opening_stock - quantity)
        self.resources: dict[str, Resource] = resources_of(batch) if batch else {}
        self._needs = needs_by_scope(batch) if batch else {}
        self.stores: dict[str, Store] = stores_of(batch, self.items.values()) if batch else {}
        self.downtime: tuple[Downtime, ...] = batch.downtime if batch else ()
        self.stock_count_hours = batch.settings.stock_count_hours if batch else None
        self.keeps_setup = {machine.name for machine in batch.machines if machine.keeps_setup} if batch else set()
        self.set_up_for = {machine.name: self._first_item(machine) for machine in batch.machines} if batch else {}
        set_up = [machine for machine in batch.machines if machine.set_up_for] if batch else []
        self.setup_left = {m.name: m.setup_left_hours for m in set_up if m.setup_left_hours is not None}
        self._campaigns = {m.name: m.campaign_made for m in set_up if m.keeps_setup}
        self._has_tools = {machine.name for machine in set_up if machine.tools_mounted}
        # What is still owed at the horizon is charged for so many hours more. The last stock count charges it already.
        usual = batch.settings.horizon_hours if batch and not self.stock_count_hours else 0.0
        stated = getattr(plan.settings, "unmet_hours", None)
        self.unmet_hours: float = usual if stated is None else stated
        self.setup_cost_per_hour = plan.setup_cost_per_hour
        self.frozen_until = min(batch.settings.frozen_until or 0.0, batch.settings.horizon_hours) if batch else 0.0
        parallel = plan if isinstance(plan, ParallelPlan) else None
        self.resource_steps: tuple[ResourceStep, ...] = parallel.resource_steps if parallel else ()
        self.resource_uses = [machine.resource_use for machine in parallel.machines] if parallel else []
        self._setups: dict[tuple[str, str | None, str], Setup] = {}
        self.changeovers = ChangeoverRows(plan.changeovers)

    def _components(self, plan: BatchPlan) -> tuple[Component, ...]:
        """The plan's rows in their order, and then what each later step draws from the step before."""
        if not self.steps:
            return plan.components
        chains = {product: [self._item_names[product, step] for step in own] for product, own in self.steps.items()}
        stated = (
            use.model_copy(update={"product": chains[use.product][0]}) if use.product in chains else use
            for use in plan.components
        )
        links = (
            Component.model_construct(product=after, component=before, quantity=1.0)
            for chain in chains.values()
            for before, after in pairwise(chain)
        )
        return (*stated, *links)

    def _first_item(self, machine: BatchMachine) -> str | None:
        """With no step given, it is the product's last if the machine runs that, or else the first one listed there."""
        product = machine.set_up_for
        if product is None or product not in self.steps:
            return product
        if machine.set_up_for_step is not None or (product, machine.name) in self.recipes:
            return self.item_name(product, machine.set_up_for_step)
        own = (item for item, on in self.recipes if on == machine.name and self.items[item].product == product)
        return next(own, product)

    def item_name(self, product: str, step: int | None) -> str:
        """No step means the finished product. An unknown step gives a name that is not in `items`."""
        if step is None:
            return product
        if (name := self._item_names.get((product, step))) is None:
            name = f"{product} (step {step})"
            while name in self.items:
                name += "*"
        return name

    def as_item_run(self, run: Run) -> Run:
        """The run with its item's name for a product, and no step."""
        return run if run.step is None else run._replace(product=self.item_name(run.product, run.step), step=None)

    def as_plan_run(self, run: Run) -> Run:
        """The reverse of `as_item_run`."""
        item = self.items.get(run.product)
        if item is None or item.step is None or run.step is not None:
            return run
        return run._replace(product=item.product, step=item.step)

    @cached_property
    def order_rows(self) -> dict[str, list[int]]:
        """Positions in `due_orders` by product, for those that have any."""
        rows = defaultdict(list)
        for row, order in enumerate(self.due_orders):
            rows[order.product].append(row)
        return dict(rows)

    @cached_property
    def users_first(self) -> list[str]:
        """The items, stage by stage from the finished ones to the first components."""
        users: dict[str, list[str]] = {name: [] for name in self.items}
        for use in self.components:
            users[use.component].append(use.product)
        return list(TopologicalSorter(users).static_order())

    @cached_property
    def _downtime_by_machine(self) -> dict[str, list[Span]]:
        spans = defaultdict(list)
        for stop in self.downtime:
            if not stop.pauses:
                spans[stop.machine].append((stop.start, stop.end))
        return {machine: merged(own) for machine, own in spans.items()}

    @cached_property
    def _pauses_by_machine(self) -> dict[str, list[Span]]:
        spans = defaultdict(list)
        for stop in self.downtime:
            if stop.pauses:
                spans[stop.machine].append((stop.start, stop.end))
        plan, clock = self.plan, self.plan.clock
        if isinstance(plan, BatchPlan) and clock and clock.calendar.has_machine_shifts:
            time_off: dict[Roster, list[Span]] = {}
            for machine in plan.machines:
                if (roster := clock.calendar.shifts_of(machine.name, machine.shift_pattern)) not in time_off:
                    time_off[roster] = clock.time_off(roster, plan.settings.horizon_hours)
                spans[machine.name] += time_off[roster]
        return {machine: merged(own) for machine, own in spans.items()}

    @cached_property
    def plant_breaks(self) -> list[float]:
        """The hours within the horizon at which the plan's clock stands still, in order."""
        return self.plan.clock.breaks(self.horizon) if self.plan.clock and self.horizon else []

    @cached_property
    def _drawn(self) -> set[str]:
        return {use.component for use in self.components}

    @cached_property
    def kept_runs(self) -> tuple[Run, ...]:
        """The saved runs that a solve returns as they are here. Those under way are fitted to the plan."""
        saved = self.plan.schedule if self.plan.CAN_PIN else None
        runs: list[Run | None] = [run for run in saved.runs if self.keeps(run)] if saved else []
        under_way = {row: own for row, run in enumerate(runs) if run and (own := self._under_way(run))}
        share_resources(list(under_way.values()), self.resources)
        for row, own in under_way.items():
            runs[row] = own.fitted()
        return tuple(run for run in runs if run)

    def _under_way(self, run: Run) -> RunUnderWay | None:
        key = self.as_item_run(run).product, run.machine
        if not run.is_carried_over or run.is_reported or key not in self.recipes:
            return None
        own = RunUnderWay.of(run, self.recipes[key], self.needs_of(*key), self.pauses_of(run.machine))
        own.stop_at(min([self.horizon or math.inf, *(start for start, _ in self.downtime_of(run.machine))]))
        if not own.recipe.can_pause:
            own.stop_at_first_break(self.plant_breaks)
        return own

    def arrivals_with(self, runs: Iterable[Run]) -> list[Arrival]:
        """The receipts as they come beside these runs, and what finished runs made extra."""
        return self._supplies.arrivals(self._begun(runs)) if self._supplies else []

    @cached_property
    def arrivals(self) -> list[Arrival]:
        """Those of any schedule that a solve returns."""
        return self.arrivals_with(self.kept_runs)

    def is_made_before(self, arrival: Arrival) -> bool:
        """Whether it is a lot from before the plan that is unfinished or travelling, and so takes room in its store."""
        return arrival.hour > 0 and arrival.row in self._rows_of_runs

    def dated_lots_with(self, runs: Iterable[Run]) -> list[DatedLot]:
        """What was made before the plan starts, and expires within it."""
        return self._supplies.dated_lots(self._begun(runs)) if self._supplies else []

    @cached_property
    def dated_lots(self) -> list[DatedLot]:
        """Those of any schedule that a solve returns."""
        return self.dated_lots_with(self.kept_runs)

    def _begun(self, runs: Iterable[Run]) -> Iterator[Run]:
        return (self.as_item_run(run) for run in runs if run.has_begun)

    def campaign_before(self, machine: str, item: str) -> float:
        """What counts toward the minimum lot of a machine's first run."""
        return self._campaigns.get(machine, 0.0) if item == self.set_up_for.get(machine) else 0.0

    def mounted_at_start(self, machine: str) -> tuple[ResourceNeed, ...]:
        """The needs whose tools are on a machine as the plan starts."""
        item = self.set_up_for[machine] if machine in self._has_tools else None
        if item is None or (item, machine) not in self.recipes:
            return ()
        return tuple(need for need in self.needs_of(item, machine) if need.during == "mounted")

    def keeps(self, run: Run) -> bool:
        """Whether a run is pinned, frozen or has begun, so that a solve must leave it as it is."""
        return run.pinned or run.has_begun or self.is_frozen(run)

    def is_frozen(self, run: Run) -> bool:
        return self.frozen_until > 0 and run.setup_start < self.frozen_until - HOUR_TOLERANCE

    def downtime_of(self, machine: str) -> list[Span]:
        """The downtime that no setup or run may touch, in order and with overlaps merged."""
        return self._downtime_by_machine.get(machine, [])

    def pauses_of(self, machine: str) -> list[Span]:
        """What only suspends a setup or a run, the machine's own time off included; in order, and merged."""
        return self._pauses_by_machine.get(machine, [])

    def needs_of(self, item: str, machine: str) -> tuple[ResourceNeed, ...]:
        """Every resource need that fits a run, in the order of the plan's rows."""
        if not self._needs:
            return ()
        scopes = {(on, key) for on in (machine, None) for key in (*self.keys_of(item), None)}
        return tuple(sorted((need for scope in scopes for need in self._needs.get(scope, ())), key=lambda n: n.row))

    def keys_of(self, item: str) -> ProductKeys:
        """The names by which a changeover or a resource need can mean an item."""
        return self.items[item].product, self.items[item].family

    def clock_hours_after(self, hour: float, clock_hours: float, edge: Edge = "end") -> float:
        """The working hour at which so many clock hours have passed since `hour`. Negative hours go back."""
        clock = self.plan.clock
        return clock.hour_after(hour, clock_hours, edge) if clock else hour + clock_hours

    def expires_at(self, item: str, end: float) -> float:
        """The last hour at which a lot whose run ends at `end` may be used. Infinite with no shelf life.

        A component that expires in time off must be drawn a minute before it: the hour at which time off begins is
        also the hour at which the next shift starts.
        """
        if (life := self.items[item].max_wait_hours) is None:
            return math.inf
        expiry, clock = self.clock_hours_after(end, life), self.plan.clock
        if clock and item in self._drawn and expiry < (self.horizon or math.inf):
            return clock.last_start_within(end, life)
        return expiry

    def order_by(self, item: str, needed: float) -> float:
        """The last hour at which a bought item can be ordered. Between two shifts, it means the end of the first."""
        edge = self.plan.edge_of_need(item)
        return self.clock_hours_after(needed, -(self.items[item].buy_hours or 0.0), edge)

    def setup(self, machine: str, before: str | None, after: str) -> Setup:
        """The setup for `after` on a machine that last ran `before`, or nothing yet. The most specific row wins."""
        if (known := self._setups.get((machine, before, after))) is None:
            known = self._setups[machine, before, after] = self._look_up_setup(machine, before, after)
        return known

    def setup_after(self, machine: str, before: str | None, after: str) -> Setup:
        """The setup after a run of `before`, or with None for a machine's first run in the plan.

        A setup that began before the plan has been paid for, and is completed before any other.
        """
        if before is not None:
            return self.setup(machine, before, after)
        first, left = self.set_up_for.get(machine), self.setup_left.get(machine)
        if left is not None and first == after:
            return Setup(left, 0.0)
        hours, cost = self.setup(machine, first, after)
        return Setup(hours + (left or 0.0), cost)

    def _look_up_setup(self, machine: str, before: str | None, after: str) -> Setup:
        if before == after and machine in self.keeps_setup:
            return Setup(0.0, 0.0)
        recipe = self.recipes[after, machine]
        if before is None:
            return recipe.setup
        stated = self.changeovers.find(machine, self.keys_of(before), self.keys_of(after), recipe.stated_setup)
        return stated.charged(self.setup_cost_per_hour)


_in_use: WeakValueDictionary[int, Shop] = WeakValueDictionary()


def shop_of(plan: Plan) -> Shop:
    """The same shop for as long as anyone holds it, which spares an edit from building it again."""
    if (shop := _in_use.get(id(plan))) is None:
        shop = _in_use[id(plan)] = Shop(plan)
    return shop

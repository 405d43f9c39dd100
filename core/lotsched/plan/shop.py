"""A plan seen the same way whatever its kind: who makes what, how fast, after which setup, for which need."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter
from weakref import WeakValueDictionary

from lotsched.plan.batch import BatchPlan, Component, Downtime
from lotsched.plan.intervals import merged
from lotsched.plan.kinds import Plan
from lotsched.plan.parallel import ParallelPlan, ResourceStep
from lotsched.plan.phases import Phase, phases_of
from lotsched.plan.runs import HOUR_TOLERANCE, Run
from lotsched.plan.setups import ChangeoverRows, Setup
from lotsched.plan.shared_rows import Order
from lotsched.plan.wheel import WheelPlan


@dataclass(frozen=True)
class Recipe:
    """How one machine makes one product. No largest lot is infinity, and no multiple is 0."""

    rate: float
    setup: Setup
    running_cost: float
    min_lot: float
    max_lot: float
    lot_multiple: float


@dataclass(frozen=True)
class Item:
    """A product, with the fields that its kind of plan lacks at their defaults."""

    name: str
    row: int
    family: str | None
    holding_cost: float
    late_cost: float | None
    unit_value: float
    opening_stock: float
    closing_stock: float
    safety_stock: float
    transport_hours: float
    phases: tuple[Phase, ...]


class Shop:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.horizon = plan.settings.horizon_hours
        self.starts_from_stock = plan.starts_from_stock
        self.machines = [machine.name for machine in plan.machines]
        self.items = _items(plan)
        self.has_opening_stock = any(item.opening_stock for item in self.items.values())
        self.products = list(self.items)
        self.recipes = _recipes(plan, self.starts_from_stock)
        listed = plan.orders
        last_due = (self.horizon or math.inf) + HOUR_TOLERANCE
        # An order due after the horizon is left out. `due_rows` says where each of the others is in the plan.
        self.due_rows = [row for row, order in enumerate(listed) if order.due <= last_due]
        self.later_rows = [row for row, order in enumerate(listed) if order.due > last_due]
        self.due_orders: tuple[Order, ...] = tuple(listed[row] for row in self.due_rows) if self.later_rows else listed
        batch = plan if isinstance(plan, BatchPlan) else None
        self.components: tuple[Component, ...] = batch.components if batch else ()
        self.downtime: tuple[Downtime, ...] = batch.downtime if batch else ()
        self.stock_count_hours = batch.settings.stock_count_hours if batch else None
        self.keeps_setup = {machine.name for machine in batch.machines if machine.keeps_setup} if batch else set()
        self.set_up_for = {machine.name: machine.set_up_for for machine in batch.machines} if batch else {}
        # What is still owed at the horizon is charged for so many hours more. The last stock count charges it already.
        self.unmet_hours = batch.settings.horizon_hours if batch and not self.stock_count_hours else 0.0
        self.frozen_until = min(batch.settings.frozen_until or 0.0, batch.settings.horizon_hours) if batch else 0.0
        self.kept_runs = tuple(filter(self.keeps, batch.schedule.runs)) if batch and batch.schedule else ()
        parallel = plan if isinstance(plan, ParallelPlan) else None
        self.resource_steps: tuple[ResourceStep, ...] = parallel.resource_steps if parallel else ()
        self.resource_uses = [machine.resource_use for machine in parallel.machines] if parallel else []
        self._setups: dict[tuple[str, str | None, str], Setup] = {}
        self.changeovers = ChangeoverRows(plan.changeovers)

    @cached_property
    def order_rows(self) -> dict[str, list[int]]:
        """Positions in `due_orders` by product, for those that have any."""
        rows = defaultdict(list)
        for row, order in enumerate(self.due_orders):
            rows[order.product].append(row)
        return dict(rows)

    @cached_property
    def users_first(self) -> list[str]:
        """The products, stage by stage from the finished ones to the first components."""
        users: dict[str, list[str]] = {name: [] for name in self.items}
        for use in self.components:
            users[use.component].append(use.product)
        return list(TopologicalSorter(users).static_order())

    @cached_property
    def _downtime_by_machine(self) -> dict[str, list[tuple[float, float]]]:
        spans = defaultdict(list)
        for stop in self.downtime:
            spans[stop.machine].append((stop.start, stop.end))
        return {machine: merged(own) for machine, own in spans.items()}

    def keeps(self, run: Run) -> bool:
        """Whether a run is pinned or frozen, so that a solve must leave it as it is."""
        return run.pinned or self.is_frozen(run)

    def is_frozen(self, run: Run) -> bool:
        return self.frozen_until > 0 and run.setup_start < self.frozen_until - HOUR_TOLERANCE

    def downtime_of(self, machine: str) -> list[tuple[float, float]]:
        """A machine's downtime in order, with overlaps merged."""
        return self._downtime_by_machine.get(machine, [])

    def setup(self, machine: str, before: str | None, after: str) -> Setup:
        """The setup for `after` on a machine that last ran `before`, or nothing yet. The most specific row wins."""
        if (known := self._setups.get((machine, before, after))) is None:
            known = self._setups[machine, before, after] = self._look_up_setup(machine, before, after)
        return known

    def _look_up_setup(self, machine: str, before: str | None, after: str) -> Setup:
        if before == after and machine in self.keeps_setup:
            return Setup(0.0, 0.0)
        if before is not None:
            keys = (before, self.items[before].family), (after, self.items[after].family)
            if (changeover := self.changeovers.find(machine, *keys)) is not None:
                return changeover
        return self.recipes[after, machine].setup


_in_use: WeakValueDictionary[int, Shop] = WeakValueDictionary()


def shop_of(plan: Plan) -> Shop:
    """The same shop for as long as anyone holds it, which spares an edit from building it again."""
    if (shop := _in_use.get(id(plan))) is None:
        shop = _in_use[id(plan)] = Shop(plan)
    return shop


def _items(plan: Plan) -> dict[str, Item]:
    if isinstance(plan, WheelPlan):
        changes = defaultdict(list)
        for change in plan.demand_changes:
            changes[change.product].append(change)
        phases = [phases_of(product, changes[product.name]) for product in plan.products]
    else:
        phases = [(Phase(0.0, 0.0, 0.0, getattr(p, "transport", "continuous"), None),) for p in plan.products]
    items = {}
    for row, product in enumerate(plan.products):
        cells = product.__dict__
        items[cells["name"]] = Item(
            name=cells["name"],
            row=row,
            family=cells.get("family"),
            holding_cost=cells["holding_cost"],
            late_cost=cells.get("late_cost"),
            unit_value=cells.get("unit_value", 0.0),
            opening_stock=cells["opening_stock"],
            closing_stock=cells.get("closing_stock", 0.0),
            safety_stock=cells.get("safety_stock", 0.0),
            transport_hours=cells.get("transport_hours", 0.0),
            phases=phases[row],
        )
    return items


def _recipes(plan: Plan, whole_lots: bool) -> dict[tuple[str, str], Recipe]:
    """By (product, machine)."""
    rows = {key: row.__dict__ for key, row in plan.recipe_rows().items()}
    return {
        key: Recipe(
            rate=cells["rate"],
            setup=Setup(cells.get("setup_hours", 0.0), cells.get("setup_cost", 0.0)),
            running_cost=cells.get("running_cost", 0.0),
            min_lot=cells.get("min_lot", 0.0),
            max_lot=cells.get("max_lot") or float("inf"),
            lot_multiple=(cells.get("lot_multiple") or 0.0) if whole_lots else 0.0,
        )
        for key, cells in rows.items()
    }

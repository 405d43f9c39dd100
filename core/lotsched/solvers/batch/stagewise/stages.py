"""Translates a plan's hours and quantities into the periods and units of its two stages, and back."""

import math
from collections import defaultdict

from lotsched.plan import BatchPlan, Run, Shop
from lotsched.plan.batch import BatchProduct
from lotsched.solvers.batch.stagewise.assumptions import period_of
from lotsched.solvers.batch.stagewise.stage import Item, Stage

_UNIT_TOLERANCE = 1e-9
_PERIOD_TOLERANCE = 1e-6


class Stages:
    """Raises `PlanError` for a plan outside the procedure's assumptions."""

    def __init__(self, plan: BatchPlan) -> None:
        self._plan, self._shop = plan, Shop(plan)
        self._period = period_of(plan, self._shop)
        self._routings = {routing.product: routing for routing in plan.routings}
        self._components = {use.component for use in plan.components}
        self._horizon = plan.settings.horizon_hours
        self._orders = defaultdict(list)
        for order in self._shop.due_orders:
            self._orders[order.product].append((order.due, order.quantity))
        finished = (product for product in plan.products if product.name not in self._components)
        self.final = Stage([self._item(product, []) for product in finished], self._periods(self._horizon))

    def first(self, final_runs: list[Run]) -> Stage:
        """The stage that makes the components for these runs."""
        runs_of, draws = defaultdict(list), defaultdict(list)
        for run in final_runs:
            runs_of[run.product].append(run)
        for use in self._plan.components:
            for run in runs_of[use.product]:
                draws[use.component].append((run.start - use.lead_hours, use.quantity * run.quantity))
        components = (product for product in self._plan.products if product.name in self._components)
        return Stage([self._item(product, draws[product.name]) for product in components], self.final.periods)

    def runs(self, stage: Stage, schedule: list[int]) -> list[Run]:
        """The schedule's batches, shifted to the right."""
        runs = []
        for batch in stage.shifted_right(schedule):
            routing = self._routings[stage.items[batch.item].name]
            start, end = batch.start * self._period, batch.end * self._period
            # With no multiple stated, the product is counted in pieces.
            quantity = (batch.end - batch.start) * (routing.lot_multiple or 1.0)
            runs.append(Run(routing.machine, routing.product, start - routing.setup_hours, start, end, quantity))
        return runs

    def _item(self, product: BatchProduct, draws: list[tuple[float, float]]) -> Item:
        """Its needs are its orders, its `draws` as (hour, quantity), and its closing stock."""
        routing, needs = self._routings[product.name], sorted([*self._orders[product.name], *draws])
        recipe = self._shop.recipes[product.name, routing.machine]
        unit, lacking, deadlines = recipe.rate * self._period, -product.opening_stock, list[int]()
        for hour, quantity in [*needs, (self._horizon, product.closing_stock)]:
            lacking += quantity
            # One unit more than the horizon holds is enough to show that it cannot be done.
            units = min(math.ceil(lacking / unit - _UNIT_TOLERANCE), self._periods(self._horizon) + 1)
            deadlines += [self._periods(min(hour, self._horizon))] * (units - len(deadlines))
        holding = self._shop.items[product.name].holding_cost * unit * self._period
        return Item(product.name, self._periods(routing.setup_hours), recipe.setup.cost, holding, deadlines)

    def _periods(self, hours: float) -> int:
        return max(math.floor(hours / self._period + _PERIOD_TOLERANCE), 0)

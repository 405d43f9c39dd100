"""A batch plan as the search sees it: its rows, its typical sizes, and the prices that the search adds."""

import math
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from lotsched.plan import BatchPlan, Place, Run, refusal
from lotsched.plan.wording import quoted
from lotsched.solvers.batch.compiled.records import Rows, new_rows
from lotsched.solvers.batch.model.build import PlanRows
from lotsched.solvers.batch.model.records import GRACE, UNLIMITED, Constants, PlannedRun
from lotsched.solvers.batch.model.scales import scales_of

MAX_RUNS = 50_000


@dataclass(frozen=True)
class PriceParameters:
    """Prices are in typical decisions."""

    dip_price: float = 30.0  # for lacking all of a safety stock while a lot lasts, or all of an order's due buffer
    dip_holding_factor: float = 30.0  # a dip also costs so many times the holding that it saves
    free_run_penalty: float = 1e-2  # for a run that may be of any size and may need no paid setup
    run_penalty: float = 1e-7  # for any other run, so that of two equal schedules the search likes the shorter
    late_cost_rounding: float = 1e-9  # as a share of an allowed late cost


PARAMETERS = PriceParameters()


class Model(PlanRows):
    """`scale` is the cost of a typical decision, and never 0. `hour_cost` is that for each hour of a typical run.

    Only a repair has a `baseline`, and a `late_weight` other than 1.
    """

    def __init__(self, plan: BatchPlan) -> None:
        super().__init__(plan)
        self.scales = scales = scales_of(self)
        self._refuse_too_many_runs()
        self.scale = scales.lot_cost or scales.late_cost or 1.0
        self.hour_cost = self.scale / scales.run_hours
        self.products["cover_hours"] = scales.cover_hours
        self.baseline, self.late_weight = new_rows(PlannedRun, 0), 1.0
        self._set_prices()
        self.constants = constants = new_rows(Constants)
        every = self.shop.stock_count_hours or 0.0
        constants["horizon"], constants["frozen_until"] = self.horizon, self.shop.frozen_until
        constants["count_hours"], constants["counts"] = every, round(self.horizon / every) if every else 0
        constants["unmet_hours"], constants["base_cost"] = self.shop.unmet_hours, self._base_cost(every)
        constants["first_run"] = len(self.machines) + len(self.products)
        constants["run_hours"], constants["scale"] = scales.run_hours, self.scale

    def _refuse_too_many_runs(self) -> None:
        fewest = self.scales.fewest_runs
        if fewest.sum() > MAX_RUNS:
            name = self.names[fewest.argmax()]
            message = (
                f"The orders need over {MAX_RUNS:,} runs, {math.ceil(fewest.max()):,} of them of {quoted(name)}. "
                "Raise the largest lot, or plan a shorter horizon."
            )
            row = next(recipe.row for (item, _), recipe in self.shop.recipes.items() if item == name)
            raise refusal(message, Place("routings", row, "max_lot"))

    def _set_prices(self) -> None:
        products, shop = self.products, self.shop
        safety = np.where(products["safety_stock"] > 0, products["safety_stock"], np.inf)
        price = PARAMETERS.dip_price * self.scale / safety / products["cover_hours"]
        products["dip_cost"] = (price + PARAMETERS.dip_holding_factor * products["holding_cost"]) * (safety < np.inf)
        products["due_buffer"] = self.plan.settings.due_buffer_hours * (self.order_counts > 0)
        products["buffer_price"] = PARAMETERS.dip_price * self.scale
        products["buffer_unit_price"] = (
            PARAMETERS.dip_holding_factor * products["holding_cost"] * products["due_buffer"]
        )
        products["has_buffer"] = products["safety_stock"] + products["due_buffer"] > 0
        recipes, has_inputs = [shop.recipes[key] for key in self.keys], products["inputs"][self.routings["product"]] > 0
        keeps_setup = self.machines["keeps_setup"][self.routings["machine"]]
        any_size = np.array([not recipe.lot_multiple for recipe in recipes], bool)
        # Runs that share a setup are written out as one, unless each draws components of its own.
        is_free = keeps_setup & (any_size | has_inputs) | any_size & np.array([not r.setup.cost for r in recipes], bool)
        self.routings["run_penalty"] = self.scale * np.where(
            is_free, PARAMETERS.free_run_penalty, PARAMETERS.run_penalty
        )

    def _base_cost(self, every: float) -> float:
        """Of holding the opening stock and the receipts to the horizon, less each order from its due date on."""

        def hours_held(times: Rows) -> Rows:
            times = np.maximum(times, 0.0)
            return self.horizon - ((np.maximum(np.ceil((times - GRACE) / every), 1) - 1) * every if every else times)

        holding = self.products["holding_cost"]
        saved = holding[self.order_products] @ (self.orders["quantity"] * hours_held(self.orders["time"]))
        receipts = self.tables["receipts"][self.tables["receipts"]["quantity"] < UNLIMITED]
        received = holding[receipts["product"]] @ (receipts["quantity"] * hours_held(receipts["time"]))
        return float(holding @ self.products["opening_stock"] * self.horizon + received - saved)

    @property
    def has_buffers(self) -> bool:
        """Safety stock, or a due buffer."""
        return bool(self.products["has_buffer"].any())

    @cached_property
    def buffered_plan(self) -> BatchPlan:
        """The plan with each order due as much earlier as the due buffer asks."""
        hours = self.plan.settings.due_buffer_hours
        orders = (order.model_copy(update={"due": max(0.0, order.due - hours)}) for order in self.shop.due_orders)
        return replace(self.plan, orders=tuple(orders))

    @property
    def has_late_costs(self) -> bool:
        return bool(self.products["may_be_late"].any())

    @property
    def has_holding_costs(self) -> bool:
        return bool(self.products["holding_cost"].any())

    @cached_property
    def has_stock_limits(self) -> bool:
        """Stores or shelf lives. Whether they are kept depends on how late the runs are."""
        return bool(len(self.tables["stores"]) or np.isfinite(self.products["max_wait_hours"]).any())

    def without_buffers(self) -> Self:
        model = self._with_own_products()
        for field in ("safety_stock", "dip_cost", "due_buffer", "has_buffer"):
            model.products[field] = 0
        return model

    def with_baseline(self, baseline: Rows, new_run_price: float) -> Self:
        """The model in which each change to some planned runs has a price."""
        model = copy(self)
        model.baseline, model.constants = baseline, self.constants.copy()
        model.constants["new_run_price"] = new_run_price
        model.constants["base_cost"] += baseline["price"].sum()
        return model

    def with_late_weight(self, weight: float) -> Self:
        """The model in which late costs count so many times."""
        model = self._with_own_products()
        model.late_weight = self.late_weight * weight
        model.products["late_cost"] *= weight
        return model

    def no_later_than(self, late_costs: Mapping[str, float]) -> Self:
        """The model in which no product's late cost may rise above the one given for it, if any."""
        model = self._with_own_products()
        allowed = self.late_weight * np.array([late_costs.get(name, math.inf) for name in self.names])
        model.products["allowed_late_cost"] = allowed + PARAMETERS.late_cost_rounding * (allowed + self.scale)
        return model

    def _with_own_products(self) -> Self:
        model = copy(self)
        model.products = self.products.copy()
        return model

    def routing(self, run: Run) -> Rows:
        """The row of a run that the plan allows."""
        return self.routings[self.routing_of[run.product, run.machine]]  # type: ignore[no-any-return]

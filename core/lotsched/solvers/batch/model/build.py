"""Lays a batch plan out as the rows of `records.py`."""

import math
from collections import defaultdict
from itertools import pairwise

import numpy as np

from lotsched.plan import BatchPlan, Shop
from lotsched.plan.shop import shop_of
from lotsched.solvers.batch.compiled.records import Rows, dtype_of, new_rows
from lotsched.solvers.batch.model.lot_sizes import Demand, demands_of, lot_limits
from lotsched.solvers.batch.model.records import ORDER, Input, Machine, Need, Product, Routing, Setup, Span
from lotsched.solvers.batch.setup_table import short_setup_table

# Of all that a product can have, so that sums of its lots compare as equal despite rounding.
_TOLERANCE_SHARE = 1e-10


class PlanRows:
    """`names` are the products and `keys` the routings, as (product, machine), in the order of their rows.

    `orders` holds each product's orders together, by due date. `mean_setups` has one row for each routing.
    """

    def __init__(self, plan: BatchPlan) -> None:
        self.plan, self.horizon = plan, plan.settings.horizon_hours
        self.shop: Shop = shop_of(plan)
        self.names = self.shop.users_first
        self.position = {name: p for p, name in enumerate(self.names)}
        self.keys = sorted(self.shop.recipes, key=lambda key: self.position[key[0]])
        self.routing_of = {key: index for index, key in enumerate(self.keys)}
        demands = demands_of(self.shop)
        self.gross_demand, self.net_demand, _ = np.array([demands[name] for name in self.names]).T
        self._lay_out_machines(demands)
        self._lay_out_orders()
        self._lay_out_products()

    def _lay_out_machines(self, demands: dict[str, Demand]) -> None:
        shop, made_on = self.shop, defaultdict(list)
        for name, machine in self.keys:
            made_on[machine].append(name)
        self.machines, self.routings = new_rows(Machine, len(shop.machines)), new_rows(Routing, len(self.keys))
        self.mean_setups, self._open_hours = new_rows(Setup, len(self.keys)), np.zeros(len(self.keys))
        # The first setup is the empty one.
        setups, setup_count, downtime = [np.zeros((1, 2))], 1, list[tuple[float, float]]()
        for m, machine in enumerate(shop.machines):
            names, stops = made_on[machine], shop.downtime_of(machine)
            table, rows = short_setup_table(self.plan, shop, machine, names)
            own = [self.routing_of[name, machine] for name in names]
            fields = {"machine": m, "setup_column": np.arange(len(names))}
            fields["setup_row"] = setup_count + np.array(rows, np.intp) * len(names)
            stretches = self._open_stretches(machine)
            self._open_hours[own] = sum(stretches)
            fields |= self._recipe_fields(machine, names, max(stretches), table[:, :, 0].min(axis=0), demands)
            for field, values in fields.items():
                self.routings[field][own] = values
            self.mean_setups["hours"][own], self.mean_setups["cost"][own] = table.mean(axis=0).T
            row = self.machines[m]
            row["setup_row"], row["keeps_setup"] = (
                setup_count + (len(table) - 1) * len(names),
                machine in shop.keeps_setup,
            )
            row["first_downtime"], row["downtimes"] = len(downtime), len(stops)
            setups.append(table.reshape(-1, 2))
            setup_count += len(setups[-1])
            downtime += stops
        self.setups = np.concatenate(setups).view(dtype_of(Setup)).ravel()
        self.downtime = np.array(downtime, dtype_of(Span))

    def _open_stretches(self, machine: str) -> list[float]:
        """The hours that a machine has for new runs, from each downtime to the next."""
        stops = [(0.0, 0.0), *self.shop.downtime_of(machine), (self.horizon, math.inf)]
        return [max(0.0, min(b[0], self.horizon) - max(a[1], self.shop.frozen_until)) for a, b in pairwise(stops)]

    def _recipe_fields(
        self, machine: str, names: list[str], longest: float, shortest_setups: Rows, demands: dict[str, Demand]
    ) -> dict[str, Rows]:
        shop, keeps_setup = self.shop, machine in self.shop.keeps_setup
        cells = []
        for name, setup_hours in zip(names, shortest_setups.tolist(), strict=True):
            recipe = shop.recipes[name, machine]
            limits = lot_limits(recipe, demands[name].grain, keeps_setup, longest - setup_hours * (not keeps_setup))
            cells.append((self.position[name], recipe.rate, recipe.running_cost, recipe.min_lot, *limits))
        fields = ("product", "rate", "running_cost", "min_lot", "step", "min_run", "max_lot")
        return dict(zip(fields, np.reshape(cells, (-1, len(fields))).T, strict=True))

    def _kept_output(self) -> Rows:
        kept = [run for run in self.shop.kept_runs if run.product in self.position]
        return np.bincount(
            np.array([self.position[run.product] for run in kept], np.intp),
            [run.quantity for run in kept],
            len(self.names),
        )

    def _lay_out_orders(self) -> None:
        cells = [(self.position[o.product], o.due, o.quantity) for o in self.shop.due_orders if o.quantity > 0]
        products, dues, quantities = np.reshape(cells, (-1, 3)).T
        order = np.lexsort((dues, products))
        self.order_products = products[order].astype(np.intp)
        self.order_counts = np.bincount(self.order_products, minlength=len(self.names))
        self.orders = orders = new_rows(Need, len(order))
        orders["run"], orders["time"], orders["quantity"] = (
            ORDER,
            np.minimum(dues[order], self.horizon),
            quantities[order],
        )
        # One running sum over all products would lose the digits of the small ones.
        own = np.split(orders["quantity"], np.cumsum(self.order_counts)[:-1])
        orders["total"] = np.concatenate([quantities.cumsum() for quantities in own])

    def _lay_out_products(self) -> None:
        shop, count = self.shop, len(self.names)
        self.products = products = new_rows(Product, count)
        items = [shop.items[name] for name in self.names]
        uses = sorted(shop.components, key=lambda use: self.position[use.product])
        self.inputs = inputs = new_rows(Input, len(uses))
        inputs["component"] = [self.position[use.component] for use in uses]
        inputs["quantity"], inputs["lead_hours"] = [u.quantity for u in uses], [u.lead_hours for u in uses]
        self.input_users = np.array([self.position[use.product] for use in uses], np.intp)
        for field, owners in (("routing", self.routings["product"]), ("input", self.input_users)):
            products[f"{field}s"] = counts = np.bincount(owners, minlength=count)
            products[f"first_{field}"] = np.cumsum(counts) - counts
        for field in ("holding_cost", "opening_stock", "closing_stock", "safety_stock", "transport_hours"):
            products[field] = [getattr(item, field) for item in items]
        products["head"] = len(self.machines) + np.arange(count)
        products["may_be_late"] = [item.late_cost is not None for item in items]
        products["late_cost"], products["allowed_late_cost"] = [item.late_cost or 0.0 for item in items], math.inf
        products["is_continuous"] = [item.phases[0].transport == "continuous" for item in items]
        products["is_component"][inputs["component"]] = True
        products["ordered"] = np.bincount(self.order_products, self.orders["quantity"], count)
        products["has_targets"] = products["ordered"] + products["closing_stock"] + products["safety_stock"] > 0
        products["has_kept_runs"] = self._kept_output() > 0
        products["capacity"] = np.bincount(self.routings["product"], self.routings["rate"] * self._open_hours, count)
        largest = products["opening_stock"] + np.minimum(self.gross_demand, products["capacity"] + self._kept_output())
        np.maximum.at(largest, self.routings["product"], np.maximum(self.routings["min_lot"], self.routings["min_run"]))
        products["tolerance"] = _TOLERANCE_SHARE * largest
        held_inside = products["holding_cost"][inputs["component"]] * inputs["quantity"]
        products["gains_early"] = np.bincount(self.input_users, held_inside, count) > products["holding_cost"]

"""Lays a batch plan out as the rows of `records.py`. Each step of a product counts as a product of its own."""

import math
from collections import defaultdict

import numpy as np

from lotsched.plan import BatchPlan, Shop
from lotsched.plan.shop import shop_of
from lotsched.schedule.surplus import clearing_items
from lotsched.solvers.batch.compiled.records import dtype_of, new_rows
from lotsched.solvers.batch.model import plant_rules
from lotsched.solvers.batch.model.lot_sizes import Demand, demands_of, lot_limits, quantity_in, storable_lots
from lotsched.solvers.batch.model.records import ORDER, UNLIMITED, Input, Machine, Need, Product, Routing, Setup
from lotsched.solvers.batch.setup_table import short_setup_table

# Of all that a product can have, so that sums of its lots compare as equal despite rounding.
_TOLERANCE_SHARE = 1e-10
# A component that expires in time off is drawn this long before: that hour is also the start of the next shift.
_EXPIRY_MARGIN_HOURS = 1 / 60
# Only a product with a shelf life is checked for expiry, so one that merely has dated stock gets one that never ends.
_LONG_LIFE_HOURS = 1e12
_RECIPE_FIELDS = ("rate", "running_cost", "min_lot", "batch_size", "batch_hours", "can_pause")


class PlanRows:
    """`names` are the products and `keys` the routings, as (product, machine), in the order of their rows.

    `orders` holds each product's orders together, by due date. `mean_setups` and `mean_rates` have a row for each
    routing. `tables` has the rest, by their names in a `Search`.
    """

    def __init__(self, plan: BatchPlan) -> None:
        self.plan, self.horizon = plan, plan.settings.horizon_hours
        self.shop: Shop = shop_of(plan)
        self.names = self.shop.users_first
        self.position = {name: p for p, name in enumerate(self.names)}
        self.keys = sorted(self.shop.recipes, key=lambda key: self.position[key[0]])
        self.routing_of = {key: index for index, key in enumerate(self.keys)}
        self.kept_runs = [
            self.shop.as_item_run(run)._replace(quantity=run.counted_quantity) for run in self.shop.kept_runs
        ]
        demands = demands_of(self.shop)
        self.gross_demand, self.net_demand, _ = np.array([demands[name] for name in self.names]).T
        self.tables = {"receipts": plant_rules.receipt_rows(self.shop, self.position)}
        self._lay_out_machines(demands)
        self._lay_out_orders()
        self._lay_out_products()
        self._lay_out_stock_rules()

    def _lay_out_machines(self, demands: dict[str, Demand]) -> None:
        shop, made_on, storable = self.shop, defaultdict(list), storable_lots(self.shop)
        for name, machine in self.keys:
            made_on[machine].append(name)
        self.machines = machines = new_rows(Machine, len(shop.machines))
        self.routings = routings = new_rows(Routing, len(self.keys))
        self.mean_setups, self._most_made = new_rows(Setup, len(self.keys)), np.zeros(len(self.keys))
        # The first setup is the empty one.
        setups, setup_count = [np.zeros((1, 2))], 1
        for m, machine in enumerate(shop.machines):
            names = made_on[machine]
            table, rows = short_setup_table(self.plan, shop, machine, names)
            own = [self.routing_of[name, machine] for name in names]
            routings["machine"][own], routings["setup_column"][own] = m, np.arange(len(names))
            routings["setup_row"][own] = setup_count + np.array(rows, np.intp) * len(names)
            self._lay_out_lots(machine, own, table[:, :, 0].min(axis=0).tolist(), demands, storable)
            self.mean_setups["hours"][own], self.mean_setups["cost"][own] = table.mean(axis=0).T
            machines["setup_row"][m] = setup_count + (len(table) - 1) * len(names)
            machines["keeps_setup"][m] = machine in shop.keeps_setup
            has_tools = shop.mounted_at_start(machine)
            machines["mounted_routing"][m] = (
                self.routing_of[shop.set_up_for[machine] or "", machine] if has_tools else -1
            )
            setups.append(table.reshape(-1, 2))
            setup_count += len(setups[-1])
        recipes = [shop.recipes[key] for key in self.keys]
        for field in _RECIPE_FIELDS:
            routings[field] = [getattr(recipe, field) for recipe in recipes]
        routings["product"] = [self.position[name] for name, _ in self.keys]
        routings["campaign_before"] = [shop.campaign_before(machine, name) for name, machine in self.keys]
        routings["own_setup_hours"] = [recipe.setup.hours for recipe in recipes]
        self.mean_rates = np.array([r.batch_size / r.hours(r.batch_size) if r.batch_size else r.rate for r in recipes])
        self.tables["setups"] = np.concatenate(setups).view(dtype_of(Setup)).ravel()
        self.tables |= plant_rules.time_off_rows(shop, machines) | plant_rules.resource_rows(shop, self.keys, routings)
        own_machines = machines[routings["machine"]]
        is_interrupted = (own_machines["pauses"] > 0) | (~routings["can_pause"] & (own_machines["interruptions"] > 0))
        routings["is_plain"] = (routings["uses"] == 0) & ~is_interrupted

    def _lay_out_lots(
        self,
        machine: str,
        rows: list[int],
        shortest_setups: list[float],
        demands: dict[str, Demand],
        storable: dict[str, float],
    ) -> None:
        shop, keeps_setup, limits = self.shop, machine in self.shop.keeps_setup, []
        longest, in_all = plant_rules.longest_stretch(shop, machine, can_pause=True)
        all_pause = all(shop.recipes[self.keys[row]].can_pause for row in rows)
        unbroken = longest if all_pause else plant_rules.longest_stretch(shop, machine, can_pause=False)[0]
        for row, setup_hours in zip(rows, shortest_setups, strict=True):
            name, recipe = self.keys[row][0], shop.recipes[self.keys[row]]
            hours = min(longest - setup_hours * (not keeps_setup), longest if recipe.can_pause else unbroken)
            most = min(quantity_in(recipe, hours), storable[name])
            limits.append(lot_limits(recipe, demands[name].grain, keeps_setup, most))
            self._most_made[row] = quantity_in(recipe, in_all) if limits[-1][-1] else 0.0
        for field, values in zip(("step", "min_run", "max_lot"), np.reshape(limits, (-1, 3)).T, strict=True):
            self.routings[field][rows] = values

    def _lay_out_orders(self) -> None:
        cells = [(self.position[o.product], o.due, o.quantity) for o in self.shop.due_orders if o.quantity > 0]
        products, dues, quantities = np.reshape(cells, (-1, 3)).T
        order = np.lexsort((dues, products))
        self.order_products = products[order].astype(np.intp)
        self.order_counts = np.bincount(self.order_products, minlength=len(self.names))
        self.orders = orders = new_rows(Need, len(order))
        orders["run"], orders["quantity"] = ORDER, quantities[order]
        orders["time"] = np.minimum(dues[order], self.horizon)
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
        for field in ("holding_cost", "opening_stock", "closing_stock", "safety_stock", "transport_hours", "space"):
            products[field] = [getattr(item, field) for item in items]
        products["head"] = len(self.machines) + np.arange(count)
        products["may_be_late"] = [item.late_cost is not None for item in items]
        products["late_cost"], products["allowed_late_cost"] = [item.late_cost or 0.0 for item in items], math.inf
        products["is_continuous"] = [item.phases[0].transport == "continuous" and not item.is_bought for item in items]
        products["is_component"][inputs["component"]] = True
        products["ordered"] = np.bincount(self.order_products, self.orders["quantity"], count)
        products["has_targets"] = products["ordered"] + products["closing_stock"] + products["safety_stock"] > 0
        products["capacity"] = np.bincount(self.routings["product"], self._most_made, count)
        held_inside = products["holding_cost"][inputs["component"]] * inputs["quantity"]
        products["gains_early"] = np.bincount(self.input_users, held_inside, count) > products["holding_cost"]

    def _lay_out_stock_rules(self) -> None:
        shop, products, receipts, clearing = (
            self.shop,
            self.products,
            self.tables["receipts"],
            clearing_items(self.shop),
        )
        items, fixed_supply = [shop.items[name] for name in self.names], np.zeros(len(products))
        np.add.at(fixed_supply, receipts["product"], receipts["quantity"])
        for run in (run for run in self.kept_runs if run.product in self.position):
            fixed_supply[self.position[run.product]] += run.quantity
        products["has_fixed_lots"] = fixed_supply > 0
        largest = products["opening_stock"] + np.minimum(self.gross_demand, products["capacity"] + fixed_supply)
        np.maximum.at(largest, self.routings["product"], np.maximum(self.routings["min_lot"], self.routings["min_run"]))
        products["tolerance"] = _TOLERANCE_SHARE * largest
        bought = receipts[receipts["quantity"] == UNLIMITED]
        made = receipts[receipts["is_made"]]
        products["made_arrives_by"] = -1.0
        np.maximum.at(products["made_arrives_by"], made["product"], made["time"])
        products["buy_from"] = math.inf
        products["buy_from"][bought["product"]] = bought["time"]
        products["max_wait_hours"] = [math.inf if i.max_wait_hours is None else i.max_wait_hours for i in items]
        self.tables["dated_lots"] = plant_rules.dated_lot_rows(shop, self.position, products)
        products["max_wait_hours"][(products["dated_lots"] > 0) & np.isinf(products["max_wait_hours"])] = (
            _LONG_LIFE_HOURS
        )
        products["expiry_margin"] = _EXPIRY_MARGIN_HOURS * products["is_component"]
        is_charged = np.isfinite(products["buy_from"]) & (products["holding_cost"] > 0)
        products["is_always_priced"] = is_charged | np.isfinite(products["max_wait_hours"])
        products["may_clear_stock"] = [name in clearing for name in self.names]
        self.tables |= plant_rules.store_rows(shop, self.position, products)
        # Using a component sooner can keep it within its store or its shelf life.
        is_limited = (products["store"] >= 0) | np.isfinite(products["max_wait_hours"])
        products["gains_early"][self.input_users[is_limited[self.inputs["component"]]]] = True

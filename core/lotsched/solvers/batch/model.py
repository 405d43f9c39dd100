"""A batch plan as the arrays that the kernels search."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import cast

import numpy as np

from lotsched.plan import BatchPlan, Place, Run, Shop, refusal
from lotsched.plan.wording import quoted
from lotsched.solvers.batch.kernels import layout
from lotsched.solvers.batch.kernels.layout import Records, Search
from lotsched.solvers.batch.lots import demands_of, lot_limits, users_first
from lotsched.solvers.batch.prices import set_prices
from lotsched.solvers.batch.setup_table import short_setup_table

MOST_RUNS = 50_000


class Model:
    """With `least_late`, every order may be late, at a price that outweighs all costs.

    `scale` is the cost of a typical decision, which sets the temperature. `lots` is a guess at each product's number
    of runs, and `run_hours` at their length.
    """

    def __init__(self, plan: BatchPlan, *, least_late: bool = False) -> None:
        self.plan, self.least_late = plan, least_late
        self.shop = shop = Shop(plan)
        self.horizon = plan.settings.horizon_hours
        self.opens = min(plan.settings.frozen_until or 0.0, self.horizon)
        self.names = users_first(shop)
        self.demands = demands_of(shop)
        self._position = {name: p for p, name in enumerate(self.names)}
        self.keys = sorted(shop.recipes, key=lambda key: self._position[key[0]])
        self.routing_of = {key: index for index, key in enumerate(self.keys)}
        self.products = np.zeros(len(self.names), layout.PRODUCT)
        self.routings = np.zeros(len(self.keys), layout.ROUTING)
        self.machines = np.zeros(len(shop.machines), layout.MACHINE)
        self.orders = defaultdict(list)
        for due, quantity, name in sorted((order.due, order.quantity, order.product) for order in shop.orders):
            self.orders[name].append((min(due, self.horizon), quantity))
        self._fill_machines()
        self._fill_products()
        self._fill_stock_rules()
        self._size_lots()
        self.scale = set_prices(self)

    def _fill_machines(self) -> None:
        shop, tables, stops = self.shop, [np.zeros((1, 2))], list[tuple[float, float]]()
        self._setup_costs = np.zeros(len(self.keys))
        made_on = defaultdict(list)
        for name, machine in self.keys:
            made_on[machine].append(name)
        offset = 1
        for m, machine in enumerate(shop.machines):
            names, keeps, down = made_on[machine], machine in shop.keeps_setup, shop.downtime_of(machine)
            table, rows = short_setup_table(self.plan, shop, machine, names)
            edges = [(0.0, self.opens), *down, (self.horizon, math.inf)]
            longest = max(min(b[0], self.horizon) - max(a[1], self.opens) for a, b in pairwise(edges))
            for column, name in enumerate(names):
                recipe, index = shop.recipes[name, machine], self.routing_of[name, machine]
                hours = longest - (0.0 if keeps else table[:, column, 0].min())
                limits = lot_limits(recipe, self.demands[name].grain, keeps, hours)
                place = (self._position[name], m, offset + rows[column] * len(names), column)
                prices = (recipe.rate, recipe.running_cost / recipe.rate)
                self.routings[index] = (*place, *prices, *limits, recipe.min_lot, 0.0)
                self._setup_costs[index] = table[:, column, 1].mean()
            self.machines[m] = (offset + (len(table) - 1) * len(names), len(stops), len(down), 0.0, keeps, False)
            tables.append(table.reshape(-1, 2))
            offset += len(tables[-1])
            stops += down
        self.setups = np.concatenate(tables).view(layout.PAIR).ravel()
        self.stops = np.array(stops, layout.PAIR)

    def _fill_products(self) -> None:
        products, items = self.products, [self.shop.items[name] for name in self.names]
        uses = sorted(self.shop.components, key=lambda use: self._position[use.product])
        self.uses = np.array([(self._position[u.component], u.quantity, u.lead_hours) for u in uses], layout.USE)
        users = np.array([self._position[use.product] for use in uses], np.intp)
        for field, owners in (("routing", self.routings["product"]), ("use", users)):
            products[f"{field}s"] = counts = np.bincount(owners, minlength=len(items))
            products[f"first_{field}"] = np.cumsum(counts) - counts
        products["head"] = len(self.machines) + np.arange(len(items))
        products["is_component"][self.uses["component"]] = True
        products["is_firm"] = [item.late_cost is None for item in items]
        products["holding"] = [item.holding_cost for item in items]
        products["opening"] = [item.opening_stock for item in items]
        products["closing"] = [item.closing_stock for item in items]
        products["transport_hours"] = [item.transport_hours for item in items]
        products["continuous"] = [item.phases[0].transport == "continuous" for item in items]
        np.maximum.at(products["speed"], self.routings["product"], self.routings["rate"])
        inside = np.bincount(users, products["holding"][self.uses["component"]] * self.uses["per"], len(items))
        products["gains_early"] = inside > products["holding"]

    def _fill_stock_rules(self) -> None:
        for product, name in zip(self.products, self.names, strict=True):
            item, ordered = self.shop.items[name], sum(quantity for _, quantity in self.orders[name])
            closing, safety = (0.0, 0.0) if self.least_late else (item.closing_stock, item.safety_stock)
            late = item.late_cost is not None or (self.least_late and bool(ordered or item.closing_stock))
            product["may_be_late"], product["safety"] = late, safety
            product["required"] = closing - item.opening_stock + (ordered if closing or not late else 0.0)
            product["reserve"] = 0.0 if late else max(0.0, safety - closing)
            product["gains_early"] |= safety > 0
        late_routings = self.products["may_be_late"][self.routings["product"]]
        self.machines["loose"][self.routings["machine"][late_routings]] = True

    def _size_lots(self) -> None:
        """Each product's economic lot, as hours of demand."""
        self.lots, self.setup_cost, self._spare_lots, fewest, hours = np.zeros((5, len(self.names)))
        for p, name in enumerate(self.names):
            product, demand = self.products[p], self.demands[name]
            own = slice(product["first_routing"], product["first_routing"] + product["routings"])
            routings = self.routings[own]
            self.setup_cost[p] = setup = self._setup_costs[own].mean()
            holding = product["holding"] * demand.gross / self.horizon
            cover = math.sqrt(2 * setup / holding) if holding else self.horizon / 4
            product["cover"] = min(max(cover, self.horizon / 50), self.horizon)
            if made := min(demand.net, routings["rate"].sum() * self.horizon):
                fewest[p], hours[p] = made / routings["most"].max(), made / product["speed"]
                self.lots[p] = max(self.horizon / product["cover"], fewest[p])
                stops = self.machines["stops"][routings["machine"]].sum()
                self._spare_lots[p] = self.lots[p] + made / routings["most"].min() + stops + len(self.orders[name])
        if fewest.sum() > MOST_RUNS:
            name = self.names[fewest.argmax()]
            message = (
                f"The orders need over {MOST_RUNS:,} runs, {math.ceil(fewest.max()):,} of them of {quoted(name)}. "
                "Raise the largest lot, or plan a shorter horizon."
            )
            row = next(row for row, routing in enumerate(self.plan.routings) if routing.product == name)
            raise refusal(message, Place("routings", row, "max_lot"))
        self.run_hours = float(hours.sum() / max(self.lots.sum(), 1.0)) or self.horizon

    def new_search(self, seed: int, given: Records) -> Search:
        """A search that has yet to be built. It shares only the arrays that no kernel writes."""
        products = self.products.copy()
        needs, room = self._make_room(products, self.routings["product"][given["routing"]].tolist())
        heads = len(self.machines) + len(products)
        runs = self._empty_runs(heads + room)
        every = self.shop.stock_count_hours or 0.0
        tally = np.zeros(1, layout.TALLY)
        tally[["random", "first_run", "top", "priced"]] = (seed, heads, heads, products["is_priced"].any())
        tally[["horizon", "opens", "count_hours"]] = (self.horizon, self.opens, every)
        tally["counts"] = round(self.horizon / every) if every else 0
        tally["best_cost"] = tally["best_fault"] = math.inf
        tally["least_weight"] = 1e-2 * self.scale / self.run_hours
        fixed = (self.routings, self.machines.copy(), self.uses, self.setups, self.stops)
        scratch = (np.zeros(len(runs), layout.WAITING), np.zeros(2 * len(runs), layout.EVENT))
        journal, best = np.zeros((2, len(runs)), layout.RUN)
        return Search(tally, runs, journal, needs, products, *fixed, *scratch, best, np.zeros_like(needs), given)

    def _make_room(self, products: Records, given: Iterable[int]) -> tuple[Records, int]:
        """The table of needs, with room for each component's draws, and the most runs that a schedule can have."""
        given_runs, draws, run_room = Counter(given), [0] * len(products), 64
        for p, product in enumerate(products):
            lots = given_runs[p] + int(min(16 + 2 * self._spare_lots[p] + min(draws[p], 200), 1.2 * MOST_RUNS))
            run_room += lots
            for component in self.uses["component"][product["first_use"] :][: product["uses"]].tolist():
                draws[component] += lots
        products["needs"] = [len(self.orders[name]) for name in self.names]
        products["room"] = products["needs"] + draws
        products["first_need"] = np.cumsum(products["room"]) - products["room"]
        # The last row is where a need waits while the others are sorted.
        needs = np.zeros(products["room"].sum() + 1, layout.NEED)
        for product, name in zip(products, self.names, strict=True):
            own = needs[product["first_need"] :][: product["needs"]]
            own["run"], own["is_firm"] = -1, not product["may_be_late"]
            own["time"], own["quantity"] = np.reshape(self.orders[name], (-1, 2)).T
        return needs, min(run_room, 2 * MOST_RUNS + given_runs.total())

    def _empty_runs(self, count: int) -> Records:
        runs = np.zeros(count, layout.RUN)
        for link in ("before", "after", "earlier", "later", "slot"):
            runs[link] = np.arange(count)
        runs["routing"] = runs["machine"] = -1
        heads = runs[: len(self.machines)]
        heads["machine"] = heads["slot"]
        heads["begin"], heads["end"] = self.horizon, self.opens
        heads["gap"] = np.where(self.machines["loose"], self.horizon - self.opens, 0.0)
        return runs

    def routing(self, run: Run) -> Records:
        """The limits and prices of a run that the plan allows."""
        return cast(Records, self.routings[self.routing_of[run.product, run.machine]])

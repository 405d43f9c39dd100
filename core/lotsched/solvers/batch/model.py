"""A batch plan as the arrays that the kernels search."""

import math
from collections import defaultdict
from itertools import pairwise

import numpy as np

from lotsched.plan import BatchPlan, Shop
from lotsched.schedule.machine_rules import downtime_of
from lotsched.solvers.batch.kernels import layout
from lotsched.solvers.batch.kernels.layout import Records, Search
from lotsched.solvers.batch.lots import demands_of, lot_limits, users_first
from lotsched.solvers.batch.prices import price_shortages
from lotsched.solvers.batch.setup_table import setup_table

_MOST_RUNS = 60_000


class Model:
    """With `least_late`, every order may be late, at a price that outweighs all costs.

    `scale` is the cost of a typical decision, which sets the temperature, and `size` a guess at the number of runs.
    """

    def __init__(self, plan: BatchPlan, given_runs: int = 0, *, least_late: bool = False) -> None:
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
        self._setup_costs = np.zeros(len(self.keys))
        self._fill_machines()
        self._fill_products()
        self._size_lots()
        self._fill_needs(given_runs)
        self.scale = price_shortages(self)
        late = self.products["may_be_late"][self.routings["product"]]
        self.machines["loose"][self.routings["machine"][late]] = True

    def _fill_machines(self) -> None:
        shop, tables, stops = self.shop, [], list[tuple[float, float]]()
        made_on = defaultdict(list)
        for name, machine in self.keys:
            made_on[machine].append(name)
        offset = 0
        for m, machine in enumerate(shop.machines):
            names, keeps, down = made_on[machine], machine in shop.keeps_setup, downtime_of(shop, machine)
            table = setup_table(self.plan, shop, machine, names)
            edges = [(0.0, self.opens), *down, (self.horizon, math.inf)]
            longest = max(min(b[0], self.horizon) - max(a[1], self.opens) for a, b in pairwise(edges))
            for column, name in enumerate(names):
                recipe, index = shop.recipes[name, machine], self.routing_of[name, machine]
                hours = longest - table[:, column, 0].min()
                limits = lot_limits(recipe, self.demands[name].grain, keeps, hours)
                place = (self._position[name], m, offset + column * len(names), column)
                self.routings[index] = (*place, recipe.rate, recipe.running_cost / recipe.rate, *limits, recipe.min_lot)
                self._setup_costs[index] = table[:, column, 1].mean()
            self.machines[m] = (offset + len(names) ** 2, len(stops), len(down), 0.0, keeps, False)
            tables.append(table.reshape(-1, 2))
            offset += len(tables[-1])
            stops += down
        self.setups = np.concatenate(tables).view(layout.PAIR).ravel()
        self.stops = np.array(stops, layout.PAIR)

    def _fill_products(self) -> None:
        products, items = self.products, [self.shop.items[name] for name in self.names]
        uses = sorted(self.shop.components, key=lambda use: self._position[use.product])
        self.uses = np.array([(self._position[u.component], u.quantity, u.lead_hours) for u in uses], layout.USE)
        self._users = np.array([self._position[use.product] for use in uses], np.intp)
        for field, owners in (("routing", self.routings["product"]), ("use", self._users)):
            products[f"{field}s"] = counts = np.bincount(owners, minlength=len(items))
            products[f"first_{field}"] = np.cumsum(counts) - counts
        products["head"] = len(self.machines) + np.arange(len(items))
        products["is_component"][self.uses["component"]] = True
        products["holding"] = [item.holding_cost for item in items]
        products["opening"] = [item.opening_stock for item in items]
        products["safety"] = [item.closing_stock if self.least_late else item.safety_stock for item in items]
        products["transport_hours"] = [item.transport_hours for item in items]
        products["continuous"] = [item.phases[0].transport == "continuous" for item in items]
        np.maximum.at(products["speed"], self.routings["product"], self.routings["rate"])
        products["speed"][products["routings"] == 0] = 1.0

    def _size_lots(self) -> None:
        """Each product's economic lot, as hours of demand."""
        self.lots = np.zeros(len(self.names))
        self._most_lots = np.zeros(len(self.names))
        self.setup_cost = np.zeros(len(self.names))
        for p, name in enumerate(self.names):
            product, demand = self.products[p], self.demands[name]
            own = slice(product["first_routing"], product["first_routing"] + product["routings"])
            if product["routings"] and demand.net:
                self.setup_cost[p] = setup = self._setup_costs[own].mean()
                holding = product["holding"] * demand.gross / self.horizon
                cover = math.sqrt(2 * setup / holding) if holding else self.horizon / 4
                product["cover"] = min(max(cover, self.horizon / 50), self.horizon)
                self.lots[p] = max(self.horizon / product["cover"], demand.net / self.routings["most"][own].max())
                self._most_lots[p] = demand.net / self.routings["most"][own].min()
        self.size = int(min(self.lots.sum(), _MOST_RUNS)) + 1

    def _fill_needs(self, given_runs: int) -> None:
        orders = defaultdict(list)
        for order in self.shop.orders:
            orders[order.product].append((min(order.due, self.horizon), order.quantity))
        rows = []
        draws = np.zeros(len(self.names))
        self.run_room = given_runs + 64
        for p, name in enumerate(self.names):
            product, item, own = self.products[p], self.shop.items[name], orders[name]
            late = item.late_cost is not None or (self.least_late and bool(own or item.closing_stock))
            if self.least_late and not own and late:
                own = [(self.horizon, 0.0)]
            ordered = sum(quantity for _, quantity in own)
            closing = 0.0 if self.least_late else item.closing_stock
            product["may_be_late"] = late
            product["required"] = closing - item.opening_stock + (ordered if closing or not late else 0.0)
            product["reserve"] = 0.0 if late else max(0.0, product["safety"] - closing)
            product["first_need"], product["needs"] = len(rows), len(own)
            room = int(min(draws[p], _MOST_RUNS)) + given_runs * bool(draws[p])
            product["room"] = len(own) + room
            rows += [(-1, 0, 0.0, 0.0, due, quantity, 0.0, 0.0, not late) for due, quantity in sorted(own)]
            rows += [(0, 0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, False)] * room
            lots = 16 + 2 * (len(own) + self.lots[p] + self._most_lots[p] + len(self.stops)) + draws[p]
            self.run_room += int(min(lots, _MOST_RUNS))
            draws[self.uses["component"][self._users == p]] += lots
        self.run_room = min(self.run_room, _MOST_RUNS + given_runs)
        # The last row is where a need waits while the others are sorted.
        self.needs = np.array([*rows, (0, 0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, False)], layout.NEED)

    def new_search(self, seed: int, given: Records) -> Search:
        """An empty schedule, which shares only the arrays that no kernel writes."""
        heads = len(self.machines) + len(self.products)
        runs = self._heads(heads + self.run_room)
        tally = np.zeros(1, layout.TALLY)
        every = self.shop.stock_count_hours or 0.0
        figures = {
            "random": seed,
            "first_run": heads,
            "top": heads,
            "spare": heads,
            "horizon": self.horizon,
            "opens": self.opens,
            "count_hours": every,
            "counts": round(self.horizon / every) if every else 0,
            # Of two schedules that cost the same, the one with fewer runs is better.
            "run_charge": self.scale * (2e-3 if self.machines["loose"].any() else 1e-7),
            "best_cost": math.inf,
            "best_fault": math.inf,
            "follow_share": 0.3,
            "priced": self.products["is_priced"].any(),
        }
        for name, value in figures.items():
            tally[name] = value
        own = (self.needs.copy(), self.products.copy(), self.routings, self.machines.copy())
        scratch = (np.zeros(len(runs), layout.WAITING), np.zeros(2 * len(runs), layout.EVENT))
        return Search(
            tally,
            runs,
            np.zeros(len(runs), layout.RUN),
            *own,
            self.uses,
            self.setups,
            self.stops,
            *scratch,
            runs.copy(),
            given,
        )

    def _heads(self, count: int) -> Records:
        runs = np.zeros(count, layout.RUN)
        for link in ("before", "after", "earlier", "later", "slot"):
            runs[link] = np.arange(count)
        runs["routing"] = runs["machine"] = -1
        heads = runs[: len(self.machines)]
        heads["machine"] = heads["slot"]
        heads["begin"], heads["end"] = self.horizon, self.opens
        heads["gap"] = np.where(self.machines["loose"], self.horizon - self.opens, 0.0)
        return runs

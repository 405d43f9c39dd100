"""The period bound: a linear relaxation of big-bucket lot sizing with setup carry-over, which fits every plan.

Time is cut into periods. For net order o, product p, machine m and period t:

    x[o, m, t]   the share of the order that is made then, at the least holding and late cost of any such unit
    u[o]         the share that is never made, at the late cost until the horizon and for `unmet_hours` more
    s[p, m, t]   1 if the machine opens the period set up for p
    z[p, m, t]   its changeovers to p, which flow from group to product and from period to period

Each order's shares add up to 1, and runs and changeovers fit into each period's open hours. The share of an order that
a machine makes in periods a to b is at most s[a] + z[a] + … + z[b], as in the facility-location form of lot sizing.
There are too many of those rows, so they are added as cuts.

Every schedule gives a solution that costs no more, since the model leaves out lot limits, the order of runs within a
period, the holding cost of components, all that can be bought, resources, stores and shelf life. It takes batches to
be full, and lets s and z be fractions.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lotsched.plan import HOUR_TOLERANCE
from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.path_program import SINK, PathBuilder
from lotsched.solvers.batch.bounds.plan_data import PlanData, hours_within
from lotsched.solvers.batch.bounds.requirements import SHORTAGE_TOLERANCE, requirements_by
from lotsched.solvers.batch.bounds.simplex import simplex_bounds
from lotsched.solvers.lp.program import Ints

# For its setup state, its changeovers in and out, and its running hours.
_COLUMNS_A_ROUTING = 4


def period_bounds(data: PlanData) -> Iterator[float]:
    """The best bound so far, after each slice of the simplex method. There is none for a plan that is too large."""
    if count := _period_count(data):
        model = PeriodModel(data, _edges(data, count))
        yield from simplex_bounds(model.builder, model.add_cuts, data.params.periods)


class _Route(NamedTuple):
    """By period: the row that balances a routing's hours, the setup that it opens with, and its changeovers."""

    hours: Ints
    opens: Ints
    changes: Ints


class PeriodModel:
    def __init__(self, data: PlanData, edges: Floats) -> None:
        self._data = data
        self.builder = builder = PathBuilder()
        self._shares: list[tuple[_Route, Ints]] = []
        routes = {machine: _add_machine(builder, data, machine, edges) for machine, own in data.made_on.items() if own}
        for name, requirement in requirements_by(data, edges).items():
            data.checkpoint()
            if data.items[name].buy_from is not None:
                continue
            if data.users[name]:
                quantities = np.diff(requirement.finished[1:], prepend=0.0)
                costs = np.where(edges[:-1] < edges[1:, None], 0.0, np.inf)
                unmet = np.full(len(quantities), np.inf)
            else:
                quantities, costs, unmet = _net_orders(builder, data, name, edges)
            wanted = quantities > 0
            own = [(routes[machine][name], recipe.rate) for machine, recipe in data.recipes[name].items()]
            self._share_out(own, quantities[wanted], costs[wanted], unmet[wanted])
        for run in data.kept:
            recipe = data.shop.recipes[run.product, run.machine]
            builder.constant += recipe.hours_left(run.quantity, run.made_before) * recipe.running_cost

    def _share_out(self, routes: list[tuple[_Route, float]], amounts: Floats, costs: Floats, unmet: Floats) -> None:
        builder = self.builder
        orders, optional = builder.nodes(np.zeros(len(amounts)), sources=True), np.isfinite(unmet)
        builder.arcs(orders[optional], SINK, (amounts * unmet)[optional])
        order, period = np.nonzero(np.isfinite(costs))
        for route, rate in routes:
            shares = np.full(costs.shape, -1, np.int32)
            shares[order, period] = arcs = builder.arcs(orders[order], SINK, amounts[order] * costs[order, period])
            builder.put(route.hours[period], arcs, -amounts[order] / rate)
            self._shares.append((route, shares))

    def add_cuts(self, solution: Floats) -> bool:
        """Adds, for each order and machine, the stretch of periods that most exceeds its setups. False if none does."""
        found, solution = False, np.append(solution, 0.0)
        for route, shares in self._shares:
            self._data.checkpoint()
            totals = np.cumsum(solution[shares] - solution[route.changes], axis=1)
            openings = np.pad(totals[:, :-1], ((0, 0), (1, 0))) + solution[route.opens]
            excess = totals - np.minimum.accumulate(openings, axis=1)
            for order in np.flatnonzero(excess.max(axis=1) > self._data.params.periods.min_violation):
                stop = excess[order].argmax() + 1
                first = openings[order, :stop].argmin()
                made, row, found = shares[order, first:stop], self.builder.rows(0.0), True
                self.builder.put(row, made[made >= 0], -1.0)
                self.builder.put(row, np.append(route.changes[first:stop], route.opens[first]), 1.0)
        return found


def _period_count(data: PlanData) -> int:
    """The most periods that fit into the columns allowed, or 0."""
    params = data.params.periods
    if len(data.shop.recipes) * _COLUMNS_A_ROUTING > params.max_columns:
        return 0
    orders = np.array([len(data.shop.order_rows.get(name, ())) or np.inf for name in data.names])
    routings = np.array([len(data.recipes[name]) for name in data.names])
    changeovers = sum(data.setups(on).groups_for_changes().costs.size for on, names in data.made_on.items() if names)
    for count in range(params.max_periods, 0, -1):
        columns = (routings * (np.minimum(orders, count) + _COLUMNS_A_ROUTING)).sum() + changeovers
        if count * columns <= params.max_columns:
            return count
    return 0


def _edges(data: PlanData, count: int) -> Floats:
    """The stock counts, or else even periods with their ends moved onto due dates nearby."""
    if every := data.shop.stock_count_hours:
        counts = round(data.horizon / every)
        return np.unique(np.round(np.linspace(0, counts, min(count, counts) + 1))) / counts * data.horizon
    edges = np.linspace(0, data.horizon, count + 1)
    for name in data.names:
        data.checkpoint()
        dues = data.orders(name)[0]
        nearest = np.round(dues / data.horizon * count).astype(int)
        inner = (nearest > 0) & (nearest < count)
        edges[nearest[inner]] = dues[inner]
    return edges


def _add_machine(builder: PathBuilder, data: PlanData, machine: str, edges: Floats) -> dict[str, _Route]:
    names, (group_of, setup_hours, setup_costs) = data.made_on[machine], data.setups(machine).groups_for_changes()
    count, periods = len(names), len(edges) - 1
    kept = data.kept_on[machine]
    frozen_setups = hours_within(((run.setup_start, min(run.start, data.frozen_until)) for run in kept), edges)
    free = np.diff(data.open_hours(machine, edges))
    capacity = builder.rows(-free - np.diff(frozen_setups))
    # A changeover belongs to the period in which its run starts, and may begin before that.
    begun_early = builder.columns(np.zeros(periods - 1), setup_hours.max())
    builder.put([capacity[1:], capacity[:-1]], begun_early, [[1.0], [-1.0]])

    # A shortest walk that visits all of a period's products takes no changeover more often than there are products.
    keeps = machine in data.shop.keeps_setup
    alone = (np.bincount(group_of)[group_of[:-1]] == 1) & keeps
    is_repeat = (np.arange(len(setup_costs))[:, None] == group_of[:-1]) & alone
    moves = builder.columns(
        np.repeat(setup_costs[..., None], periods, axis=2), np.where(is_repeat, 0, count)[..., None]
    )
    builder.put(capacity, moves, -setup_hours[..., None])
    changes, leaves = (builder.columns(np.zeros((rows, periods)), count) for rows in (count, count + 1))
    first = np.arange(count + 1) == count
    if keeps and data.shop.set_up_for[machine] in names:
        first = np.arange(count + 1) == names.index(data.shop.set_up_for[machine] or "")
    opens = builder.columns(0.0, np.column_stack([first, np.ones((count + 1, periods))]))
    builder.put(builder.rows(1.0), opens[first, 0], 1.0)
    state = builder.rows(np.zeros((count + 1, periods)), equal=True)
    builder.put(state, [opens[:, :-1], opens[:, 1:], leaves], np.array([1.0, -1.0, -1.0])[:, None, None])
    builder.put(state[:-1], changes, 1.0)
    arriving, leaving = (builder.rows(np.zeros((rows, periods)), equal=True) for rows in (count, len(setup_costs)))
    builder.put(arriving, moves, 1.0)
    builder.put(arriving, changes, -1.0)
    builder.put(leaving[:, None], moves, 1.0)
    builder.put(leaving[group_of], leaves, -1.0)

    routes, kept_spans = {}, defaultdict(list)
    for run in kept:
        kept_spans[run.product].append((run.start, run.end))
    for column, name in enumerate(names):
        data.checkpoint()
        pinned = np.diff(hours_within(kept_spans[name], edges))
        running = builder.columns(data.recipes[name][machine].running_cost, free)
        routes[name] = route = _Route(builder.rows(-pinned), opens[column, :-1], changes[column])
        builder.put([route.hours, capacity], running, [[1.0], [-1.0]])
        busy = pinned > 1e-5
        builder.put(builder.rows(np.ones(busy.sum())), [route.opens[busy], route.changes[busy]], 1.0)
    return routes


def _net_orders(builder: PathBuilder, data: PlanData, name: str, edges: Floats) -> tuple[Floats, Floats, Floats]:
    """The quantities that opening stock and receipts leave of each period's orders and of the closing stock.

    With them come the cost of a unit by the period in which it is made, and its cost if it is never made. Infinity
    means that it is not allowed.
    """
    item, charged = data.items[name], data.charged_hours
    dues, quantities = data.orders(name)
    totals = np.cumsum(np.append(quantities, item.closing_stock))
    # An order that may be late can wait for any receipt. The model leaves out what that wait costs.
    served_by = np.append(dues, data.horizon) if item.late_cost is None else np.full(len(totals), data.horizon)
    left = np.diff(np.maximum.accumulate(np.maximum(totals - data.supplied_by(name, served_by), 0)), prepend=0.0)
    received = sum(quantity * float(charged(hour)) for hour, quantity in data.receipts.get(name, ()))
    builder.constant += item.holding_cost * (
        item.opening_stock * data.horizon + received - ((quantities - left[:-1]) * charged(dues)).sum()
    )
    left[left <= SHORTAGE_TOLERANCE * max(totals[-1], 1.0) / len(left)] = 0
    dues, quantities = dues[left[:-1] > 0], left[:-1][left[:-1] > 0]

    period = np.searchsorted(edges, dues - 1e-9)
    _, firsts, counts = np.unique(period, return_index=True, return_counts=True)
    earliest, latest = dues[firsts, None], dues[firsts + counts - 1, None]
    costs = item.holding_cost * np.maximum(charged(edges[1:]) - charged(earliest), 0)
    arrival = edges[:-1] + item.transport_hours
    if item.late_cost is None:
        costs, unmet = np.where(arrival < latest, costs, np.inf), np.full(len(firsts), np.inf)
    else:
        costs = costs + item.late_cost * np.maximum(charged(latest) - charged(arrival, just_after=True), 0)
        costs += item.late_cost * data.shop.unmet_hours * (arrival > data.horizon + HOUR_TOLERANCE)
        unmet = item.late_cost * (charged(latest[:, 0]) + data.shop.unmet_hours)
    closing = item.holding_cost * charged(edges[1:])
    grouped_quantities = np.add.reduceat(quantities, firsts) if len(firsts) else quantities
    return np.append(grouped_quantities, left[-1]), np.vstack([costs, closing]), np.append(unmet, np.inf)

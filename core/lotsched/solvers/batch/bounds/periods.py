"""The period relaxation: a linear program that fits every plan.

Time is cut into periods. Each net order is shared out over periods and machines, at the least that a unit made in
that period can cost in holding and lateness. A machine's setups flow from product to product and from period to
period. The share of an order that it makes in any stretch of periods is at most the setup that it opens with, plus its
changeovers to the product (the facility-location form of lot sizing). There are too many such rows, so they are added
as solutions break them. Lot limits, the order of runs within a period, and the stock of components are left out.
"""

from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.changeovers import Changeovers, grouped
from lotsched.solvers.batch.bounds.facts import Facts, hours_within
from lotsched.solvers.batch.bounds.needs import FORGIVEN, needs_by
from lotsched.solvers.batch.bounds.program import SINK, Builder, Ints

_MOST_COLUMNS = 60_000
_MOST_PERIODS = 96


class _Route(NamedTuple):
    """By period: the row that balances a routing's hours, the setup that it opens with, and its changeovers."""

    hours: Ints
    opens: Ints
    changes: Ints


class PeriodModel:
    def __init__(self, facts: Facts) -> None:
        self.builder = builder = Builder()
        self._shares: list[tuple[_Route, Ints]] = []
        edges = _edges(facts)
        routes = {
            machine: _add_machine(builder, facts, machine, edges) for machine, own in facts.made_on.items() if own
        }
        for name, need in needs_by(facts, edges).items():
            if facts.users[name]:
                quantities = np.diff(need.finished[1:], prepend=0.0)
                costs = np.where(edges[:-1] < edges[1:, None], 0.0, np.inf)
                unmet = np.full(len(quantities), np.inf)
            else:
                quantities, costs, unmet = _net_orders(builder, facts, name, edges)
            wanted = quantities > 0
            own = [(routes[machine][name], recipe.rate) for machine, recipe in facts.recipes[name].items()]
            self._share_out(own, quantities[wanted], costs[wanted], unmet[wanted])
        for run in facts.kept:
            builder.constant += (run.end - run.start) * facts.recipes[run.product][run.machine].running_cost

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

    def tighten(self, solution: Floats) -> bool:
        """Adds, for each order and machine, the stretch of periods that most exceeds its setups. False if none does."""
        found, solution = False, np.append(solution, 0.0)
        for route, shares in self._shares:
            totals = np.cumsum(solution[shares] - solution[route.changes], axis=1)
            openings = np.pad(totals[:, :-1], ((0, 0), (1, 0))) + solution[route.opens]
            excess = totals - np.minimum.accumulate(openings, axis=1)
            for order in np.flatnonzero(excess.max(axis=1) > 1e-3):
                stop = excess[order].argmax() + 1
                first = openings[order, :stop].argmin()
                made, row, found = shares[order, first:stop], self.builder.rows(0.0), True
                self.builder.put(row, made[made >= 0], -1.0)
                self.builder.put(row, np.append(route.changes[first:stop], route.opens[first]), 1.0)
        return found


def _edges(facts: Facts) -> Floats:
    """The stock counts, or else even periods with their ends moved onto due dates nearby."""
    orders = np.array([len(facts.orders(name)[0]) or np.inf for name in facts.names])
    routings = np.array([len(facts.recipes[name]) for name in facts.names])
    changeovers = sum(_changeovers(facts, machine).costs.size for machine, names in facts.made_on.items() if names)
    count = _MOST_PERIODS
    while count > 1 and count * (routings @ (np.minimum(orders, count) + 4) + changeovers) > _MOST_COLUMNS:
        count -= 1
    if every := facts.shop.stock_count_hours:
        counts = round(facts.horizon / every)
        return np.unique(np.round(np.linspace(0, counts, min(count, counts) + 1))) / counts * facts.horizon
    edges = np.linspace(0, facts.horizon, count + 1)
    dues = np.concatenate([facts.orders(name)[0] for name in facts.names])
    nearest = np.round(dues / facts.horizon * count).astype(int)
    inner = (nearest > 0) & (nearest < count)
    edges[nearest[inner]] = dues[inner]
    return edges


def _changeovers(facts: Facts, machine: str) -> Changeovers:
    """A kept setup is carried along, not made anew, so a product's changeover to itself counts as any other."""
    setups = facts.setups(machine)
    if machine in facts.shop.keeps_setup:
        setups, own = setups.copy(), np.arange(setups.shape[1])
        setups[own, own] = np.inf
        setups[own, own] = setups[:-1].min(axis=0) if len(own) > 1 else setups[-1]
    return grouped(setups)


def _add_machine(builder: Builder, facts: Facts, machine: str, edges: Floats) -> dict[str, _Route]:
    names, (group_of, setup_hours, setup_costs) = facts.made_on[machine], _changeovers(facts, machine)
    count, periods = len(names), len(edges) - 1
    kept = [run for run in facts.kept if run.machine == machine]
    frozen_setups = hours_within(((run.setup_start, min(run.start, facts.frozen_until)) for run in kept), edges)
    free = np.diff(facts.open_hours(machine, edges))
    capacity = builder.rows(-free - np.diff(frozen_setups))
    # A changeover belongs to the period in which its run starts, and may begin before that.
    begun_early = builder.columns(np.zeros(periods - 1), setup_hours.max())
    builder.put([capacity[1:], capacity[:-1]], begun_early, [[1.0], [-1.0]])

    # No walk through a period's products need take a changeover more often than there are products.
    keeps = machine in facts.shop.keeps_setup
    alone = (np.bincount(group_of)[group_of[:-1]] == 1) & keeps
    pointless = (np.arange(len(setup_costs))[:, None] == group_of[:-1]) & alone
    moves = builder.columns(
        np.repeat(setup_costs[..., None], periods, axis=2), np.where(pointless, 0, count)[..., None]
    )
    builder.put(capacity, moves, -setup_hours[..., None])
    changes, leaves = (builder.columns(np.zeros((rows, periods)), count) for rows in (count, count + 1))
    first = np.arange(count + 1) == count
    if keeps and facts.shop.set_up_for[machine] in names:
        first = np.arange(count + 1) == names.index(facts.shop.set_up_for[machine] or "")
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

    routes = {}
    for column, name in enumerate(names):
        pinned = np.diff(hours_within(((run.start, run.end) for run in kept if run.product == name), edges))
        running = builder.columns(facts.recipes[name][machine].running_cost, free)
        routes[name] = route = _Route(builder.rows(-pinned), opens[column, :-1], changes[column])
        builder.put([route.hours, capacity], running, [[1.0], [-1.0]])
        busy = pinned > 1e-5
        builder.put(builder.rows(np.ones(busy.sum())), [route.opens[busy], route.changes[busy]], 1.0)
    return routes


def _net_orders(builder: Builder, facts: Facts, name: str, edges: Floats) -> tuple[Floats, Floats, Floats]:
    """What opening stock leaves of each period's orders and of the closing stock, with the unit cost of making it in
    each period, and of never making it."""
    item, weight = facts.items[name], facts.weight_from
    dues, quantities = facts.orders(name)
    totals = np.cumsum(np.append(quantities, item.closing_stock))
    from_stock = np.diff(np.minimum(totals, item.opening_stock), prepend=0.0)
    builder.constant += item.holding_cost * (item.opening_stock * facts.horizon - from_stock[:-1] @ weight(dues))
    left = np.append(quantities, item.closing_stock) - from_stock
    left[left <= FORGIVEN * max(totals[-1], 1.0) / len(left)] = 0
    dues, quantities = dues[left[:-1] > 0], left[:-1][left[:-1] > 0]

    period = np.searchsorted(edges, dues - 1e-9)
    _, firsts, counts = np.unique(period, return_index=True, return_counts=True)
    earliest, latest = dues[firsts, None], dues[firsts + counts - 1, None]
    costs = item.holding_cost * np.maximum(weight(edges[1:]) - weight(earliest), 0)
    arrival = edges[:-1] + item.transport_hours
    if item.late_cost is None:
        costs, unmet = np.where(arrival < latest, costs, np.inf), np.full(len(firsts), np.inf)
    else:
        costs = costs + item.late_cost * np.maximum(weight(latest) - weight(arrival, just_after=True), 0)
        unmet = item.late_cost * weight(latest[:, 0])
    closing = item.holding_cost * weight(edges[1:])
    grouped_quantities = np.add.reduceat(quantities, firsts) if len(firsts) else quantities
    return np.append(grouped_quantities, left[-1]), np.vstack([costs, closing]), np.append(unmet, np.inf)

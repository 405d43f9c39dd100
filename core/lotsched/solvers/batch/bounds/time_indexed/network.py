"""The time-indexed model of a plan on a grid: a path for each product, through states (quantity made so far, slot).

An arc is a run or a wait, and costs what the audit charges for it, lateness and unmet demand included. Linking rows
pass each machine from run to run, and say that each unit that a run draws has been finished on its component's path.
Stating that unit by unit, not only in total, is what makes the linear relaxation tight. Where setups depend on the
order, a state also says whether the machine is set up for the product, and changeover columns pass the machine on.

Every schedule on the grid is a solution at its own cost. Beside the rules that the grid leaves out, the model leaves
out the minimum lot on a machine that keeps its setup, and it allows surplus where that saves holding cost.
"""

from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotsched.plan import Run, Schedule
from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.machine_setups import grouped
from lotsched.solvers.batch.bounds.path_program import SINK, PathBuilder, TooLargeError
from lotsched.solvers.batch.bounds.time_indexed.grid import CandidateRuns, Grid, Indices
from lotsched.solvers.lp.program import Ints

_NO_NODE = -2
# The states of a product within one slot, in the order in which it can pass through them.
_AFTER_RUN, _RELEASED, _READY, _PHASES = range(4)


class _MachineRows(NamedTuple):
    """The rows that balance who takes a machine and who gives it up, by product and slot."""

    takes: Ints
    gives: Ints


def network_of(grid: Grid) -> "Network | None":
    """None if it would be too large."""
    try:
        return Network(grid)
    except TooLargeError:
        return None


class Network:
    """The `program`, and the way back from its solutions to schedules."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self._data, self._builder = grid, grid.data, PathBuilder(grid.data.params.network.max_entries)
        self._lots: dict[str, CandidateRuns] = {}
        self._runs: dict[str, Ints] = {}
        for machine, names in grid.data.made_on.items():
            rows = (
                self._add_changeovers(machine)
                if grid.data.setups(machine).depend_on_order
                else self._add_hours(len(names))
            )
            for column, name in enumerate(names):
                grid.data.checkpoint()
                self._add_path(name, rows.takes[column], rows.gives[column])
        for name in grid.data.names:
            if grid.data.users[name]:
                self._add_component(name)
        self.program = self._builder.path_program()

    def _add_hours(self, products: int) -> _MachineRows:
        """The machine passes from slot to slot, through a run or idle."""
        free = self._balance_rows(1.0 * (np.arange(self.grid.slots + 1) == 0), 1.0)
        return _MachineRows(*np.broadcast_to(free, (2, products, len(free))))

    def _add_changeovers(self, machine: str) -> _MachineRows:
        builder, grid, setups = self._builder, self.grid, self._data.setups(machine).table
        assert setups is not None, "A plan has a grid only if all its setups are tabulated."
        group_of, hours, costs = grouped(setups[:-1], self._data.params.setups.max_groups)
        groups, count = costs.shape
        given = builder.rows(np.zeros((groups, grid.slots + 1)), equal=True)
        given = np.vstack([given, np.broadcast_to(builder.rows(-1.0), grid.slots + 1)])
        ready = builder.rows(np.zeros((count, grid.slots + 1)), equal=True)
        taken, costs = grid.in_slots(np.vstack([hours, setups[-1, :, 0]])), np.vstack([costs, setups[-1, :, 1]])
        group, after, begin = np.indices((groups + 1, count, grid.slots)).reshape(3, -1)
        to_itself = (group == group_of[after]) & (np.bincount(group_of)[group_of[after]] == 1)
        real = grid.is_open(machine, begin, begin + taken[group, after]) & ~to_itself
        group, after, begin = group[real], after[real], begin[real]
        changes = builder.columns(costs[group, after])
        builder.put([given[group, begin], ready[after, begin + taken[group, after]]], changes, [[-1.0], [1.0]])
        return _MachineRows(ready, given[group_of])

    def _add_path(self, name: str, takes: Ints, gives: Ints) -> None:
        builder, grid, lots, data = self._builder, self.grid, self.grid.lots[name], self._data
        item, (dues, quantities) = data.items[name], data.orders(name)
        delivered = float((quantities * data.charged_hours(dues)).sum())
        builder.constant += item.holding_cost * (item.opening_stock * data.horizon - delivered)
        made, slot = np.indices((len(lots.deadlines), grid.slots + 1))
        possible = (made * lots.slots <= slot) & (slot <= lots.deadlines[:, None])
        late = self._late_costs(name)

        def states(phase: int) -> Ints:
            nodes = np.full(made.shape, _NO_NODE, np.int32)
            nodes[possible] = builder.nodes(
                _PHASES * slot[possible] + phase, (slot[possible] == 0) & (phase == _RELEASED)
            )
            return nodes

        def link(
            tails: Ints, heads: Ints, taken: int, cost: float = 0.0, begins: NDArray[np.bool_] | None = None
        ) -> tuple[Ints, Indices]:
            q, t = np.nonzero(
                possible & (slot + taken <= lots.deadlines[:, None]) & (True if begins is None else begins)
            )
            return builder.arcs(tails[q, t], heads[q, t + taken], cost + late[q, t + taken] - late[q, t]), t

        def rest(nodes: Ints) -> None:
            link(nodes, nodes, 1)
            done = np.flatnonzero(possible[:, -1] & (made[:, -1] >= lots.required))
            builder.arcs(nodes[done, -1], SINK, late[done, -1] - late[done, -2])

        rest(released := states(_RELEASED))
        hours, cost = data.shop.setup(lots.machine, name, name)
        setup = int(grid.in_slots(hours))
        if data.setups(lots.machine).depend_on_order:
            rest(after_run := states(_AFTER_RUN))
            ready = states(_READY)
            arcs, when = link(released, ready, 0)
            builder.put(takes[when], arcs, -1.0)
            arcs, when = link(after_run, released, 1)
            builder.put(gives[when], arcs, 1.0)
            link(after_run, ready, setup, cost, grid.is_open(lots.machine, slot, slot + setup))
            setup, cost = 0, 0.0
        else:
            after_run = ready = released
        begin = lots.start - setup
        real = grid.is_open(lots.machine, begin, lots.end) & possible[lots.before, np.maximum(begin, 0)]
        real &= possible[lots.before + lots.size, lots.end]
        self._lots[name] = lots = lots._replace(
            **{part: getattr(lots, part)[real] for part in CandidateRuns._fields[-5:]}
        )
        q, begin, end = lots.before, begin[real], lots.end
        costs = cost + lots.cost + late[q, end] - late[q, begin]
        self._runs[name] = runs = builder.arcs(ready[q, begin], after_run[q + lots.size, end], costs)
        if ready is released:
            builder.put([takes[begin], gives[end]], runs, [[-1.0], [1.0]])

    def _late_costs(self, name: str) -> Floats:
        """What shortage costs before each slot, by quantity finished.

        One more column adds the horizon itself: the last stock count, or the charge for unmet demand.
        """
        grid, data, item, lots = self.grid, self._data, self._data.items[name], self.grid.lots[name]
        costs = np.zeros((len(lots.deadlines), grid.slots + 2))
        if item.late_cost is not None:
            weights = -np.diff(data.charged_hours(grid.hours), append=0.0) * (item.holding_cost + item.late_cost)
            weights[-1] += item.late_cost * data.shop.unmet_hours
            supply = item.opening_stock + lots.multiple * np.arange(len(costs))[:, None]
            short = weights * np.maximum(data.ordered_by(name, grid.hours) - supply, 0)
            travel = min(int(grid.in_slots(item.transport_hours)), grid.slots + 1)
            self._builder.constant += short[0, :travel].sum()
            costs[:, 1:] = np.cumsum(np.pad(short[:, travel:], ((0, 0), (0, travel))), axis=1)
        return costs

    def _add_component(self, name: str) -> None:
        builder, grid, data, own = self._builder, self.grid, self._data, self._lots[name]
        item, arrival = data.items[name], own.end + grid.in_slots(data.items[name].transport_hours)
        arrives = arrival <= grid.slots
        left = (item.opening_stock - data.ordered_by(name, grid.hours)) / own.multiple
        rounding = 1e-9 * (len(own.deadlines) + abs(left[0]))
        stock = self._balance_rows(np.diff(left + rounding, prepend=0.0), max(left[0], 0) + len(own.deadlines))
        closing = builder.rows(item.closing_stock / own.multiple - left[-1] - rounding)
        builder.put(stock[arrival[arrives]], self._runs[name][arrives], own.size[arrives])
        builder.put(closing, self._runs[name], own.size)
        for use in data.users[name]:
            user, runs = self._lots[use.product], self._runs[use.product]
            drawn, each = np.maximum(user.start - grid.in_slots(use.lead_hours), 0), use.quantity * user.multiple
            builder.put([stock[drawn], np.broadcast_to(closing, len(runs))], runs, -user.size * each / own.multiple)
            for unit in range(1, len(user.deadlines)):
                data.checkpoint()
                needed = np.ceil((unit * each - item.opening_stock) / own.multiple - 1e-6)
                if needed > 0:
                    waiting = self._balance_rows(np.zeros(grid.slots + 1), 1.0)
                    gives = arrives & (own.before < needed) & (needed <= own.before + own.size)
                    takes = (user.before < unit) & (unit <= user.before + user.size)
                    builder.put(waiting[arrival[gives]], self._runs[name][gives], 1.0)
                    builder.put(waiting[drawn[takes]], runs[takes], -1.0)

    def _balance_rows(self, changes: Floats, most: float) -> Ints:
        """A row for each slot, to put what comes and goes into, such that the running total never falls under 0."""
        rows, carried = self._builder.rows(-changes, equal=True), self._builder.columns(np.zeros(len(changes)), most)
        self._builder.put(rows, carried, -1.0)
        self._builder.put(rows[1:], carried[:-1], 1.0)
        return rows

    def schedule_of(self, solution: Floats) -> Schedule:
        data, hours, pieces = self._data, self.grid.hours.round(10).tolist(), []
        for name, lots in self._lots.items():
            for i in np.flatnonzero(solution[self._runs[name]] > 0.5):
                start, end = hours[lots.start[i]], hours[lots.end[i]]
                pieces.append(Run(lots.machine, name, start, start, end, float(lots.size[i] * lots.multiple)))
        runs: list[Run] = []
        for machine, own in groupby(sorted(pieces, key=lambda run: (run.machine, run.start)), lambda run: run.machine):
            last = None
            for run in own:
                name = run.product
                flows_on = machine in data.shop.keeps_setup and not (data.moves_in_lots(name) or data.components[name])
                follows = last is not None and (last.product, last.end) == (name, run.start)
                if flows_on and follows and runs[-1].quantity + run.quantity <= data.recipes[name][machine].max_lot:
                    runs[-1] = runs[-1]._replace(end=run.end, quantity=runs[-1].quantity + run.quantity)
                else:
                    setup = data.shop.setup(machine, last.product if last else data.shop.set_up_for[machine], name)
                    runs.append(run._replace(setup_start=run.start - setup.hours))
                last = run
        return Schedule(tuple(map(data.shop.as_plan_run, runs)))

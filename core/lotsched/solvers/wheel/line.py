"""A wheel plan as arrays: its changeovers, its periods, and the products that run in each."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from lotsched.plan import Place, Shop, WheelPlan, refusal
from lotsched.plan.phases import phase_at
from lotsched.plan.setups import ChangeoverRows
from lotsched.plan.wheel import WheelSettings
from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices

Flags = NDArray[np.bool_]
FULL_LOAD_TOLERANCE = 1e-9


class Setups:
    """Hours and cost from each product (row) to each product (column), by their rows in the plan."""

    def __init__(self, plan: WheelPlan) -> None:
        self.plan, size = plan, len(plan.products)
        self.own_hours, stated_cost = column(plan, "setup_hours"), column(plan, "setup_cost")
        self.own_cost = stated_cost + plan.setup_cost_per_hour * self.own_hours
        self.depend_on_order = bool(plan.changeovers)
        self.hours = np.broadcast_to(self.own_hours, (size, size))
        self.cost = np.broadcast_to(self.own_cost, (size, size))
        if not plan.changeovers:
            return
        self.hours, self.cost = self.hours.copy(), np.tile(stated_cost, (size, 1))
        products = [(product.name, product.family) for product in plan.products]
        for rule, befores, afters in ChangeoverRows(plan.changeovers).in_rising_precedence(products):
            cells = np.ix_(befores, afters)
            self.hours[cells] = self.own_hours[afters] if rule.hours is None else rule.hours
            self.cost[cells] = stated_cost[afters] if rule.cost is None else rule.cost
        self.cost += plan.setup_cost_per_hour * self.hours

    def hours_along(self, rows: Indices) -> Floats:
        """The setup before each of a horizon's runs. The first follows no product."""
        return np.concatenate([self.own_hours[rows[:1]], self.hours[rows[:-1], rows[1:]]])

    def cost_along(self, rows: Indices) -> float:
        return float(self.own_cost[rows[:1]].sum() + self.cost[rows[:-1], rows[1:]].sum())


def column(plan: WheelPlan, name: str, empty: float = 0.0) -> Floats:
    return np.array([getattr(product, name) or empty for product in plan.products], dtype=np.float64)


@dataclass(frozen=True)
class Line:
    """The products that have demand from `start` to `end`. `rows` are their rows in the plan.

    A product's lots can be used from the start of its `carrier`'s run, or from the end if `waits_for_end`. A product
    that travels alone is its own carrier. `safety_cost` and `safety_value` cover all products of the plan.
    """

    plan: WheelPlan
    settings: WheelSettings
    setups: Setups
    start: float
    end: float
    rows: Indices
    rate: Floats
    demand: Floats
    idle: Floats
    holding: Floats
    value: Floats
    travel: Floats
    min_lot: Floats
    max_lot: Floats
    fixed_runs: Indices
    carrier: Indices
    waits_for_end: Flags
    safety_cost: float
    safety_value: float

    @property
    def size(self) -> int:
        return len(self.rows)

    @property
    def hours(self) -> float:
        return self.end - self.start

    @cached_property
    def share(self) -> Floats:
        """Each product's share of the machine's time."""
        return self.demand / self.rate

    @cached_property
    def load(self) -> float:
        return float(self.share.sum())

    @property
    def is_full(self) -> bool:
        return abs(self.load - 1) <= FULL_LOAD_TOLERANCE

    @property
    def is_overloaded(self) -> bool:
        return self.load > 1 + FULL_LOAD_TOLERANCE

    @cached_property
    def passengers(self) -> Indices:
        """The products that wait for another product's run."""
        return np.flatnonzero(self.carrier != np.arange(self.size))

    @property
    def fixed_cycle(self) -> float | None:
        return None if isinstance(self.settings.cycle, str) else float(self.settings.cycle)

    @cached_property
    def has_lot_limits(self) -> bool:
        return bool(self.min_lot.any() or np.isfinite(self.max_lot).any())

    @cached_property
    def shortest_by_lots(self) -> float:
        """The shortest cycle that the minimum lots allow, if each product runs once."""
        return float((self.min_lot / self.demand).max())

    @cached_property
    def longest_cycle(self) -> float:
        """The longest that the largest lots and the settings allow, if each product runs once."""
        return min(self.settings.max_cycle_hours or math.inf, float((self.max_lot / self.demand).min()))

    @cached_property
    def levels_peak(self) -> bool:
        return self.settings.idle == "lowest_peak" and bool(self.value.any())

    @cached_property
    def holding_slope(self) -> Floats:
        """What each product costs an hour to hold, for each hour that its lots last.

        A lot is held for half that time, less half its run if it can be used as it is made, or else plus.
        """
        held_whole = self.waits_for_end | (self.carrier != np.arange(self.size))
        return np.asarray(self.holding * self.demand * (1 + np.where(held_whole, self.share, -self.share)) / 2)

    @cached_property
    def standing_cost(self) -> float:
        """The cost per hour of safety stock and of stock on its way, which no wheel changes."""
        return self.safety_cost + float((self.holding * self.demand) @ self.travel)

    def with_settings(self, **changes: object) -> "Line":
        return replace(self, settings=self.settings.model_copy(update=changes))

    def at_load(self, load: float) -> "Line":
        """The same products, with all demand scaled."""
        return replace(self, demand=self.demand * (load / self.load))

    def name(self, product: int | np.intp) -> str:
        return self.plan.products[int(self.rows[product])].name

    def place(self, product: int | np.intp, name: str) -> Place:
        return Place("products", int(self.rows[product]), name)

    def setups_around(self, order: Indices) -> tuple[Floats, float]:
        """The setup hours before each run of a repeating order, and the cost of them all."""
        rows = self.rows[order]
        before = np.concatenate([rows[-1:], rows[:-1]])
        return self.setups.hours[before, rows], float(self.setups.cost[before, rows].sum())

    def least_gaps(self, order: Indices) -> Floats:
        return self.setups_around(order)[0] + self.idle[order]

    def setup_limit(self, order: Indices) -> float:
        """The shortest cycle that has room for the setups and idle hours; infinity if none has."""
        needed = float(self.least_gaps(order).sum())
        if self.is_overloaded or self.is_full:
            return math.inf if needed or self.is_overloaded else 0.0
        return needed / (1 - self.load)

    def setup_tables(self) -> tuple[Floats, Floats]:
        """Hours, idle hours included, and cost between this line's products."""
        cells = np.ix_(self.rows, self.rows)
        return self.setups.hours[cells] + self.idle, self.setups.cost[cells]

    def keeps_carriers_last(self, order: Indices) -> bool:
        if not len(self.passengers):
            return True
        last = np.zeros(self.size, dtype=np.intp)
        last[order] = np.arange(len(order))
        return bool((last[self.carrier] >= last).all())


def lines_of(plan: WheelPlan) -> list[Line]:
    """One line for each period. Every demand change starts a period, and a repeating wheel has one for ever."""
    items, setups = list(Shop(plan).items.values()), Setups(plan)
    horizon = plan.settings.horizon_hours or np.inf
    starts = sorted({0.0, *(float(change.start) for change in plan.demand_changes if change.start < horizon)})
    names = ("rate", "unit_value", "transport_hours", "min_lot", "safety_stock", "runs_per_cycle")
    rate, value, travel, min_lot, safety, fixed_runs = (column(plan, name) for name in names)
    holding = np.array(plan.holding_costs, dtype=np.float64)
    max_lot = column(plan, "max_lot", np.inf)
    lines = []
    for start, end in pairwise([*starts, horizon]):
        running = {item.name: (item.row, at) for item in items if (at := phase_at(item.phases, start)).demand_rate}
        position = {name: index for index, name in enumerate(running)}
        for name, (row, phase) in running.items():
            if phase.carrier and phase.carrier not in running:
                message = (
                    f"{name} ships with {phase.carrier}, which has no demand"
                    f"{f' from {plan.when(start)}' if start else ''} and so does not run. "
                    "Ship it alone, or with a product that runs."
                )
                raise refusal(message, Place("products", row, "ships_with"))
        rows = np.array([row for row, _ in running.values()], dtype=np.intp)
        phases = [phase for _, phase in running.values()]
        line = Line(
            plan=plan,
            settings=plan.settings,
            setups=setups,
            start=start,
            end=end,
            rows=rows,
            rate=rate[rows],
            demand=np.array([phase.demand_rate for phase in phases]),
            idle=np.array([phase.idle_hours for phase in phases]),
            holding=holding[rows],
            value=value[rows],
            travel=travel[rows],
            min_lot=min_lot[rows],
            max_lot=max_lot[rows],
            fixed_runs=fixed_runs[rows].astype(np.intp),
            carrier=np.array([position[at.carrier or name] for name, (_, at) in running.items()], dtype=np.intp),
            waits_for_end=np.array([phase.transport in ("lot", "collective") for phase in phases], dtype=bool),
            safety_cost=float(holding @ safety),
            safety_value=float(value @ safety),
        )
        lines.append(line)
    return lines

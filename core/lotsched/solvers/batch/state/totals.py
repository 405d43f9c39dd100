"""The totals of the schedule in hand, and the objective that guides the search."""

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.state.records import RECEIPT, Run, Search, Stock, Totals


@inlined
def objective(s: Search) -> float:
    totals, weights = s.totals, s.settings
    return (
        weights.cost_weight * (totals.cost + totals.dips)
        + totals.run_penalties
        + weights.setup_hour_weight * totals.setup_hours
        + weights.lateness_weight
        * (totals.lateness + totals.extra_lateness + totals.closing_shortfall * s.plan.run_hours)
        + weights.violation_weight * totals.violation
    )


@inlined
def shortage_penalty(s: Search, stock: Stock) -> float:
    """A product's part of the objective."""
    weights = s.settings
    lateness = stock.lateness + stock.closing_shortfall * s.plan.run_hours
    penalty = weights.lateness_weight * lateness + weights.violation_weight * stock.violation
    return penalty + weights.cost_weight * (stock.cost + stock.dips)


@inlined
def infeasibility(totals: Totals) -> float:
    return totals.violation + totals.lateness + totals.closing_shortfall


@inlined
def set_cost(s: Search, run: Run, cost: float) -> None:
    s.totals.cost += cost - run.cost
    run.cost = cost


@inlined
def set_forward_violation(s: Search, run: Run, hours: float) -> None:
    s.totals.violation += hours - run.forward_violation
    run.forward_violation = hours


@inlined
def set_backward_violation(s: Search, run: Run, hours: float) -> None:
    s.totals.violation += hours - run.backward_violation
    run.backward_violation = hours


@inlined
def set_lot_violation(s: Search, run: Run, hours: float) -> None:
    s.totals.violation += hours - run.lot_violation
    run.lot_violation = hours


@inlined
def add_stock(s: Search, p: int, sign: float) -> None:
    totals, stock = s.totals, s.stocks[p]
    totals.extra_lateness += sign * stock.lateness * s.urgencies[p].extra
    totals.cost += sign * stock.cost
    totals.dips += sign * stock.dips
    totals.lateness += sign * stock.lateness
    totals.closing_shortfall += sign * stock.closing_shortfall
    totals.violation += sign * stock.violation


@kernel
def add_up(s: Search) -> None:
    """Sums the totals afresh, since rounding errors gather over millions of moves."""
    totals = s.totals
    totals.cost = s.plan.base_cost
    totals.dips = totals.lateness = totals.closing_shortfall = totals.violation = 0.0
    totals.setup_hours = totals.run_penalties = totals.extra_lateness = 0.0
    for r in range(totals.rows):
        run = s.runs[r]
        totals.violation += run.forward_violation + run.backward_violation + run.lot_violation
        if run.is_alive and run.routing != RECEIPT:
            totals.cost += run.cost
            totals.setup_hours += run.setup_hours
            totals.run_penalties += s.routings[run.routing].run_penalty
    for p in range(len(s.products)):
        add_stock(s, p, 1.0)
        totals.violation += s.stocks[p].store_violation

"""Keeping the best schedule so far, and going back to it."""

from lotsched.solvers.batch.kernels.jit import kernel
from lotsched.solvers.batch.kernels.layout import NO_FAULT, Search


@kernel
def add_up(s: Search) -> None:
    """Totals cost and fault afresh, since rounding errors gather over millions of moves."""
    tally = s.tally[0]
    tally.cost = tally.fault = 0.0
    for r in range(tally.top):
        tally.cost += s.runs[r].cost
        tally.fault += s.runs[r].fault


@kernel
def keep_if_best(s: Search) -> None:
    tally = s.tally[0]
    fault = tally.fault if tally.fault > NO_FAULT else 0.0
    cheaper = tally.cost < tally.best_cost - 1e-11 * abs(tally.cost) - 1e-12
    if not (fault < tally.best_fault - NO_FAULT or (fault <= tally.best_fault + NO_FAULT and cheaper)):
        return
    tally.best_cost, tally.best_fault, tally.best_top, tally.since_kept = tally.cost, fault, tally.top, 0
    for r in range(tally.top):
        s.best[r] = s.runs[r]
    for p in range(len(s.products)):
        product = s.products[p]
        if product.is_component:
            product.best_needs = product.needs
            for i in range(product.first_need, product.first_need + product.needs):
                s.best_needs[i] = s.needs[i]


@kernel
def return_to_best(s: Search) -> None:
    tally = s.tally[0]
    for r in range(tally.best_top):
        s.runs[r] = s.best[r]
    for r in range(tally.best_top, tally.top):
        run = s.runs[r]
        run.alive, run.cost, run.fault = False, 0.0, 0.0
    tally.top, tally.since_sound = tally.best_top, 0
    for p in range(len(s.products)):
        product = s.products[p]
        if product.is_component:
            product.needs = product.best_needs
            for i in range(product.first_need, product.first_need + product.needs):
                s.needs[i] = s.best_needs[i]
    add_up(s)

"""Keeps the best schedule seen. Only rows that have changed are copied, so every improvement can be kept."""

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.compiled.records import clear, copy_row
from lotsched.solvers.batch.model.records import GRACE
from lotsched.solvers.batch.state.journal import copy_needs
from lotsched.solvers.batch.state.records import Search

# Running totals gather rounding errors of about this share.
_ROUNDING = 1e-10


@inlined
def compare_feasibility(s: Search) -> int:
    """Below 0 if the schedule in hand keeps the rules and dates better than the best, and above 0 if worse."""
    now, best = s.totals, s.best_totals
    if abs(now.violation - best.violation) > GRACE + _ROUNDING * now.violation:
        return -1 if now.violation < best.violation else 1
    if abs(now.lateness - best.lateness) > GRACE + _ROUNDING * now.lateness:
        return -1 if now.lateness < best.lateness else 1
    if abs(now.closing_shortfall - best.closing_shortfall) > GRACE:
        return -1 if now.closing_shortfall < best.closing_shortfall else 1
    return 0


@inlined
def beats_best(s: Search) -> bool:
    now, best = s.totals, s.best_totals
    feasibility = compare_feasibility(s)
    if feasibility != 0:
        return feasibility < 0
    saving = best.cost + best.dips - now.cost - now.dips
    if abs(saving) > _ROUNDING * (abs(now.cost) + abs(s.plan.base_cost) + s.plan.scale):
        return saving > 0.0
    return now.setup_hours < best.setup_hours - GRACE


@kernel
def keep_as_best(s: Search) -> None:
    copy_row(s.best_totals, s.totals)
    for i in range(len(s.changed_runs)):
        r = s.changed_runs[i]
        s.runs[r].differs_from_best = False
        s.best_runs[r] = s.runs[r]
    for i in range(len(s.changed_stocks)):
        p = s.changed_stocks[i]
        s.stocks[p].differs_from_best = False
        s.best_stocks[p] = s.stocks[p]
        copy_needs(s, p, s.stocks[p].needs, s.best_needs, s.needs)
    clear(s.changed_runs)
    clear(s.changed_stocks)


@kernel
def return_to_best(s: Search) -> None:
    copy_row(s.totals, s.best_totals)
    for i in range(len(s.changed_runs)):
        s.runs[s.changed_runs[i]] = s.best_runs[s.changed_runs[i]]
    for i in range(len(s.changed_stocks)):
        p = s.changed_stocks[i]
        s.stocks[p] = s.best_stocks[p]
        copy_needs(s, p, s.stocks[p].needs, s.needs, s.best_needs)
    clear(s.changed_runs)
    clear(s.changed_stocks)
    s.work.reviews_infeasible = s.work.moves_to_refocus = s.work.moves_to_slack = 0

"""Solves a product wheel: designs the wheel of each period, then lays it over the horizon if there is one."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from lotsched.plan import Finding, Place, Schedule, WheelPlan, refusal
from lotsched.plan.wording import figure
from lotsched.schedule import Proposal
from lotsched.schedule.account import account_for
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.job import Job
from lotsched.solvers.wheel.backward import Backward, lay_backward
from lotsched.solvers.wheel.balanced import lay_balanced
from lotsched.solvers.wheel.budget import Budget
from lotsched.solvers.wheel.describe import describe
from lotsched.solvers.wheel.design import SEARCH_NOTE, Design, design_wheel
from lotsched.solvers.wheel.layout import Layout, one_turn
from lotsched.solvers.wheel.line import Line, lines_of
from lotsched.solvers.wheel.order.best import BestOrder, best_order
from lotsched.solvers.wheel.periods import Periods, design_periods
from lotsched.solvers.wheel.stock.solve import solve_from_stock
from lotsched.solvers.wheel.unused import unused_findings
from lotsched.solvers.wheel.whole_lots import schedule_in_whole_lots

_MOST_TIGHTENINGS = 6
Laid = TypeVar("Laid", Backward, Layout | Finding)


def solve_wheel(plan: WheelPlan, job: Job) -> Proposal:
    lines, budget, settings = lines_of(plan), Budget.of(job), plan.settings
    running = [line for line in lines if line.size]
    if settings.horizon_hours is not None and settings.rollout == "from_stock":
        proposal = solve_from_stock(lines, budget)
    elif not running:
        proposal = _without_demand(lines[0])
    elif settings.horizon_hours is None:
        proposal = _repeating(lines[0], budget)
    elif settings.rollout == "backward":
        proposal = _backward(running, budget)
    else:
        proposal = _balanced(running, budget)
    return replace(proposal, findings=(*proposal.findings, *unused_findings(plan, lines)))


def _without_demand(line: Line) -> Proposal:
    cycle = line.fixed_cycle or line.settings.max_cycle_hours or line.plan.units.hours_in("day")
    return Proposal(Schedule((), None if line.settings.horizon_hours else cycle), proved_best=True)


def _repeating(line: Line, budget: Budget) -> Proposal:
    def show(better: Design) -> None:
        if budget.job.wants_schedule:
            budget.job.offer(_one_turn(better), SEARCH_NOTE)

    design = design_wheel(line, budget, show)
    return replace(_one_turn(design), details=design.wheel and describe(design.wheel, design.once))


def _one_turn(design: Design) -> Proposal:
    if design.wheel is None or not design.works:
        return Proposal(None, findings=design.findings, proved_impossible=design.is_proved)
    bound = None if design.bound is None else design.bound * design.wheel.cycle
    return Proposal(one_turn(design.wheel), bound, design.findings, proved_best=design.is_proved)


def _balanced(lines: Sequence[Line], budget: Budget) -> Proposal:
    """An adjusted last cycle may pass the cap on stock value. The wheels are then designed for a lower cap."""
    plan, cap = lines[0].plan, lines[0].settings.max_stock_value
    first = proposal = _cheapest_balanced(lines, budget.part(0.6 if cap else 1))
    for _ in range(_MOST_TIGHTENINGS):
        if not cap or proposal.schedule is None:
            break
        peak = account_for(plan, proposal.schedule).peak_stock_value
        if peak <= cap * (1 + 1e-7):
            return proposal if proposal is first else replace(proposal, proved_best=False)
        lower = (lines[0].settings.max_stock_value or cap) * cap / peak * 0.99
        lines = [line.with_settings(max_stock_value=lower) for line in lines]
        proposal = _cheapest_balanced(lines, budget.part(0.5))
    return first


def _cheapest_balanced(lines: Sequence[Line], budget: Budget) -> Proposal:
    def rank(proposal: Proposal) -> tuple[bool, float]:
        account = proposal.schedule and account_for(lines[0].plan, proposal.schedule)
        return (not account.keeps_rules, account.cost) if account else (True, np.inf)

    proposals = [_laid_balanced(choice) for choice in design_periods(lines, budget).choices()]
    return min(proposals, key=rank) if len(proposals) > 1 else proposals[0]


def _laid_balanced(periods: Periods) -> Proposal:
    findings, details, line = tuple(periods.findings()), periods.details(), periods.lines[0]
    if not all(design.works for design in periods.designs):
        is_proved = any(design.is_proved and not design.works for design in periods.designs)
        return Proposal(None, None, findings, proved_impossible=is_proved, details=details)
    first, *later = periods.wheels
    layout = _after_first_setup(first.line, first.order, lambda own: lay_balanced([replace(first, line=own), *later]))
    # With a free order or free runs, a wheel that is worse when it repeats might end better.
    is_only_way = line.settings.sequence == "listed" and line.settings.runs_per_cycle == "once"
    if isinstance(layout, Finding):
        return Proposal(None, None, (layout, *findings), proved_impossible=is_only_way, details=details)
    schedule = schedule_in_whole_lots(layout, line.setups, first.cycle)
    return Proposal(schedule, None, findings, is_only_way and line.settings.cycle != "lowest_cost", details=details)


def _after_first_setup(line: Line, order: Indices, lay: Callable[[Line], Laid]) -> Laid:
    """Where the first setup lies in the plan, the first period begins after it. Opening stock covers the wait.

    If the first product then turns out to need no run, the period is laid again for the setup of the one that does.
    """
    if line.plan.sets_up_before_start:
        return lay(line)
    row = line.rows[order[0]]
    while True:
        line = replace(line, start=max(line.start, float(line.setups.own_hours[row])))
        if line.hours <= 0:
            message = (
                f"The first setup takes {figure(line.start)} h, which leaves no time before "
                f"{line.plan.when(line.end)}. Have it done before the start, or plan from the stock on hand."
            )
            raise refusal(message, Place("settings", None, "first_setup"))
        laid = lay(line)
        layout = laid.layout if isinstance(laid, Backward) else laid
        if not isinstance(layout, Layout) or not len(layout.rows):
            return laid
        if line.setups.own_hours[row := layout.rows[0]] <= max(line.start, layout.starts[0]):
            return laid


def _backward_order(line: Line, budget: Budget) -> BestOrder:
    """Gaps are as short as they can be, so the best order is that of the shortest cycle, at a load that has one."""
    if line.settings.sequence == "listed":
        return BestOrder(np.arange(line.size), True)
    line = replace(line.at_load(min(line.load, 0.9)), max_lot=np.full(line.size, np.inf))
    return best_order(
        line.with_settings(cycle="shortest", idle="even", max_cycle_hours=None, max_stock_value=None), budget
    )


def _backward(lines: Sequence[Line], budget: Budget) -> Proposal:
    plan, share = lines[0].plan, budget.part(0.7)
    periods = [(line, _backward_order(line, share.part(1 / (len(lines) - at))).order) for at, line in enumerate(lines)]
    (first, order), *later = periods
    layout, findings, is_as_asked = _after_first_setup(
        first, order, lambda own: lay_backward([(own, order), *later], budget)
    )
    is_proved = is_as_asked and plan.settings.sequence == "listed"
    if layout is None:
        # With a free count, other counts in later periods might have left room in this one.
        is_only_way = bool(plan.settings.cycles) or len(lines) == 1
        return Proposal(None, None, findings, proved_impossible=is_proved and is_only_way)
    cycles = int(np.bincount(layout.rows).max(initial=1))
    schedule = schedule_in_whole_lots(layout, lines[0].setups, (plan.settings.horizon_hours or 0) / cycles)
    if (cap := plan.settings.max_stock_value) and (peak := account_for(plan, schedule).peak_stock_value) > cap:
        message = (
            f"The backward method takes its lots from the number of cycles, and cannot hold stock under the cap: it "
            f"peaks at {figure(peak)}. Plan more cycles or less idle time, or plan from the stock on hand."
        )
        findings = (Finding("warning", message, Place("settings", None, "cycles")), *findings)
    return Proposal(schedule, None, findings, is_proved)

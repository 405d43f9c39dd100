"""Solves a product wheel: designs the wheel of each period, then lays it over the horizon if there is one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from lotsched.plan import Finding, Place, Schedule, WheelPlan
from lotsched.plan.wording import figure
from lotsched.schedule import Proposal
from lotsched.schedule.account import account_for
from lotsched.solvers.job import Job
from lotsched.solvers.wheel.backward import lay_backward
from lotsched.solvers.wheel.balanced import lay_balanced
from lotsched.solvers.wheel.budget import Budget
from lotsched.solvers.wheel.describe import describe
from lotsched.solvers.wheel.design import Design, design_wheel
from lotsched.solvers.wheel.layout import Layout, one_turn
from lotsched.solvers.wheel.line import Line, lines_of
from lotsched.solvers.wheel.unused import unused_findings

_MOST_TIGHTENINGS = 6


def solve_wheel(plan: WheelPlan, job: Job) -> Proposal:
    lines, budget, settings = lines_of(plan), Budget.of(job), plan.settings
    running = [line for line in lines if line.size]
    if not running:
        proposal = _without_demand(lines[0])
    elif settings.horizon_hours is None:
        proposal = _repeating(design_wheel(lines[0], budget))
    elif settings.rollout == "backward":
        proposal = _backward(running, budget)
    else:
        proposal = _balanced(running, budget)
    return replace(proposal, findings=(*proposal.findings, *unused_findings(plan, lines)))


def _without_demand(line: Line) -> Proposal:
    cycle = line.fixed_cycle or line.settings.max_cycle_hours or line.plan.units.hours_in("day")
    return Proposal(Schedule((), None if line.settings.horizon_hours else cycle), proved_best=True)


def _repeating(design: Design) -> Proposal:
    wheel = design.wheel
    if wheel is None:
        return Proposal(None, findings=design.findings, proved_impossible=design.is_proved)
    details = describe(wheel, design.once)
    if not design.works:
        return Proposal(None, None, design.findings, proved_impossible=design.is_proved, details=details)
    bound = None if design.bound is None else design.bound * wheel.cycle
    return Proposal(one_turn(wheel), bound, design.findings, proved_best=design.is_proved, details=details)


def _designs(lines: Sequence[Line], budget: Budget) -> list[Design]:
    return [design_wheel(line, budget.part(1 / (len(lines) - index))) for index, line in enumerate(lines)]


def _by_period(lines: Sequence[Line], designs: Sequence[Design]) -> Iterator[Finding]:
    for line, design in zip(lines, designs, strict=True):
        since = f"From {line.plan.when(line.start, 'start')}: " if len(lines) > 1 else ""
        yield from (replace(finding, message=since + finding.message, hour=line.start) for finding in design.findings)


def _schedule(line: Line, layout: Layout, cycle: float | None) -> Schedule:
    return layout.schedule(line.plan, line.setups.hours_along(layout.rows), cycle)


def _balanced(lines: Sequence[Line], budget: Budget) -> Proposal:
    """An adjusted last cycle may pass the cap on stock value. The wheels are then designed for a lower cap."""
    plan, cap = lines[0].plan, lines[0].settings.max_stock_value
    first = proposal = _balanced_once(lines, budget.part(0.6 if cap else 1))
    for _ in range(_MOST_TIGHTENINGS):
        if not cap or proposal.schedule is None:
            break
        peak = account_for(plan, proposal.schedule).peak_stock_value
        if peak <= cap * (1 + 1e-7):
            return proposal if proposal is first else replace(proposal, proved_best=False)
        lower = (lines[0].settings.max_stock_value or cap) * cap / peak * 0.99
        lines = [replace(line, settings=line.settings.model_copy(update={"max_stock_value": lower})) for line in lines]
        proposal = _balanced_once(lines, budget.part(0.5))
    return first


def _balanced_once(lines: Sequence[Line], budget: Budget) -> Proposal:
    designs = _designs(lines, budget)
    findings = tuple(_by_period(lines, designs))
    wheels = [design.wheel for design in designs if design.wheel and design.works]
    details = describe(designs[0].wheel, designs[0].once) if designs[0].wheel else None
    if len(wheels) < len(lines):
        is_proved = any(design.is_proved and not design.works for design in designs)
        return Proposal(None, None, findings, proved_impossible=is_proved, details=details)
    settings, layout = lines[0].settings, lay_balanced(wheels)
    # With a free order or free runs, a wheel that is worse when it repeats might end better.
    is_only_way = settings.sequence == "listed" and settings.runs_per_cycle == "once"
    if isinstance(layout, Finding):
        return Proposal(None, None, (layout, *findings), proved_impossible=is_only_way, details=details)
    is_proved = is_only_way and settings.cycle != "lowest_cost"
    return Proposal(_schedule(lines[0], layout, wheels[0].cycle), None, findings, is_proved, details=details)


def _backward(lines: Sequence[Line], budget: Budget) -> Proposal:
    plan = lines[0].plan
    periods = [(line, np.arange(line.size)) for line in lines]
    layout, findings, is_as_asked = lay_backward(periods, budget)
    is_proved = is_as_asked and plan.settings.sequence == "listed"
    if layout is None:
        # With a free count, other counts in later periods might have left room in this one.
        is_only_way = bool(plan.settings.cycles) or len(lines) == 1
        return Proposal(None, None, findings, proved_impossible=is_proved and is_only_way)
    starts = layout.starts[layout.rows == layout.rows[0]] if len(layout.rows) else np.empty(0)
    schedule = _schedule(lines[0], layout, (plan.settings.horizon_hours or 0) / max(len(starts), 1))
    if (cap := plan.settings.max_stock_value) and (peak := account_for(plan, schedule).peak_stock_value) > cap:
        message = (
            f"The backward method takes its lots from the number of cycles, and cannot hold stock under the cap: it "
            f"peaks at {figure(peak)}. Plan more cycles or less idle time, or plan from the stock on hand."
        )
        findings = (Finding("warning", message, Place("settings", None, "cycles")), *findings)
    return Proposal(schedule, None, findings, is_proved)

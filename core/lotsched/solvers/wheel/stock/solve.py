"""Plans a horizon from the stock on hand."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from lotsched.plan import Finding, Place
from lotsched.plan.wording import figure, listed, percent
from lotsched.schedule import Proposal
from lotsched.solvers.wheel.budget import Budget
from lotsched.solvers.wheel.layout import Layout, refuse_too_many
from lotsched.solvers.wheel.line import Line
from lotsched.solvers.wheel.periods import Periods, design_periods
from lotsched.solvers.wheel.stock.causes import proof_of_trouble
from lotsched.solvers.wheel.stock.needs import Needs
from lotsched.solvers.wheel.stock.rollout import Rollout
from lotsched.solvers.wheel.stock.search import StockSearch
from lotsched.solvers.wheel.stock.slots import Opening

# A period with no room for a wheel borrows the wheel that it would have at this load, and draws on earlier stock.
_EASED_LOAD = 0.85


def solve_from_stock(lines: Sequence[Line], budget: Budget) -> Proposal:
    """Takes the lines of all periods."""
    needs, running = Needs(lines), [line for line in lines if line.size]
    crowded = [line for line in running if _has_no_room(line, len(lines) == 1)]
    eased = [line.at_load(_EASED_LOAD) if any(line is other for other in crowded) else line for line in running]
    periods = design_periods(eased, budget.part(0.6))
    best: tuple[Rollout, Opening, Periods] | None = None

    def show(rollout: Rollout) -> None:
        budget.job.report("Planning from the stock on hand", rollout.score.cost if rollout.score.keeps_rules else None)
        if budget.job.wants_schedule and rollout.score.keeps_rules and (not best or rollout.score < best[0].score):
            budget.job.offer(Proposal(rollout.layout.schedule_over_horizon(needs.setups, None)))

    proof, choices = proof_of_trouble(needs), periods.choices()
    for place, choice in enumerate(choices):
        wheels = choice.wheels
        refuse_too_many(sum(w.line.hours / w.cycle * len(w.order) for w in wheels), "cycle")
        search = StockSearch(needs, wheels, bool(proof), show)
        rollout, opening = search.run(budget.part(1 / (len(choices) - place)), bool(crowded))
        if not best or rollout.score < best[0].score:
            best = rollout, opening, choice
    assert best
    rollout, opening, periods = best
    cycle = periods.wheels[0].cycle * opening.stretch if periods.wheels else None
    schedule = _within_horizon(rollout.layout, needs).schedule_over_horizon(needs.setups, cycle)
    # The wheel is only the pattern here: what it cannot keep, the rollout may.
    findings = [replace(f, severity="info") if f.severity == "error" else f for f in periods.findings()]
    findings += map(_crowding, crowded)
    details = None if crowded and crowded[0] is running[0] else periods.details()
    if rollout.score.keeps_rules:
        is_free = rollout.score.is_clean and not rollout.score.cost and periods.is_proved
        return Proposal(schedule, None, (*_departures(rollout, opening, needs), *findings), is_free, details=details)
    if proof:
        findings.insert(0, proof)
    elif budget.is_spent:
        findings.insert(0, Finding("info", "The search was cut short. With more time it may yet find a schedule."))
    return Proposal(schedule, None, tuple(findings), proved_impossible=bool(proof), details=details)


def _has_no_room(line: Line, is_alone: bool) -> bool:
    limit = line.setup_limit(np.arange(line.size))
    return line.load > _EASED_LOAD and (
        limit > line.hours * (10 if is_alone else 1) or (line.is_full and line.setups.depend_on_order)
    )


def _crowding(line: Line) -> Finding:
    message = (
        f"From {line.plan.when(line.start, 'start')} to {line.plan.when(line.end)} demand takes {percent(line.load)} "
        "of the machine, which is too much for a wheel. The plan draws on stock on hand or made earlier."
    )
    return Finding("warning", message, line.place(line.share.argmax(), "demand_rate"), line.start)


def _departures(rollout: Rollout, opening: Opening, needs: Needs) -> Iterator[Finding]:
    plan, slots = needs.plan, rollout.slots
    if len(irregular := np.flatnonzero(~slots.regular)):
        rows = list(dict.fromkeys(slots.rows[irregular].tolist()))
        names = listed([plan.products[row].name for row in rows])
        message = f"To suit the stock on hand, some runs of {names} are outside the order of the wheel."
        yield Finding("info", message, Place("runs", int(irregular[0])), float(rollout.layout.starts[irregular[0]]))
    if opening.stretch != 1:
        message = (
            f"The plan's cycle is {percent(opening.stretch)} of the wheel's, since "
            f"{'the wheel leaves too little time' if opening.stretch > 1 else 'that suits the stock and its limits'}."
        )
        yield Finding("warning", message, Place("settings", None, "cycle"))
    if lost := rollout.score.idle_hours_lost:
        message = f"To keep up the stock, {figure(lost)} h of the idle time are used. Open with more stock to keep it."
        yield Finding("warning", message, Place("products", int(needs.idle.max(axis=1).argmax()), "idle_hours"))


def _within_horizon(layout: Layout, needs: Needs) -> Layout:
    """Cuts off what would overrun, so that the audit reports the shortage and not the overrun."""
    rows, room = layout.rows, (needs.horizon - layout.starts) * needs.rate[layout.rows]
    lots = np.where(layout.lots <= room + 6e-7 * needs.rate[rows], layout.lots, -needs.rounded_up(rows, -room))
    kept = (lots > 0) & (lots >= needs.minimum_lot[rows] * (1 - 1e-9))
    return Layout(rows[kept], layout.starts[kept], lots[kept])

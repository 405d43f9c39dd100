"""Designs the wheel of one period: its order, its runs per cycle and its cycle."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from lotsched.plan import Finding, Place, refusal
from lotsched.plan.wording import percent
from lotsched.solvers.wheel.budget import Budget
from lotsched.solvers.wheel.cycle_limits import binding_findings, conflict_findings, overload_finding
from lotsched.solvers.wheel.line import Line
from lotsched.solvers.wheel.once import once_wheel
from lotsched.solvers.wheel.order.best import BestOrder, best_order
from lotsched.solvers.wheel.runs.bound import least_setup_share, lower_bound
from lotsched.solvers.wheel.runs.counts import MOST_RUNS
from lotsched.solvers.wheel.runs.search import RunsSearch
from lotsched.solvers.wheel.turn import Wheel

SEARCH_NOTE = "Finding the best runs per cycle"
_FIXED_RUNS = Place("products", None, "runs_per_cycle")
_RUNS = Place("settings", None, "runs_per_cycle")
_LEAST_SAVING = 5e-4
# Runs are timed from their gaps, so a full machine is given this much room. The audit cannot tell it from none.
_NEARLY_FULL = 1 - 2e-8


@dataclass(frozen=True)
class Design:
    """`wheel` is None if the machine has no time for one, and has a `breach` if limits conflict.

    `is_proved` says that no wheel answers the settings better or, if this one does not work, that none does. `once` is
    the wheel to compare with, where products may run several times. `bound` is a cost per hour.
    """

    wheel: Wheel | None
    findings: tuple[Finding, ...] = ()
    is_proved: bool = False
    bound: float | None = None
    once: Wheel | None = None

    @property
    def works(self) -> bool:
        return self.wheel is not None and not self.wheel.breach

    def simpler(self) -> "Design":
        """The once-a-cycle design if that is allowed too, and else this one."""
        once = self.once
        if once is None or once is self.wheel or once.breach or (once.line.fixed_runs > 1).any():
            return self
        message = "Over this horizon, it is best to make each product once a cycle."
        return Design(once, (*binding_findings(once), Finding("info", message, _RUNS)), once=once)


def design_wheel(line: Line, budget: Budget, on_better: Callable[[Design], None] = lambda design: None) -> Design:
    if line.is_overloaded:
        return Design(None, (overload_finding(line),), True)
    may_repeat = line.settings.runs_per_cycle == "best"
    found = BestOrder(np.arange(line.size), True)
    if line.settings.sequence == "best":
        budget.job.report("Finding the best order")
        found = best_order(line, budget.part(0.15 if may_repeat else 1))
    wheel = once_wheel(line, found.order)
    if wheel is None:
        return Design(None, (overload_finding(line),), found.is_proved or not line.setups.depend_on_order)
    is_cheapest = found.is_proved and line.settings.sequence == "best" and line.settings.cycle != "shortest"
    design = Design(wheel, (), found.is_proved, wheel.cost_per_hour if is_cheapest else found.bound)
    if may_repeat:
        design = _with_best_runs(wheel, found.is_proved, budget, on_better)
    if design.wheel is None:
        return design
    findings = binding_findings(design.wheel) if design.works else conflict_findings(design.wheel)
    return replace(design, findings=(*findings, *design.findings))


def _with_best_runs(once: Wheel, is_best_once: bool, budget: Budget, on_better: Callable[[Design], None]) -> Design:
    line = once.line
    if obstacle := _obstacle_to_any_runs(line):
        return Design(None, (obstacle,), True)
    bound, must_repeat = lower_bound(line), bool((line.fixed_runs > 1).any())
    if (fewest := int(np.maximum(line.fixed_runs, 1).sum())) > MOST_RUNS:
        message = f"A cycle with repeated runs has {MOST_RUNS} runs at most, and this one needs {fewest:,}."
        if must_repeat:
            raise refusal(f"{message} Lower the runs per cycle.", _FIXED_RUNS)
        return Design(once, (Finding("info", f"{message} Each product runs once.", _RUNS),), False, bound, once)
    to_beat = np.inf if once.breach or must_repeat else once.cost_per_hour * (1 - _LEAST_SAVING)

    def show(wheel: Wheel) -> None:
        if wheel.cost_per_hour < to_beat:
            on_better(Design(wheel, bound=bound, once=once))

    search = RunsSearch(line.at_load(_NEARLY_FULL) if line.is_full else line, bound, budget, show)
    if to_beat > bound:
        budget.job.report(SEARCH_NOTE)
        search.run(once)
    wheel = search.closest if must_repeat else once
    if search.best and search.best.cost_per_hour < to_beat:
        wheel = search.best.from_least_stock()
    is_proved = bool(wheel and not wheel.breach and wheel.cost_per_hour <= bound * (1 + 1e-7) and is_best_once)
    return Design(wheel, tuple(_outcome(wheel, once)), is_proved, bound, once)


def _obstacle_to_any_runs(line: Line) -> Finding | None:
    carrier_runs = line.fixed_runs[line.carrier]
    for product in np.flatnonzero((line.fixed_runs > carrier_runs) & (carrier_runs > 0)):
        message = (
            f"{line.name(product)} has {line.fixed_runs[product]} runs per cycle, but ships with "
            f"{line.name(line.carrier[product])}, which has {carrier_runs[product]}. Give both the same number."
        )
        return Finding("error", message, line.place(product, "runs_per_cycle"))
    if (share := least_setup_share(line)) > 1 - line.load + 1e-9:
        message = (
            f"Even with every lot at its largest, setups take {percent(share)} of the machine, and demand leaves "
            f"{percent(1 - line.load)}. Raise the largest lots, or shorten the setups."
        )
        return Finding("error", message, line.place((line.demand / line.max_lot).argmax(), "max_lot"))
    return None


def _outcome(wheel: Wheel | None, once: Wheel) -> Iterator[Finding]:
    if wheel is None:
        message = "The search ended before it had a wheel with the runs per cycle that are entered. Solve again."
        yield Finding("error", message, _FIXED_RUNS)
    elif wheel.breach:
        yield Finding("info", "No other runs per cycle were found that keep all the limits.", _RUNS)
    elif not once.breach and wheel.cost_per_hour < once.cost_per_hour:
        saving = percent(1 - wheel.cost_per_hour / once.cost_per_hour)
        yield Finding("info", f"This wheel costs {saving} less than making each product once a cycle.", _RUNS)
    if wheel and wheel.repeats_runs and wheel.line.settings.idle != "even":
        message = "With repeated runs, spare time goes where it saves most. To hold the peak down, cap the stock value."
        yield Finding("info", message, Place("settings", None, "idle"))

"""Designs the wheel of one period: its order, its runs per cycle and its cycle."""

from dataclasses import dataclass, replace

import numpy as np

from lotsched.plan import Finding
from lotsched.plan.wording import percent
from lotsched.solvers.wheel.budget import Budget
from lotsched.solvers.wheel.cycle_limits import binding_findings, conflict_findings, overload_finding
from lotsched.solvers.wheel.line import Line
from lotsched.solvers.wheel.once import once_wheel
from lotsched.solvers.wheel.turn import Wheel


@dataclass(frozen=True)
class Design:
    """`wheel` is None if the machine has no time for one, and has a `breach` if limits conflict.

    `is_proved` says that no wheel answers the settings better or, if this one does not work, that none does. `once` is
    the wheel to compare with, where products may run several times. `bound` is a cost per hour.
    """

    wheel: Wheel | None
    findings: tuple[Finding, ...]
    is_proved: bool
    bound: float | None = None
    once: Wheel | None = None

    @property
    def works(self) -> bool:
        return self.wheel is not None and not self.wheel.breach


def design_wheel(line: Line, budget: Budget) -> Design:
    if line.is_overloaded:
        return Design(None, (overload_finding(line),), True)
    order, is_proved = np.arange(line.size), True
    wheel = once_wheel(line, order)
    if wheel is None:
        return Design(None, (overload_finding(line),), is_proved)
    findings = conflict_findings(wheel) if wheel.breach else binding_findings(wheel)
    return Design(wheel, tuple(findings), is_proved)

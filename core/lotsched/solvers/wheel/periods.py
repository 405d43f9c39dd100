"""The wheels of a horizon, one for each period that has demand."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from lotsched.plan import Finding
from lotsched.solvers.wheel.budget import Budget
from lotsched.solvers.wheel.describe import describe
from lotsched.solvers.wheel.design import Design, design_wheel
from lotsched.solvers.wheel.details import WheelDetails
from lotsched.solvers.wheel.line import Line
from lotsched.solvers.wheel.turn import Wheel


@dataclass(frozen=True)
class Periods:
    lines: Sequence[Line]
    designs: Sequence[Design]

    @property
    def wheels(self) -> list[Wheel]:
        return [design.wheel for design in self.designs if design.wheel]

    @property
    def is_proved(self) -> bool:
        return all(design.is_proved for design in self.designs)

    def details(self) -> WheelDetails | None:
        first = next(iter(self.designs), None)
        return describe(first.wheel, first.once) if first and first.wheel else None

    def findings(self) -> Iterator[Finding]:
        """A finding that holds from one period to the next is given once."""
        said: set[str] = set()
        for line, design in zip(self.lines, self.designs, strict=True):
            since = f"From {line.plan.when(line.start, 'start')}: " if len(self.lines) > 1 else ""
            for finding in design.findings:
                if finding.message not in said:
                    yield replace(finding, message=since + finding.message, hour=line.start)
            said = {finding.message for finding in design.findings}

    def choices(self) -> list["Periods"]:
        """These wheels, and those that repeat no runs: a short horizon may never repay a long cycle."""
        simpler = [design.simpler() for design in self.designs]
        if all(one is other for one, other in zip(simpler, self.designs, strict=True)):
            return [self]
        return [self, Periods(self.lines, simpler)]


def design_periods(lines: Sequence[Line], budget: Budget) -> Periods:
    return Periods(lines, [design_wheel(line, budget.part(1 / (len(lines) - at))) for at, line in enumerate(lines)])

"""Solves a plan again and again while one quantity moves over a range."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from lotsched.plan import Plan, PlanError, make_plan
from lotsched.schedule import Result
from lotsched.schedule.verdict import verdict_of
from lotsched.solvers.job import Stop
from lotsched.solvers.solve import solve
from lotsched.studies.figures import figures_for
from lotsched.studies.levers import Lever


@dataclass(frozen=True)
class SweepPoint:
    """`problem` says why there is no schedule that keeps the rules. `result` is None if the plan was refused."""

    percentage: float
    result: Result | None
    problem: str = ""


def percentages(first: float, last: float, count: int) -> list[float]:
    """Evenly spaced, both ends included, and none twice."""
    return list(dict.fromkeys(round(first + (last - first) * step / max(count - 1, 1), 2) for step in range(count)))


def sweep(
    plan: Plan, lever: Lever, values: Iterable[float], time_limit: float, stop: Stop | None = None
) -> Iterator[SweepPoint]:
    """Yields each point as it is solved. One that Stop cuts short is dropped: it would not compare with the rest."""
    for percentage in values:
        try:
            result = solve(make_plan(lever.apply(plan, percentage)), time_limit=time_limit, stop=stop)
        except PlanError as error:
            point = SweepPoint(percentage, None, str(error.findings[0]))
        else:
            causes = (finding.message for finding in result.findings if finding.severity == "error")
            point = SweepPoint(percentage, result, next(causes, ""))
        if stop is not None and stop.is_set():
            return
        yield point


def sweep_table(
    plan: Plan, lever: Lever, points: Sequence[SweepPoint]
) -> tuple[list[str], list[list[str | float | None]]]:
    """Headers, and a row for each point."""
    figures = figures_for([point.result for point in points])
    headers = [f"{lever.label} (% of {lever.percent_of})", *(figure.heading(plan) for figure in figures), "Result"]
    return headers, [
        [
            point.percentage,
            *(figure.of(point.result) for figure in figures),
            verdict_of(point.result) if point.result and not point.problem else point.problem,
        ]
        for point in points
    ]

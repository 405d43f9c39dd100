"""A linear program that is written around a known solution, and solved by HiGHS."""

import math
from collections import defaultdict
from collections.abc import Callable

import numpy as np

from lotsched.solvers.lp.highs import HighsSolver, Status
from lotsched.solvers.lp.program import LinearProgram

# A sum of columns times factors. Column 0 is always 1, so it holds constants.
Terms = list[tuple[int, float]]
_ITERATIONS_A_SLICE = 300
_MOST_ROUNDINGS = 300
_LONGEST_SUM = 6


def constant(value: float) -> Terms:
    return [(0, value)]


def times(terms: Terms, factor: float) -> Terms:
    return [(column, weight * factor) for column, weight in terms]


class Program:
    """`values` is the known solution until `solve` finds a better one."""

    def __init__(self, halted: Callable[[], bool]) -> None:
        self.halted = halted
        self.values, self._lower, self._upper, self._costs = [1.0], [1.0], [1.0], [0.0]
        self._steps: dict[int, float] = {}
        self._rows, self._columns, self._factors = list[int](), list[int](), list[float]()
        self._equal: list[bool] = []

    def column(self, value: float, lower: float = -math.inf, upper: float = math.inf, step: float = 0.0) -> Terms:
        """A new unknown. With a step, it ends up as a multiple of that."""
        if step:
            self._steps[len(self.values)] = step
        self.values.append(value)
        self._lower.append(lower)
        self._upper.append(upper)
        self._costs.append(0.0)
        return [(len(self.values) - 1, 1.0)]

    def shortened(self, terms: Terms) -> Terms:
        """The same sum. One column stands for it if it is long."""
        if len(terms) <= _LONGEST_SUM:
            return terms
        column = self.column(self.value(terms))
        self._row(terms + times(column, -1), equal=True)
        return column

    def value(self, terms: Terms) -> float:
        return sum(self.values[column] * factor for column, factor in terms)

    def at_most(self, smaller: Terms, larger: Terms) -> None:
        self._row(larger + times(smaller, -1), equal=False)

    def keep_within(self, terms: Terms, lower: float, upper: float) -> None:
        if lower > -math.inf:
            self.at_most(constant(lower), terms)
        if upper < math.inf:
            self.at_most(terms, constant(upper))

    def charge(self, terms: Terms, price: float) -> None:
        for column, factor in terms:
            self._costs[column] += factor * price

    def _row(self, terms: Terms, *, equal: bool) -> None:
        """The sum is 0, or at least 0."""
        merged: dict[int, float] = defaultdict(float)
        for column, factor in terms:
            merged[column] += factor
        if merged.keys() - {0}:
            self._columns += merged
            self._factors += merged.values()
            self._rows += [len(self._equal)] * len(merged)
            self._equal.append(equal)

    def solve(self, least_gain: float) -> bool:
        """False if nothing was found that gains so much."""
        if self.halted() or not self._equal:
            return False
        program = LinearProgram(
            constant=0.0,
            costs=np.array(self._costs),
            lowers=np.array(self._lower),
            uppers=np.array(self._upper),
            sides=np.zeros(len(self._equal)),
            equal=np.array(self._equal),
            rows=np.array(self._rows, np.int32),
            columns=np.array(self._columns, np.int32),
            values=np.array(self._factors),
        )
        # Solving in slices of iterations can be stopped, and still gives the same answer on any machine.
        self._solver = HighsSolver(program, simplex_iteration_limit=_ITERATIONS_A_SLICE)
        known = np.dot(self._costs, self.values)
        return self._run() and known - np.dot(self._costs, self.values) > least_gain and self._round()

    def _run(self) -> bool:
        for _ in range(20 + len(self.values) // 10):
            if self.halted():
                break
            status = self._solver.run()
            if status == Status.kOptimal:
                self.values = self._solver.values().tolist()
                return True
            if status != Status.kIterationLimit:
                break
        return False

    def _round(self) -> bool:
        """Fixes the columns that lie between steps: downwards and many at once if that can be done."""
        for _ in range(_MOST_ROUNDINGS):
            if self.halted():
                break
            counts = {column: self.values[column] / step for column, step in self._steps.items()}
            between = [column for column, count in counts.items() if abs(count - round(count)) > 1e-5]
            if not between:
                return True
            while not self._fix({column: math.floor(counts[column]) for column in between}):
                if len(between) > 1 and not self.halted():
                    between = between[: len(between) // 2]
                elif self._fix({between[0]: math.ceil(counts[between[0]])}):
                    break
                else:
                    return False
        return False

    def _fix(self, counts: dict[int, int]) -> bool:
        columns = np.array(list(counts), np.int32)
        values = np.array([count * self._steps[column] for column, count in counts.items()])
        self._solver.set_limits(columns, values, values)
        if self._run():
            return True
        self._solver.set_limits(columns, np.take(self._lower, columns), np.take(self._upper, columns))
        return False

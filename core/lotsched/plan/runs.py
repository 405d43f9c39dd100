"""Runs and schedules, as solvers return them and plan files keep them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any, NamedTuple

# Times closer than this count as the same moment.
HOUR_TOLERANCE = 1e-6


class Run(NamedTuple):
    """One lot on one machine: set up from `setup_start`, made from `start` to `end`, in working hours.

    `step` is the step of the product's routing, where it has steps. `number` stays with the run for good. It is a
    label, and does not count when runs are compared.

    `made` is what the floor has reported of the whole lot so far, and `finished` closes the run at that. A run that was
    under way when its plan was rolled forward has `made_before`, and its `quantity` is what was then left.
    """

    machine: str
    product: str
    setup_start: float
    start: float
    end: float
    quantity: float
    load: float = 1.0
    pinned: bool = False
    step: int | None = None
    number: int | None = None
    made: float | None = None
    finished: bool = False
    made_before: float | None = None

    def __eq__(self, other: object) -> bool:
        return _unnumbered(self) == _unnumbered(other) if isinstance(other, Run) else NotImplemented

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(_unnumbered(self))

    @property
    def is_reported(self) -> bool:
        return self.finished or self.made is not None

    @property
    def is_carried_over(self) -> bool:
        """Whether it was under way when the plan started."""
        return self.made_before is not None

    @property
    def has_begun(self) -> bool:
        """Whether it is known to be in the floor's hands, so that a solve leaves it alone."""
        return self.finished or self.made is not None or self.made_before is not None

    @property
    def lot(self) -> float:
        """The planned quantity, with what was made before the plan started."""
        return self.quantity + (self.made_before or 0.0)

    @property
    def output(self) -> float:
        """What it makes within the plan: its quantity, or once it is finished what was reported."""
        if self.finished and self.made is not None:
            return max(0.0, self.made - (self.made_before or 0.0))
        return self.quantity

    @property
    def counted_quantity(self) -> float:
        """The output that it makes, and draws components for, in its planned time. Any more comes like a receipt."""
        return min(self.output, self.quantity)

    def to_dict(self) -> dict[str, Any]:
        return {name: value for name, value in self._asdict().items() if value is not None and value is not False}


_unnumbered = attrgetter(*(name for name in Run._fields if name != "number"))


@dataclass(frozen=True)
class Schedule:
    """Runs, and for a wheel also its cycle and the stock that it opens with.

    A wheel with no `opening_stock` opens with the least that its runs need. Other plans open with their own stock.
    `last_number` is the highest number that a run of the plan has ever had.
    """

    runs: tuple[Run, ...]
    cycle_hours: float | None = None
    opening_stock: Mapping[str, float] | None = None
    last_number: int = field(default=0, kw_only=True, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "last_number", max([self.last_number, *(run.number or 0 for run in self.runs)]))

    def to_dict(self) -> dict[str, Any]:
        fields: dict[str, Any] = {"runs": [run.to_dict() for run in self.runs]}
        if self.last_number:
            fields["last_number"] = self.last_number
        if self.cycle_hours is not None:
            fields["cycle_hours"] = self.cycle_hours
        if self.opening_stock is not None:
            fields["opening_stock"] = dict(self.opening_stock)
        return fields


@dataclass(frozen=True)
class SavedSchedule(Schedule):
    """The `schedule` of a plan file.

    `solver_cost` and `lower_bound` are those of the last solve, and `proved` says that it found the best plan.
    Since then the runs may have been `edited` by hand, or the plan changed so that they are `out_of_date`.
    `solved_for` is a digest of the plan and the runs of that solve; the bound and the proof count only while it fits.
    """

    solver_cost: float | None = None
    lower_bound: float | None = None
    proved: bool = False
    edited: bool = False
    out_of_date: bool = False
    solved_for: str | None = None

    def outdated(self) -> "SavedSchedule":
        """For a plan that has changed: the runs stay, and what the solver said of them goes."""
        return replace(self, solver_cost=None, lower_bound=None, proved=False, solved_for=None, out_of_date=True)

    def to_dict(self) -> dict[str, Any]:
        claims = "solver_cost", "lower_bound", "solved_for"
        figures = {name: getattr(self, name) for name in claims if getattr(self, name) is not None}
        flags = {name: True for name in ("proved", "edited", "out_of_date") if getattr(self, name)}
        return {**figures, **flags, **super().to_dict()}

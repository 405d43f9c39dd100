"""Runs and schedules, as solvers return them and plan files keep them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

# Times closer than this count as the same moment.
HOUR_TOLERANCE = 1e-6


class Run(NamedTuple):
    """One lot on one machine: set up from `setup_start`, made from `start` to `end`, in working hours.

    `step` is the step of the product's routing, where it has steps.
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

    def to_dict(self) -> dict[str, Any]:
        fields = self._asdict()
        if not self.pinned:
            del fields["pinned"]
        if self.step is None:
            del fields["step"]
        return fields


@dataclass(frozen=True)
class Schedule:
    """Runs, and for a wheel also its cycle and the stock that it opens with.

    A wheel with no `opening_stock` opens with the least that its runs need. Other plans open with their own stock.
    """

    runs: tuple[Run, ...]
    cycle_hours: float | None = None
    opening_stock: Mapping[str, float] | None = None

    def to_dict(self) -> dict[str, Any]:
        fields: dict[str, Any] = {"runs": [run.to_dict() for run in self.runs]}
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
        return SavedSchedule(self.runs, self.cycle_hours, self.opening_stock, edited=self.edited, out_of_date=True)

    def to_dict(self) -> dict[str, Any]:
        claims = "solver_cost", "lower_bound", "solved_for"
        figures = {name: getattr(self, name) for name in claims if getattr(self, name) is not None}
        flags = {name: True for name in ("proved", "edited", "out_of_date") if getattr(self, name)}
        return {**figures, **flags, **super().to_dict()}

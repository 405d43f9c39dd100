"""A change to a plan, as the sections that it replaces."""

from dataclasses import dataclass
from typing import Any

from lotsched.plan import BatchPlan, Plan, make_plan
from lotsched.plan.working_time import Edge
from lotsched.sheets.typed_cells import moment_text


@dataclass(frozen=True)
class PlanEdit:
    """`sections` are as the plan's file holds them. `notes` tell the planner what else had to change."""

    title: str
    sections: dict[str, Any]
    notes: tuple[str, ...] = ()

    def applied_to(self, plan: BatchPlan) -> BatchPlan:
        """Its schedule is then out of date. Raises `PlanError`."""
        draft = plan.to_dict() | ({"schedule": plan.schedule.outdated().to_dict()} if plan.schedule else {})
        edited = make_plan(draft | self.sections)
        assert isinstance(edited, BatchPlan)
        return edited


def moment_cell(plan: Plan, hour: float, edge: Edge) -> str | float:
    """An hour as a cell holds it: with a calendar, as a date and time to the second."""
    return moment_text(plan.clock.moment_of(hour, edge), plan.clock) if plan.clock else float(hour)

"""What the planner states: the tables of the three kinds, the calendar, and the file that holds them."""

from lotsched.plan.base import Draft
from lotsched.plan.batch import BatchPlan
from lotsched.plan.file import load, read_draft, save, write_draft
from lotsched.plan.findings import Finding, Place, PlanError, refusal
from lotsched.plan.kinds import KINDS, Plan
from lotsched.plan.migration import migrated
from lotsched.plan.parallel import ParallelPlan
from lotsched.plan.runs import HOUR_TOLERANCE, Run, SavedSchedule, Schedule
from lotsched.plan.shop import Shop
from lotsched.plan.validation import make_plan, units_of
from lotsched.plan.wheel import WheelPlan

__all__ = [
    "HOUR_TOLERANCE",
    "KINDS",
    "BatchPlan",
    "Draft",
    "Finding",
    "ParallelPlan",
    "Place",
    "Plan",
    "PlanError",
    "Run",
    "SavedSchedule",
    "Schedule",
    "Shop",
    "WheelPlan",
    "load",
    "make_plan",
    "migrated",
    "read_draft",
    "refusal",
    "save",
    "units_of",
    "write_draft",
]

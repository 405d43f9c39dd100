"""LotSched tells shop-floor planners what to make, how much and when.

The names here are the public API. The modules under this package are internal.
"""

from lotsched.plan import Finding, Place, Plan, PlanError, Run, Schedule, load, make_plan, save
from lotsched.schedule import Result, audit
from lotsched.solvers.job import Progress
from lotsched.solvers.solve import solve
from lotsched.version import VERSION as __version__

__all__ = [
    "Finding",
    "Place",
    "Plan",
    "PlanError",
    "Progress",
    "Result",
    "Run",
    "Schedule",
    "__version__",
    "audit",
    "load",
    "make_plan",
    "save",
    "solve",
]

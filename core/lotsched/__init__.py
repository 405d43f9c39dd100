"""LotSched tells shop-floor planners what to make, how much and when.

The names here are the public API. The modules under this package are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from lotsched.version import VERSION as __version__

if TYPE_CHECKING:
    from lotsched.plan import Finding, Place, Plan, PlanError, Run, Schedule, load, make_plan, save
    from lotsched.schedule import Result, audit
    from lotsched.sheets.importing.api import Import, import_table, refresh
    from lotsched.solvers.job import Progress
    from lotsched.solvers.solve import solve
    from lotsched.studies.progress import report
    from lotsched.studies.promise import Promise, promise
    from lotsched.studies.remedies import Remedy, remedies
    from lotsched.studies.roll_forward import roll
else:
    # Loaded on first use, so that our programs can set numpy up before it starts.
    _HOMES = {
        **dict.fromkeys(("Result", "audit"), "schedule"),
        **dict.fromkeys(("Import", "import_table", "refresh"), "sheets.importing.api"),
        **dict.fromkeys(("Promise", "promise"), "studies.promise"),
        **dict.fromkeys(("Remedy", "remedies"), "studies.remedies"),
        "Progress": "solvers.job",
        "solve": "solvers.solve",
        "report": "studies.progress",
        "roll": "studies.roll_forward",
    }

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'lotsched' has no attribute {name!r}")
        return getattr(import_module(f"lotsched.{_HOMES.get(name, 'plan')}"), name)

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "Finding",
    "Import",
    "Place",
    "Plan",
    "PlanError",
    "Progress",
    "Promise",
    "Remedy",
    "Result",
    "Run",
    "Schedule",
    "__version__",
    "audit",
    "import_table",
    "load",
    "make_plan",
    "promise",
    "refresh",
    "remedies",
    "report",
    "roll",
    "save",
    "solve",
]

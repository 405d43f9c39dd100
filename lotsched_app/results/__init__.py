"""The right side of the window: key figures, charts and tables of the schedule, and changing or printing it."""

from lotsched_app.results.actions import ResultActions
from lotsched_app.results.panel import ResultsPanel

__all__ = ["ResultActions", "ResultsPanel"]

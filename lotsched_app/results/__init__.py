"""The Schedule workspace, and the selection, pages and key figures that other workspaces share with it."""

from lotsched_app.results.actions import ResultActions
from lotsched_app.results.panel import ResultsPanel

__all__ = ["ResultActions", "ResultsPanel"]

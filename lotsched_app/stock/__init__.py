"""The Stock workspace: projected stock as a grid and a plot, lots, and what to buy."""

from lotsched_app.stock.workspace import StockWorkspace

__all__ = ["StockWorkspace"]

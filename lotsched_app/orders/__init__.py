"""The Orders workspace: the order book, or a wheel's steady demand."""

from lotsched_app.orders.workspace import OrdersWorkspace

__all__ = ["OrdersWorkspace"]

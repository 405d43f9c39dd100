"""Shorthands for putting widgets together."""

from typing import TypeVar

from PySide6.QtWidgets import QBoxLayout, QWidget

W = TypeVar("W", bound=QWidget)
Margins = tuple[int, int, int, int]


def across(spacing: int, holder: QWidget | None = None, margins: Margins = (0, 0, 0, 0)) -> QBoxLayout:
    layout = QBoxLayout(QBoxLayout.Direction.LeftToRight, holder)
    layout.setSpacing(spacing)
    layout.setContentsMargins(*margins)
    return layout


def down(spacing: int, holder: QWidget | None = None, margins: Margins = (0, 0, 0, 0)) -> QBoxLayout:
    layout = across(spacing, holder, margins)
    layout.setDirection(QBoxLayout.Direction.TopToBottom)
    return layout


def named(widget: W, name: str) -> W:
    """The name is what a screen reader says."""
    widget.setAccessibleName(name)
    return widget

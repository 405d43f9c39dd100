"""The places in the menus and on the toolbar that features add their actions to."""

from collections.abc import Iterable
from enum import Enum, auto
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolBar

from lotsched_app.widgets.actions import tool_button
from lotsched_app.widgets.messages import set_role


class Slot(Enum):
    IMPORT = auto()
    EXPORT = auto()
    PRINT = auto()
    PLAN_SETUP = auto()
    PLAN_STUDIES = auto()
    SCHEDULE = auto()
    TODAY = auto()
    WORKSPACES = auto()
    LAYOUT = auto()
    VIEW = auto()
    DATA_TOOLS = auto()
    TODAY_TOOLS = auto()
    OUTPUT_TOOLS = auto()


class Slots:
    """The window opens each slot once. What is added to it keeps its order."""

    def __init__(self) -> None:
        self._ends: dict[Slot, tuple[QMenu | QToolBar, QAction]] = {}

    def open(self, slot: Slot, holder: QMenu | QToolBar) -> None:
        """At the present end of a menu or toolbar."""
        end = QAction(holder, visible=False)
        holder.addAction(end)
        self._ends[slot] = holder, end

    def add(self, slot: Slot, actions: Iterable[QAction | None]) -> None:
        """None stands for a separator."""
        holder, end = self._ends[slot]
        for each in actions:
            if each is None:
                holder.insertSeparator(end)
            elif isinstance(holder, QToolBar):
                add_tool(holder, each, before=end)
            else:
                holder.insertAction(end, each)


def add_tool(
    toolbar: QToolBar, source: QAction | QMenu, *, before: QAction | None = None, with_text: bool = True, role: str = ""
) -> None:
    """The button shows while its action does. It takes no focus, since the menus have the same commands."""
    button = tool_button(source, with_text=with_text)
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    button.setIconSize(toolbar.iconSize())
    set_role(button, role)
    place = toolbar.insertWidget(before, button) if before else toolbar.addWidget(button)
    if isinstance(source, QAction):
        _show_with(place, source)
        source.visibleChanged.connect(partial(_show_with, place, source))


def _show_with(place: QAction, source: QAction) -> None:
    place.setVisible(source.isVisible())

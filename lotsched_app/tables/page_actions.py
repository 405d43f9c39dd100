"""The actions that a table's page shows."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtGui import QAction


class PageActions(NamedTuple):
    """In `in_menus`, None stands for a separator."""

    in_menus: Sequence[QAction | None]
    add_row: QAction
    on_rows: Sequence[QAction]

"""What can be done to the cells and rows of the table in view. The Edit menu and the tables share these actions."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence

from lotsched_app.tables.page_actions import PageActions
from lotsched_app.widgets.actions import action

if TYPE_CHECKING:
    from lotsched_app.tables.table_page import TablePage

_Key = QKeySequence.StandardKey


class TableActions(QObject):
    """Their keys work only while a sheet has the focus, so the charts are free to use the same ones."""

    def __init__(self, parent: QObject, page: Callable[[], "TablePage"]) -> None:
        super().__init__(parent)
        self.cut = action(self, "Cu&t", lambda: page().sheet.cut(), _Key.Cut)
        self.copy = action(self, "&Copy", lambda: page().sheet.copy(), _Key.Copy, icon="copy")
        self.paste = action(self, "&Paste", lambda: page().sheet.paste(), _Key.Paste)
        self.clear = action(self, "C&lear cells", lambda: page().sheet.clear(), "Del", "Backspace")
        self.fill = action(self, "Fill &down", lambda: page().sheet.fill_down(), "Ctrl+D")
        self.add = action(self, "&Add row", lambda: page().add_row(), icon="add")
        self.insert = action(self, "&Insert row above", lambda: page().insert_row(), "Ins")
        self.duplicate = action(self, "D&uplicate rows", lambda: page().duplicate_rows(), "Ctrl+Shift+D")
        self.remove = action(self, "Re&move rows", lambda: page().remove_rows(), "Ctrl+Del", icon="remove")
        self.up = action(self, "Move rows up", lambda: page().shift_rows(-1), "Alt+Shift+Up", icon="up")
        self.down = action(self, "Move rows down", lambda: page().shift_rows(1), "Alt+Shift+Down", icon="down")
        self.sort = action(self, "&Sort by this column", lambda: page().sort_by_current(), "Ctrl+Shift+R")
        self.keep_order = action(self, "&Keep this order in the plan", lambda: page().model.keep_order())
        self.in_menus: list[QAction | None] = [
            *(self.cut, self.copy, self.paste, self.clear, self.fill, None),
            *(self.add, self.insert, self.duplicate, self.remove, self.up, self.down, None),
            *(self.sort, self.keep_order),
        ]
        self.for_page = PageActions(self.in_menus, self.add, (self.remove, self.up, self.down))
        for each in filter(None, self.in_menus):
            each.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)

    def enable_for(self, page: "TablePage") -> None:
        """None works on a table that is out of sight."""
        if not page.isVisible():
            for each in filter(None, self.in_menus):
                each.setEnabled(False)
            return
        model, is_list = page.model, page.sheet is page.list_sheet
        current = page.sheet.currentIndex()
        on_row = is_list and 0 <= current.row() < model.filled_rows
        for each in (self.cut, self.copy, self.paste, self.clear, self.fill):
            each.setEnabled(current.isValid())
        for each in (self.add, self.insert):
            each.setEnabled(is_list and model.has_room)
        self.duplicate.setEnabled(on_row and model.has_room)
        self.remove.setEnabled(on_row)
        for each in (self.up, self.down):
            each.setEnabled(on_row and model.order.is_plain and model.filled_rows > 1)
        self.sort.setEnabled(on_row)
        self.keep_order.setEnabled(is_list and model.order.sort_by is not None)

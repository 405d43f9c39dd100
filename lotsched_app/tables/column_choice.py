"""Which columns of a table are shown: the common ones, those in use, and those asked for."""

from PySide6.QtWidgets import QMenu

from lotsched.plan.columns import Field
from lotsched_app import theme
from lotsched_app.folders import preferences
from lotsched_app.tables.sheet import Sheet
from lotsched_app.tables.table_model import TableModel


class ColumnChoice(QMenu):
    """The columns that the planner asked for are remembered for every plan of this kind."""

    def __init__(self, model: TableModel, sheet: Sheet) -> None:
        super().__init__("Columns", sheet, toolTipsVisible=True)
        self.setIcon(theme.icon("columns"))
        self._model, self._sheet = model, sheet
        self._key = f"columns/{model.document.kind.kind}/{model.table.name}"
        self._asked = set(str(preferences().value(self._key, "")).split())
        self._hidden: set[str] = set()
        # A column does not vanish under the cursor when its last cell is cleared.
        self._used: set[str] = set()
        self.optional = [field for field in model.fields if not field.column.common]
        self.aboutToShow.connect(self._list)
        model.document.plan_changed.connect(self.apply)
        self.apply()

    def choose(self, name: str, shown: bool) -> None:
        (self._asked if shown else self._hidden).add(name)
        (self._hidden if shown else self._asked).discard(name)
        preferences().setValue(self._key, " ".join(sorted(self._asked)))
        self.apply()

    def reveal(self, name: str) -> None:
        self._used.add(name)
        self._hidden.discard(name)
        self.apply()

    def apply(self) -> None:
        faulty = {column for _, column in self._model.problems}
        for field in self.optional:
            if field.name not in self._used and self._is_in_use(field):
                self._used.add(field.name)
        wanted = (self._asked | self._used) - self._hidden
        for column, field in enumerate(self._model.fields):
            is_wanted = (field.column.common or field.name in wanted) and self._applies(field)
            self._sheet.setColumnHidden(column, not is_wanted and field.name not in faulty)
        self._sheet.widths.fit()

    def _is_in_use(self, field: Field) -> bool:
        return any(row.get(field.name) not in (None, field.default) for row in self._model.rows)

    def _applies(self, field: Field) -> bool:
        return not field.column.applies or field.column.applies(self._model.document.draft.get("settings") or {})

    def _list(self) -> None:
        self.clear()
        for field in self.optional:
            item = self.addAction(field.column.label)
            item.setToolTip(field.column.help)
            item.setCheckable(True)
            item.setChecked(not self._sheet.isColumnHidden(self._model.fields.index(field)))
            item.setEnabled(self._applies(field))
            item.toggled.connect(lambda shown, name=field.name: self._choose_and_show(name, shown))
        self.addSeparator()
        self.addAction("Show all", self._show_all)
        self.addAction("Only those in use", self._show_fewest)

    def _choose_and_show(self, name: str, shown: bool) -> None:
        self.choose(name, shown)
        if shown:
            column = [field.name for field in self._model.fields].index(name)
            self._sheet.select(max(0, self._sheet.currentIndex().row()), column)

    def _show_all(self) -> None:
        for field in self.optional:
            self.choose(field.name, True)

    def _show_fewest(self) -> None:
        for names in (self._asked, self._used, self._hidden):
            names.clear()
        preferences().remove(self._key)
        self.apply()

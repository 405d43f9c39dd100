"""Which columns of a table are shown: the common ones, those in use, and those asked for."""

from functools import partial

from PySide6.QtWidgets import QMenu

from lotsched.plan.columns import Field
from lotsched_app.look import theme
from lotsched_app.system.folders import preferences
from lotsched_app.tables.rule_choice import RuleChoice
from lotsched_app.tables.sheet import Sheet
from lotsched_app.tables.table_model import TableModel


class ColumnChoice(QMenu):
    """The columns that the planner asked for are remembered for every plan of this kind.

    Those of an optional rule come and go with the rule, and so belong to one plan.
    """

    def __init__(self, model: TableModel, sheet: Sheet, rules: RuleChoice) -> None:
        super().__init__("Columns", sheet, toolTipsVisible=True)
        self.setIcon(theme.icon("columns"))
        self._model, self._sheet, self._rules = model, sheet, rules
        self._key = f"columns/{model.document.kind.kind}/{model.table.name}"
        self._asked = set(str(preferences().value(self._key, "")).split())
        self._hidden: set[str] = set()
        # A column does not vanish under the cursor when its last cell is cleared.
        self._used: set[str] = set()
        self.optional = [field for field in model.fields if not field.column.common]
        self.aboutToShow.connect(self._list)
        rules.changed.connect(self.apply)
        model.document.plan_changed.connect(self.apply)
        self.apply()

    def choose(self, name: str, shown: bool) -> None:
        if shown:
            self._ask_for_rule_of(name)
        (self._asked if shown else self._hidden).add(name)
        (self._hidden if shown else self._asked).discard(name)
        of_rules = {field.name for field in self.optional if field.column.rule}
        preferences().setValue(self._key, " ".join(sorted(self._asked - of_rules)))
        self.apply()

    def reveal(self, name: str) -> None:
        self._ask_for_rule_of(name)
        self._used.add(name)
        self._hidden.discard(name)
        self.apply()

    def apply(self) -> None:
        faulty = {column for _, column in self._model.problems}
        for field in self.optional:
            if field.name not in self._used and self._is_in_use(field):
                self._used.add(field.name)
        called_for = {field.name for field in self.optional if self._is_called_for(field)}
        wanted = (self._asked | self._used | called_for) - self._hidden
        for column, field in enumerate(self._model.fields):
            is_wanted = (field.column.common or field.name in wanted) and self._applies(field)
            self._sheet.setColumnHidden(column, not is_wanted and field.name not in faulty)
        self._sheet.widths.fit()

    def _ask_for_rule_of(self, name: str) -> None:
        if (rule := self._model.table.fields[name].column.rule) and rule not in self._rules.shown:
            self._rules.choose(rule, True)

    def _is_in_use(self, field: Field) -> bool:
        return any(row.get(field.name) not in (None, field.default) for row in self._model.rows)

    def _is_called_for(self, field: Field) -> bool:
        """A store or a shift pattern has no effect until a row names it, nor has the yearly rate without values."""
        if field.name == "unit_value":
            return bool((self._model.document.draft.get("settings") or {}).get("yearly_holding_percent"))
        rule = field.column.rule
        return rule in self._rules.asked or (rule in self._rules.shown and bool(field.column.refers_to))

    def _applies(self, field: Field) -> bool:
        if field.column.rule and field.column.rule not in self._rules.shown:
            return False
        return not field.column.applies or field.column.applies(self._model.document.draft.get("settings") or {})

    def _list(self) -> None:
        self.clear()
        unseen = [rule for rule in self._rules.offered if rule not in self._rules.shown]
        for field in (field for field in self.optional if field.column.rule not in unseen):
            item = self.addAction(field.column.label)
            item.setToolTip(field.column.help)
            item.setCheckable(True)
            item.setChecked(not self._sheet.isColumnHidden(self._model.fields.index(field)))
            item.setEnabled(self._applies(field))
            item.toggled.connect(lambda shown, name=field.name: self._choose_and_show(name, shown))
        self.addSeparator()
        for rule in unseen:
            if names := [field.name for field in self.optional if field.column.rule is rule]:
                item = self.addAction(theme.icon("add"), rule.label, partial(self._choose_and_show, names[0], True))
                item.setToolTip(rule.help)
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
            if not field.column.rule or field.column.rule in self._rules.shown:
                self.choose(field.name, True)

    def _show_fewest(self) -> None:
        for names in (self._asked, self._used, self._hidden):
            names.clear()
        self._hidden |= {field.name for field in self.optional if field.column.rule and not self._is_in_use(field)}
        preferences().remove(self._key)
        self.apply()

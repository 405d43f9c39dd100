"""Which optional rules the window shows for one opened plan: those in use, and those asked for."""

from PySide6.QtCore import QObject, Signal

from lotsched.plan import Place, Plan
from lotsched.plan.optional_rules import OptionalRule
from lotsched.plan.rules_in_use import rules_in_use, rules_offered
from lotsched_app.model.document import Document


class RuleChoice(QObject):
    """Asking for a rule changes nothing in the plan. A rule stays in view when its last row is removed."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.offered = rules_offered(document.kind.kind)
        self.asked: set[OptionalRule] = set()
        self.shown = rules_in_use(document.draft)
        document.draft_changed.connect(self._follow_draft)

    @property
    def in_use(self) -> set[OptionalRule]:
        return rules_in_use(self._document.draft)

    def choose(self, rule: OptionalRule, wanted: bool) -> None:
        """A rule that is in use cannot be put out of sight."""
        if wanted:
            self.asked.add(rule)
            self.shown.add(rule)
        elif rule not in self.in_use:
            self.asked.discard(rule)
            self.shown.discard(rule)
        self.changed.emit()

    def _follow_draft(self, changed: set[str]) -> None:
        # Reading only what changed spares an edit of a large plan from reading all its rows.
        draft = self._document.draft
        used = rules_in_use({name: draft.get(name) for name in (*changed, "kind")})
        if not used <= self.shown:
            self.shown |= used
            self.changed.emit()


def places_of(rule: OptionalRule, kind: type[Plan]) -> list[Place]:
    """The rule's own tables, and then its columns in other tables. Those that are part of a row's key come first."""
    columns = [
        (name not in table.key, Place(table.name, None, name))
        for table in kind.TABLES
        for name, field in table.fields.items()
        if field.column.rule is rule and table.rule is None
    ]
    tables = [Place(table.name) for table in kind.TABLES if table.rule is rule]
    return [*tables, *(place for _, place in sorted(columns, key=lambda column: column[0]))]

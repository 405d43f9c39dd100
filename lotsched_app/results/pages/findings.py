"""What is wrong or worth knowing. A click leads to the cell or the run."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem

from lotsched.plan import Finding
from lotsched.plan.wording import counted
from lotsched_app.look import theme
from lotsched_app.model.document import Document
from lotsched_app.model.places import place_label
from lotsched_app.results.pages.page import Page
from lotsched_app.results.selection import Selection

_MOST_LISTED = 300


class FindingsPage(Page):
    followed = Signal(object)

    def __init__(self, document: Document, selection: Selection) -> None:
        entries = QListWidget()
        super().__init__(document, selection, entries)
        self.list = entries
        self._listed: list[Finding] = []
        entries.setAccessibleName("Findings")
        entries.setFrameShape(QFrame.Shape.NoFrame)
        entries.setWordWrap(True)
        entries.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        entries.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        entries.setResizeMode(QListWidget.ResizeMode.Adjust)
        entries.setLayoutMode(QListWidget.LayoutMode.Batched)
        entries.setBatchSize(30)
        entries.setIconSize(QSize(16, 16))
        entries.setSpacing(3)
        entries.itemClicked.connect(self._follow)
        entries.itemActivated.connect(self._follow)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """While the plan has problems, what was found before them may no longer hold."""
        result = self.document.result
        return self.document.problems or (result.findings if result else ())

    def title(self) -> str | None:
        if self.findings:
            return f"Findings ({len(self.findings):,})"
        return "Findings" if self.selection.bars else None

    def fill(self) -> None:
        found = [finding for finding in self.findings if self.selection.matches(self._text(finding))]
        self._listed = found[:_MOST_LISTED]
        self.list.clear()
        for finding in self._listed:
            self.list.addItem(QListWidgetItem(theme.icon(finding.severity), self._text(finding)))
        if len(found) > _MOST_LISTED:
            self.list.addItem(f"And {counted(len(found) - _MOST_LISTED, 'more finding')}. Type in Find to see them.")
        elif not self.findings:
            self.list.addItem(QListWidgetItem(theme.icon("check"), "The schedule keeps every rule."))
        elif not found:
            self.list.addItem("No finding matches what you typed.")

    def _text(self, finding: Finding) -> str:
        """A problem's message speaks of a cell without saying which."""
        if self.document.problems and finding.place:
            return f"{place_label(self.document, finding.place)}: {finding.message}"
        return finding.message

    def _follow(self, item: QListWidgetItem) -> None:
        if (position := self.list.row(item)) < len(self._listed):
            self.followed.emit(self._listed[position])

"""The pane beside the Gantt chart: what needs attention, and the details of what is selected."""

from html import escape

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QFrame, QTextBrowser, QWidget

from lotsched_app.look import theme
from lotsched_app.results.attention import AttentionList
from lotsched_app.results.details import Details, Fact
from lotsched_app.widgets.actions import tool_button
from lotsched_app.widgets.layouts import across, down, named
from lotsched_app.widgets.messages import Line, set_role

_WIDTH_IN_DIGITS = 35
_MOST_OF_THE_HEIGHT = 0.55


class SidePane(QWidget):
    run_chosen = Signal(int)
    order_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        set_role(self, "pane")
        self.setFixedWidth(_WIDTH_IN_DIGITS * self.fontMetrics().horizontalAdvance("0"))
        self.details = Details("", [])
        self.attention, self._title = AttentionList(), Line(role="caption")
        self.text = named(QTextBrowser(openLinks=False), "Details")
        self.text.setFrameShape(QFrame.Shape.NoFrame)
        self.text.document().setDocumentMargin(2)
        self.text.anchorClicked.connect(self._follow)
        self._run_actions = QWidget()
        self._buttons = across(0, self._run_actions)
        self._buttons.addStretch()
        heading, lower = down(0, margins=(10, 8, 8, 4)), down(2, margins=(10, 6, 4, 2))
        heading.addWidget(Line("Needs attention", "caption"))
        for part in (self._title, self.text, self._run_actions):
            lower.addWidget(part)
        rule = QWidget()
        set_role(rule, "header")
        rule.setFixedHeight(1)
        layout = down(0, self, (1, 0, 0, 0))
        layout.addLayout(heading)
        layout.addWidget(self.attention, 1)
        layout.addWidget(rule)
        layout.addLayout(lower)

    def add_run_action(self, action: QAction) -> None:
        """A button that shows while runs are selected."""
        button = tool_button(action)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        set_role(button, "link")
        self._buttons.insertWidget(self._buttons.count() - 1, button)
        action.enabledChanged.connect(button.setVisible)
        button.setVisible(action.isEnabled())

    def show_details(self, details: Details, *, of_runs: bool) -> None:
        self.details = details
        self._title.setText(details.title)
        self.text.setHtml(f"<table cellspacing='0' cellpadding='1'>{''.join(map(_row, details.facts))}</table>")
        self._run_actions.setVisible(of_runs)
        self._fit_details()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_details()

    def _fit_details(self) -> None:
        document = self.text.document()
        document.setTextWidth(self.text.viewport().width())
        self.text.setFixedHeight(round(min(document.size().height() + 4, _MOST_OF_THE_HEIGHT * self.height())))

    def _follow(self, link: QUrl) -> None:
        (self.run_chosen if link.scheme() == "run" else self.order_chosen).emit(int(link.path()))


def _row(fact: Fact) -> str:
    look = theme.colours()
    ink = (look.danger if fact.is_bad else look.accent if fact.link else look.ink).name()
    text = f"<span style='color: {ink}'>{escape(fact.text)}</span>"
    if fact.link:
        text = f"<a href='{fact.link[0]}:{fact.link[1]}' style='text-decoration: none'>{text}</a>"
    label = f"<td style='color: {look.muted.name()}; white-space: pre'>{escape(fact.label)}  </td>"
    return f"<tr>{label}<td>{text}</td></tr>"

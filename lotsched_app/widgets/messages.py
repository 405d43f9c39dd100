"""Messages, labels and tooltips in which the planner's own text stays text."""

import html
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QMessageBox, QSizePolicy, QWidget

from lotsched.plan.findings import Severity
from lotsched_app.look import theme


@dataclass(frozen=True)
class Notice:
    """What the planner should know or do next. One that has a `key` is advice, and can be dismissed."""

    severity: Severity
    text: str
    button: str = ""
    act: Callable[[], object] | None = None
    key: str = ""


def tooltip(*paragraphs: str) -> str:
    """Qt would guess whether a tooltip is markup, and would not wrap plain text."""
    return "".join(f"<p>{html.escape(paragraph)}</p>" for paragraph in paragraphs if paragraph)


def set_role(widget: QWidget, role: str) -> None:
    """The style sheet gives each role its look."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def plain_label(text: str = "", role: str = "", *, wraps: bool = False) -> QLabel:
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wraps)
    label.setProperty("role", role)
    return label


class Line(QLabel):
    """One line that is cut short where it does not fit, and so never widens the window."""

    def __init__(self, text: str = "", role: str = "") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setText(text)

    def setText(self, text: str) -> None:
        super().setText(" ".join(text.split()))
        self.setToolTip(tooltip(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        shown = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), shown)


class Note(QLabel):
    """Two lines of help or of what is wrong. Its height is fixed, so that nothing above it jumps."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True, alignment=Qt.AlignmentFlag.AlignTop)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(2 * self.fontMetrics().height() + 2)

    def say(self, text: str, *, is_problem: bool = False) -> None:
        self.setText(text)
        self.setToolTip(tooltip(text))
        set_role(self, "problem" if is_problem else "muted")


def message_box(parent: QWidget | None, headline: str, text: str, icon: str, details: str = "") -> QMessageBox:
    box = QMessageBox(parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setWindowTitle("LotSched")
    box.setIconPixmap(theme.icon(icon).pixmap(QSize(36, 36), box.devicePixelRatio()))
    box.setTextFormat(Qt.TextFormat.RichText)
    box.setText(f"<p><b>{html.escape(headline)}</b></p>{tooltip(*text.splitlines())}")
    box.setDetailedText(details)
    return box


def tell(parent: QWidget | None, headline: str, text: str, details: str = "") -> None:
    """Says what went wrong, and waits until it has been read."""
    message_box(parent, headline, text, "error", details).exec()


def choose(parent: QWidget | None, headline: str, text: str, choices: Sequence[str]) -> int:
    """The position of the chosen button. Enter takes the first, and Escape the last."""
    box = message_box(parent, headline, text, "help")
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
    roles = QMessageBox.ButtonRole
    in_order = [roles.AcceptRole, *[roles.DestructiveRole] * (len(choices) - 2), roles.RejectRole]
    buttons = [box.addButton(choice, role) for choice, role in zip(choices, in_order, strict=True)]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    box.deleteLater()
    return next((index for index, button in enumerate(buttons) if button is box.clickedButton()), len(buttons) - 1)

"""Moving between the parts of the window by keyboard, with a mark that shows where one is."""

from collections.abc import Iterator

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QRegion
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QTabBar, QWidget

from lotsched_app.look import theme
from lotsched_app.widgets.overrides import contained

_THICKNESS = 2


def parts_of(holder: QWidget) -> Iterator[QWidget]:
    """The charts, tables, lists and rows of tabs that are in view, in the order of their layouts."""
    if not (holder.isVisible() and holder.isEnabled()):
        return
    if isinstance(holder, QAbstractScrollArea | QTabBar):
        if holder.focusPolicy() & Qt.FocusPolicy.TabFocus:
            yield holder
        return
    children = [child for child in holder.children() if isinstance(child, QWidget) and not child.isWindow()]
    for child in sorted(children, key=lambda child: (child.y(), child.x())):
        yield from parts_of(child)


class FocusMark(QWidget):
    """A frame around a part, until the focus leaves it. Only the frame is a widget, so the part repaints freely."""

    def __init__(self, holder: QWidget) -> None:
        super().__init__(holder)
        self._holder = holder
        self.part: QWidget | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def move_focus_to(self, part: QWidget) -> None:
        part.setFocus(Qt.FocusReason.TabFocusReason)
        self.part = QApplication.focusWidget() or part
        self.part.installEventFilter(self)
        self._surround(self.part)
        self.show()

    @contained(False)
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.FocusOut, QEvent.Type.Hide):
            watched.removeEventFilter(self)
            self.part = None
            self.hide()
        elif self.part and event.type() in (QEvent.Type.Resize, QEvent.Type.Move, QEvent.Type.Paint):
            self._surround(self.part)
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colours().accent)

    def _surround(self, part: QWidget) -> None:
        place = QRect(part.mapTo(self._holder, QPoint()), part.size())
        if place != self.geometry() or self.isHidden():
            self.setGeometry(place)
            inside = self.rect().adjusted(_THICKNESS, _THICKNESS, -_THICKNESS, -_THICKNESS)
            self.setMask(QRegion(self.rect()).subtracted(QRegion(inside)))
            self.raise_()

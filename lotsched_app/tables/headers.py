"""The headers of a sheet: columns with their units underneath, and rows that can be dragged."""

from PySide6.QtCore import QItemSelectionModel, QRect, QSize, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QWidget

from lotsched_app.look import theme
from lotsched_app.tables.sheet_model import Role, SheetModel
from lotsched_app.widgets.overrides import contained

PADDING = 6
_BOTTOM, _ELIDE = Qt.AlignmentFlag.AlignBottom, Qt.TextElideMode.ElideRight


class ColumnHeader(QHeaderView):
    """Painted here also because Qt's own painting asks every selected row whether its column is selected."""

    def __init__(self, model: SheetModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self._model = model
        self._sorted_by: tuple[int | None, bool] = None, False
        self.setSectionsClickable(True)
        self.setMinimumSectionSize(40)

    def sizeHint(self) -> QSize:
        return QSize(0, 2 * self.fontMetrics().height() + PADDING)

    def mark_sorted(self, section: int | None, descending: bool) -> None:
        self._sorted_by = section, descending
        self.viewport().update()

    def width_for(self, section: int) -> int:
        label, unit = self._lines(section)
        widths = QFontMetrics(self._bold()).horizontalAdvance(label), self.fontMetrics().horizontalAdvance(unit)
        return max(widths) + 2 * PADDING + 2

    @contained()
    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        colours = theme.colours()
        _paint_ground(painter, rect)
        label, unit = self._lines(section)
        side = Qt.AlignmentFlag.AlignRight if self._model.is_right_aligned(section) else Qt.AlignmentFlag.AlignLeft
        inner = rect.adjusted(PADDING, PADDING // 2, -PADDING, -PADDING // 2)
        lines = [(label, self._bold(), colours.ink, Qt.AlignmentFlag.AlignTop)]
        if self._sorted_by[0] == section:
            lines.append(("▼ sorted" if self._sorted_by[1] else "▲ sorted", self.font(), colours.accent, _BOTTOM))
        else:
            lines.append((unit, self.font(), colours.muted, _BOTTOM))
        for text, font, colour, level in lines:
            painter.setFont(font)
            painter.setPen(colour)
            painter.drawText(inner, side | level, QFontMetrics(font).elidedText(text, _ELIDE, inner.width() + 2))

    def _lines(self, section: int) -> tuple[str, str]:
        label, _, unit = self._model.headerData(section, Qt.Orientation.Horizontal).rpartition("\n")
        return label, unit

    def _bold(self) -> QFont:
        font = self.font()
        font.setWeight(QFont.Weight.DemiBold)
        return font


class RowHeader(QHeaderView):
    """Dragging rows that are already selected asks to move them."""

    dropped = Signal(int)

    def __init__(self, model: SheetModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, parent)
        self._model = model
        self.can_drag = False
        self._pressed: QMouseEvent | None = None
        self._target: int | None = None
        self.setSectionsClickable(True)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setDefaultSectionSize(self.fontMetrics().height() + 9)

    def sizeHint(self) -> QSize:
        count = self._model.rowCount()
        rows = {*range(min(count, 200)), *range(max(0, count - 2), count)}
        labels = ["0" * len(str(count)), "00", *(self._model.headerData(row, self.orientation()) for row in rows)]
        return QSize(min(max(map(self.fontMetrics().horizontalAdvance, labels)) + 2 * PADDING + 2, 170), 0)

    @contained()
    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        _paint_ground(painter, rect)
        painter.setPen(
            self._model.headerData(section, self.orientation(), Role.ForegroundRole) or theme.colours().muted
        )
        inner = rect.adjusted(PADDING, 0, -PADDING, 0)
        text = self.fontMetrics().elidedText(
            self._model.headerData(section, self.orientation()), _ELIDE, inner.width() + 2
        )
        painter.drawText(inner, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, text)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._target is not None:
            top = self._target * self.defaultSectionSize() - self.offset()
            with QPainter(self.viewport()) as painter:
                painter.fillRect(0, top - 1, self.width(), 3, theme.colours().accent)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        row = self.logicalIndexAt(event.position().toPoint())
        selection: QItemSelectionModel = self.selectionModel()
        is_held = row >= 0 and not event.modifiers() and selection.isSelected(self._model.index(row, 0))
        if self.can_drag and is_held and event.button() == Qt.MouseButton.LeftButton:
            self._pressed = event.clone()
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            super().mouseMoveEvent(event)
        elif self._target is not None or _is_drag(self._pressed, event):
            between = round((event.position().y() + self.offset()) / self.defaultSectionSize())
            self._target = max(0, min(between, self.count()))
            self.viewport().update()

    @contained()
    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, target, self._pressed, self._target = self._pressed, self._target, None, None
        if target is not None:
            self.viewport().update()
            self.dropped.emit(target)
            return
        if pressed:
            super().mousePressEvent(pressed)
        super().mouseReleaseEvent(event)


def _is_drag(pressed: QMouseEvent, moved: QMouseEvent) -> bool:
    return (moved.position() - pressed.position()).manhattanLength() >= QApplication.startDragDistance()


def _paint_ground(painter: QPainter, rect: QRect) -> None:
    painter.fillRect(rect, theme.colours().shade)
    painter.setPen(theme.colours().grid)
    painter.drawLine(rect.topRight(), rect.bottomRight())
    painter.drawLine(rect.bottomLeft(), rect.bottomRight())

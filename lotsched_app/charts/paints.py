"""The colours and marks that charts and their legends share."""

from collections.abc import Iterator

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPaintEngine, QPainter, QPen, QPolygonF

from lotsched_app.look import theme

_HATCH_PITCH = 5


def faded(colour: QColor, strength: float) -> QColor:
    paler = QColor(colour)
    paler.setAlphaF(colour.alphaF() * strength)
    return paler


def ink_on(colour: QColor) -> QColor:
    """White or near black, whichever has more contrast."""
    return QColor("#10151c" if _luminance(colour) > 0.2 else "#ffffff")


def as_line(colour: QColor, look: theme.Colours) -> QColor:
    """The same hue, dark or light enough for a thin line to stand out from the paper."""
    for _ in range(10):
        if _luminance(colour) >= 0.2 if look.is_dark else _luminance(colour) <= 0.45:
            break
        colour = colour.lighter(110) if look.is_dark else colour.darker(106)
    return colour


def _luminance(colour: QColor) -> float:
    return float(0.2126 * colour.redF() ** 2.2 + 0.7152 * colour.greenF() ** 2.2 + 0.0722 * colour.blueF() ** 2.2)


def draw_hatch(painter: QPainter, boxes: list[QRectF], colour: QColor, *, crossed: bool = False) -> None:
    if not boxes:
        return
    painter.save()
    if painter.paintEngine().type() == QPaintEngine.Type.Raster:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QBrush(colour, Qt.BrushStyle.DiagCrossPattern if crossed else Qt.BrushStyle.BDiagPattern))
        painter.drawRects(boxes)
    else:  # a pattern is made of the device's pixels, which on paper blur into grey
        painter.setPen(QPen(colour, 0.6))
        painter.drawLines([line for box in boxes for rising in {True, not crossed} for line in _slants(box, rising)])
    painter.restore()


def _slants(box: QRectF, rising: bool) -> Iterator[QLineF]:
    width, height = box.width(), box.height()
    for foot in range(-int(height), int(width) + 1, _HATCH_PITCH):
        first, last = max(foot, 0), min(foot + height, width)
        ys = [box.bottom() - (x - foot) if rising else box.top() + (x - foot) for x in (first, last)]
        yield QLineF(box.left() + first, ys[0], box.left() + last, ys[1])


def draw_pin(painter: QPainter, box: QRectF, ink: QColor) -> None:
    """A folded corner."""
    size = min(9.0, box.width(), box.height())
    _stamp(painter, [QPointF(0, 0), QPointF(size, 0), QPointF(0, size)], [box.topLeft()], ink)


def draw_due_marks_at(painter: QPainter, tops: list[QPointF], size: float, colour: QColor) -> None:
    _stamp(painter, [QPointF(-size, 0), QPointF(size, 0), QPointF(0, 1.7 * size)], tops, colour)


def draw_diamonds(painter: QPainter, centres: list[QPointF], colour: QColor, rim: QColor) -> None:
    for size, ink in ((6.5, rim), (5.0, colour)):
        _stamp(painter, [QPointF(-size, 0), QPointF(0, -size), QPointF(size, 0), QPointF(0, size)], centres, ink)


def _stamp(painter: QPainter, corners: list[QPointF], places: list[QPointF], colour: QColor) -> None:
    shape = QPolygonF(corners)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    for place in places:
        painter.drawConvexPolygon(shape.translated(place))

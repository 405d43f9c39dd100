"""The colours and marks that charts and their legends share."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPaintEngine, QPainter, QPen, QPolygonF

from lotsched_app import theme

_HATCH_PITCH = 5


def colours_of(products: Sequence[str]) -> list[QColor]:
    """For all the products of a plan, in its order."""
    colours = theme.product_colours(products)
    return [colours[name] for name in products]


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


def draw_hatch(painter: QPainter, box: QRectF, colour: QColor, *, crossed: bool = False) -> None:
    if painter.paintEngine().type() == QPaintEngine.Type.Raster:
        painter.fillRect(box, QBrush(colour, Qt.BrushStyle.DiagCrossPattern if crossed else Qt.BrushStyle.BDiagPattern))
        return
    # A pattern is made of device pixels, which on paper blur into grey.
    height = box.height()
    feet = [box.left() + step for step in range(-int(height), int(box.width()) + 1, _HATCH_PITCH)]
    lines = [QLineF(x, box.bottom(), x + height, box.top()) for x in feet]
    lines += [QLineF(x, box.top(), x + height, box.bottom()) for x in feet if crossed]
    painter.save()
    painter.setClipRect(box, Qt.ClipOperation.IntersectClip)
    painter.setPen(QPen(colour, 0.6))
    painter.drawLines(lines)
    painter.restore()


def draw_pin(painter: QPainter, box: QRectF, ink: QColor) -> None:
    """A folded corner."""
    size, corner = min(9.0, box.width(), box.height()), box.topLeft()
    _fill(painter, [corner, corner + QPointF(size, 0), corner + QPointF(0, size)], ink)


def draw_due_mark(painter: QPainter, top: QPointF, size: float, colour: QColor) -> None:
    _fill(painter, [top - QPointF(size, 0), top + QPointF(size, 0), top + QPointF(0, 1.7 * size)], colour)


def _fill(painter: QPainter, corners: list[QPointF], colour: QColor) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon(QPolygonF(corners))

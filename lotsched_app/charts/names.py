"""Product names on bars, as far as there is room."""

from collections import Counter
from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter


def short_names(names: Sequence[str]) -> list[str]:
    """Such as P4 for Product 4, or LS for Lemon soap. Where that would fit two products, they keep their names."""
    shorts = ["".join(word if word[0].isdigit() else word[0].upper() for word in name.split()) for name in names]
    uses = Counter(shorts)
    return [short if uses[short] == 1 and len(short) > 1 else name for name, short in zip(names, shorts, strict=True)]


def draw_name(painter: QPainter, box: QRectF, name: str, short: str, more: str, backing: QColor | None) -> None:
    """As much as fits: with `more` on a second line, alone, upright in a narrow bar, or shortened."""
    metrics, centred = painter.fontMetrics(), Qt.AlignmentFlag.AlignCenter
    room, length = int(box.width()) - 4, metrics.horizontalAdvance(name)
    if min(box.width(), box.height()) < metrics.ascent() - 1:
        return
    if room < length <= box.height() - 2:
        painter.save()
        painter.translate(box.center())
        painter.rotate(-90)
        painter.drawText(QRectF(-length, -metrics.height(), 2 * length, 2 * metrics.height()), centred, name)
        painter.restore()
        return
    if length > room:
        is_roomy = room >= 12 * metrics.averageCharWidth() or (short == name and room >= 6 * metrics.averageCharWidth())
        name = metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, room) if is_roomy else short
        if metrics.horizontalAdvance(name) > room + 2:
            return
    if box.height() >= 2 * metrics.height() and metrics.horizontalAdvance(more) <= room:
        name += f"\n{more}"
    if backing:
        painter.fillRect(painter.boundingRect(box, centred, name).adjusted(-2, 2, 2, -2).intersected(box), backing)
    painter.drawText(box, centred, name)

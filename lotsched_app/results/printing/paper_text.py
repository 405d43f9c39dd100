"""Text on paper. It is never cut: it wraps, and where the box is too small for that, it shrinks."""

from functools import cache, lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QGuiApplication, QPainter

TEXT_SIZE = 9
_SMALLEST_SIZE = 3
_LINE_SPACING = 1.2
LEFT, RIGHT, CENTRE = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight, Qt.AlignmentFlag.AlignHCenter
# Text is measured at this size and scaled, since small sizes are rounded to the screen's pixels.
_MEASURED_SIZE = 100


def paper_font(size: int = TEXT_SIZE, *, bold: bool = False) -> QFont:
    """Unhinted, so that widths measured for the layout hold at any resolution."""
    font = QFont(QGuiApplication.font())
    font.setPixelSize(size)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def line_height(size: int) -> float:
    return _LINE_SPACING * size


@lru_cache(maxsize=20_000)
def width_of(text: str, size: int = TEXT_SIZE, bold: bool = False) -> float:
    return _metrics(bold).horizontalAdvance(text) * size / _MEASURED_SIZE


@cache
def _metrics(bold: bool) -> QFontMetricsF:
    return QFontMetricsF(paper_font(_MEASURED_SIZE, bold=bold))


def lines_of(text: str, width: float, size: int, bold: bool = False) -> list[str]:
    """Broken between words, and within a word only if that is wider than a line."""
    if width_of(text := " ".join(text.split()), size, bold) <= width:
        return [text] if text else []
    lines: list[str] = []
    for word in text.split():
        if lines and width_of(longer := f"{lines[-1]} {word}", size, bold) <= width:
            lines[-1] = longer
            continue
        lines.append("")
        for letter in word:
            if lines[-1] and width_of(lines[-1] + letter, size, bold) > width:
                lines.append("")
            lines[-1] += letter
    return lines


def write(painter: QPainter, box: QRectF, text: str, side: Qt.AlignmentFlag = LEFT) -> None:
    """In the painter's font, and halfway up the box."""
    font = painter.font()
    size, bold = font.pixelSize(), font.bold()
    while len(lines := lines_of(text, box.width(), size, bold)) * line_height(size) > box.height() + 0.01:
        if size == _SMALLEST_SIZE:
            break
        size -= 1
    painter.setFont(paper_font(size, bold=bold))
    line = QRectF(box.left(), box.center().y() - len(lines) * line_height(size) / 2, box.width(), line_height(size))
    for part in lines:
        painter.drawText(line, side | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip, part)
        line.translate(0, line.height())
    painter.setFont(font)

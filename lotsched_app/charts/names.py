"""Product names on bars, as far as there is room."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QStaticText

from lotsched.plan.wording import figure


class Label(NamedTuple):
    """For a bar with its centre at `x`, `y`."""

    x: float
    y: float
    width: float
    height: float
    name: str
    short: str
    quantity: float
    ink: QColor
    backing: QColor | None = None
    step: str = ""
    number: str = ""


def short_names(names: Sequence[str]) -> list[str]:
    """P4 for Product 4, LS for Lemon soap, Mag for Magnolia. Where that would fit two, they keep their names."""
    initials = ["".join(word if word[0].isdigit() else word[0].upper() for word in name.split()) for name in names]
    shorts = [short if len(short) > 1 else name[:3] for name, short in zip(names, initials, strict=True)]
    uses = Counter(shorts)
    return [short if uses[short] == 1 else name for name, short in zip(names, shorts, strict=True)]


class NameWriter:
    """Writes in one font. It keeps each text laid out, since laying out is most of the cost of a frame."""

    def __init__(self, painter: QPainter) -> None:
        self.font, metrics = painter.font(), painter.fontMetrics()
        self._height, self._least, self._letter = metrics.height(), metrics.ascent() - 1, metrics.averageCharWidth()
        # Caching Qt's own methods would read their docstrings, which takes PySide a fifth of a second.
        self._width_of = cache(lambda text: metrics.horizontalAdvance(text))
        self._cut_short = cache(lambda text, room: metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, room))
        self._laid_out, self._figure = cache(_static_text), cache(figure)

    def write(self, painter: QPainter, labels: Iterable[Label]) -> None:
        """As much as fits: both lines, the name alone, the name upright in a narrow bar, or the name shortened.

        Failing those, a run with a step shows only that, and leaves the product to its colour. Any other shows
        its number.
        """
        upright: list[tuple[Label, str]] = []
        for label in labels:
            if label.width < self._least or label.height < self._least:
                continue
            room, name = label.width - 4, label.name
            if self._width_of(name) <= room:
                self._write_level(painter, label, name)
            elif self._width_of(name) <= label.height - 2:
                numbered = f"{label.number} {name}".lstrip()
                upright.append((label, numbered if self._width_of(numbered) <= label.height - 2 else name))
            elif room >= (6 if label.short == name else 12) * self._letter:
                self._write_level(painter, label, self._cut_short(name, int(room)))
            elif self._width_of(label.short) <= room + 2:
                self._write_level(painter, label, label.short)
            elif self._width_of(label.short) <= label.height - 2:
                upright.append((label, label.short))
            elif label.step and self._width_of(label.step) <= room + 2:
                self._write_level(painter, label, label.step)
            elif label.number and self._width_of(label.number) <= label.height - 2:
                upright.append((label, label.number))
        painter.save()
        painter.rotate(-90)
        for label, text in upright:
            painter.setPen(label.ink)
            corner = QPointF(-label.y - self._width_of(text) / 2, label.x - self._height / 2)
            painter.drawStaticText(corner, self._laid_out(text, True))
        painter.restore()

    def _write_level(self, painter: QPainter, label: Label, name: str) -> None:
        has_two_lines = label.height >= 2 * self._height
        texts: tuple[str, ...]
        if has_two_lines:
            quantity = self._figure(label.quantity)
            texts = (f"{label.number} · {quantity}", label.number) if label.number else (quantity,)
        else:
            texts = (f"{label.number} · {name}",) if label.number else ()
        fitting = [text for text in texts if self._width_of(text) <= label.width - 4][:1]
        lines = [name, *fitting] if has_two_lines else fitting or [name]
        top = label.y - len(lines) * self._height / 2
        painter.setPen(label.ink)
        for line in lines:
            width = self._width_of(line)
            if label.backing:
                painter.fillRect(QRectF(label.x - width / 2 - 2, top + 2, width + 4, self._height - 4), label.backing)
            painter.drawStaticText(QPointF(label.x - width / 2, top), self._laid_out(line, False))
            top += self._height


def _static_text(text: str, _upright: bool) -> QStaticText:
    """Qt lays a text out again when it is turned, so each direction has its own."""
    laid_out = QStaticText(" ".join(text.splitlines()))
    laid_out.setTextFormat(Qt.TextFormat.PlainText)
    return laid_out

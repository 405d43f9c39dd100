"""The working week at a glance: a line for each day, from midnight to midnight."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from lotsched.plan.calendar import DAYS, MINUTES_A_DAY, Shift
from lotsched_app.look import theme


class WeekPicture(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._shifts: Sequence[Shift] = ()
        self.setFixedHeight((len(DAYS) + 1) * (self.fontMetrics().height() + 2))

    def show_shifts(self, shifts: Sequence[Shift]) -> None:
        self._shifts = shifts
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, line = theme.colours(), self.height() / (len(DAYS) + 1)
        left = self.fontMetrics().horizontalAdvance("Wed") + 10
        minute = (self.width() - left - 20) / MINUTES_A_DAY

        def bar(day: int, start: int, end: int) -> QRectF:
            return QRectF(
                left + start * minute, (day % 7 + 1) * line + 2, max(0.0, (end - start) * minute - 1), line - 4
            )

        with QPainter(self) as painter:
            painter.setPen(colours.muted)
            for hour in range(0, 25, 6):
                place = QRectF(left + 60 * hour * minute - 30, 0, 60, line)
                painter.drawText(place, Qt.AlignmentFlag.AlignCenter, f"{hour:02}:00")
            for day, name in enumerate(DAYS):
                painter.drawText(QRectF(0, (day + 1) * line, left, line), Qt.AlignmentFlag.AlignVCenter, name.title())
                painter.fillRect(bar(day, 0, MINUTES_A_DAY), colours.grid)
            ink = colours.tint(colours.accent, 0.75 if self.isEnabled() else 0.2)
            for shift in self._shifts:
                end = shift.start + shift.minutes
                for day in shift.days:
                    painter.fillRect(bar(day, shift.start, min(end, MINUTES_A_DAY)), ink)
                    painter.fillRect(bar(day + 1, 0, end - MINUTES_A_DAY), ink)

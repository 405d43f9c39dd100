"""Editing in the Gantt chart with the mouse."""

from dataclasses import dataclass
from typing import Literal

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent

from lotsched.plan import PlanError, Run
from lotsched.plan.wording import figure
from lotsched.schedule.editing import Editor, Placing, consequence
from lotsched.schedule.editing.editor import fixed_by_progress
from lotsched_app.charts.gantt import GanttChart
from lotsched_app.charts.ghost import Ghost
from lotsched_app.charts.hover import new_place
from lotsched_app.model.aim import is_costless
from lotsched_app.widgets.overrides import contained

Grip = Literal["body", "start", "end"]
_GRIP_PIXELS = 5
_SNAP_PIXELS = 7
_DRAG_PIXELS = 4
_REST_MS = 60
_MOST_RUNS_FORESEEN = 5000
_Modifier = Qt.KeyboardModifier


@dataclass
class _Drag:
    row: int
    grip: Grip
    pressed_at: QPoint
    held_hour: float
    placing: Placing | None = None
    landing: Run | None = None
    makes_room: bool = False


class Gestures(QObject):
    """Does nothing while `editor` is None.

    `edited` gives a label and the new schedule. In a repeating wheel a drop is `reordered` instead, with the row and
    the hour where it fell. `add_requested` gives the point of a double click on a free place.
    """

    edited = Signal(str, object)
    reordered = Signal(int, float)
    add_requested = Signal(QPoint)
    refused = Signal(str)

    def __init__(self, chart: GanttChart) -> None:
        super().__init__(chart)
        self._chart = chart
        self._editor: Editor | None = None
        self._drag: _Drag | None = None
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._foresee)
        chart.viewport().installEventFilter(self)
        chart.installEventFilter(self)

    def set_editor(self, editor: Editor | None) -> None:
        self._editor = editor
        self._cancel()

    @contained(False)
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            if self._drag and event.type() == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Escape:
                self._cancel()
                return True
            return False
        if not isinstance(event, QMouseEvent) or self._editor is None or watched is self._chart:
            return False
        point, kind = event.position().toPoint(), event.type()
        if kind == QEvent.Type.MouseMove:
            return self._move(self._editor, point, event)
        if event.button() != Qt.MouseButton.LeftButton:
            return False
        if kind == QEvent.Type.MouseButtonRelease:
            return self._release(self._editor, point, event.modifiers())
        if (row := self._chart.row_at(point)) is not None:
            self._drag = _Drag(row, self._grip(self._editor, row, point), point, self._chart.hour_at(point))
            return True
        if kind == QEvent.Type.MouseButtonDblClick and self._chart.covers(point):
            self.add_requested.emit(point)
            return True
        return False

    def _grip(self, editor: Editor, row: int, point: QPoint) -> Grip:
        chart, run = self._chart, editor.runs[row]
        left = chart.point_of(float(chart.timeline.x(run.start)), 0).x()
        right = chart.point_of(float(chart.timeline.x(run.end, "end")), 0).x()
        if editor.shop.horizon is None or right - left < 3 * _GRIP_PIXELS:
            return "body"
        return (
            "end"
            if point.x() >= right - _GRIP_PIXELS
            else "start"
            if -2 <= point.x() - left <= _GRIP_PIXELS
            else "body"
        )

    def _move(self, editor: Editor, point: QPoint, event: QMouseEvent) -> bool:
        chart, drag = self._chart, self._drag
        if drag is None:
            if (row := chart.row_at(point)) is None or event.buttons():
                chart.viewport().unsetCursor()
            else:
                moves = self._grip(editor, row, point) == "body"
                chart.viewport().setCursor(Qt.CursorShape.OpenHandCursor if moves else Qt.CursorShape.SizeHorCursor)
            return False
        if drag.placing is None:
            if (point - drag.pressed_at).manhattanLength() < _DRAG_PIXELS:
                return True
            drag.placing = Placing(editor, drag.row)
            chart.picked.emit(drag.row, False)
        self._follow(point, drag.grip)
        before = drag.landing, drag.makes_room
        drag.makes_room = bool(event.modifiers() & _Modifier.ShiftModifier)
        ghost = self._ghost(editor, drag, drag.placing, point, event.modifiers())
        if drag.landing is None or (drag.landing, drag.makes_room) != before:
            chart.show_ghost(ghost)
            self._rest.start()
        return True

    def _foresee(self) -> None:
        """When the mouse rests on a place that the machine allows, the audit says what it does to orders and cost."""
        editor, drag, ghost, bars = self._editor, self._drag, self._chart.ghost, self._chart.bars
        if (
            editor
            and drag
            and drag.landing
            and ghost
            and ghost.allowed
            and bars
            and len(bars.row) <= _MOST_RUNS_FORESEEN
        ):
            schedule = editor.put(drag.row, drag.landing, make_room=drag.makes_room)
            fault, change = consequence(bars.result, schedule)
            cost = f" · cost {'−' if change < 0 else '+'} {figure(round(abs(change), 2))}"
            note = fault or ghost.note + cost * (not is_costless(editor.plan))
            self._chart.show_ghost(Ghost(ghost.run, fault is None, note))

    def _follow(self, point: QPoint, grip: Grip) -> None:
        """Past an edge of the chart, the view moves on, up to the ends of the plan."""
        chart, area = self._chart, self._chart.canvas.sceneBoundingRect()
        if grip == "body" and not area.top() <= point.y() <= area.bottom():
            chart.scroll_lanes(1 if point.y() > area.top() else -1)
        left, right = chart.time_range()
        if point.x() > area.right() and right < chart.timeline.last:
            chart.pan(0.02)
        elif point.x() < area.left() and left > chart.timeline.first:
            chart.pan(-0.02)

    def _ghost(self, editor: Editor, drag: _Drag, placing: Placing, point: QPoint, keys: _Modifier) -> Ghost:
        chart, run = self._chart, editor.runs[drag.row]
        shift, lane = chart.hour_at(point) - drag.held_hour, chart.lane_at(point)
        machine = run.machine if lane is None or drag.grip != "body" or not chart.bars else chart.bars.machine_of(lane)
        carried = run._replace(
            machine=machine, setup_start=run.start + shift, start=run.start + shift, end=run.end + shift
        )
        if editor.shop.horizon is None:
            return Ghost(carried, True, new_place(editor.runs, drag.row, chart.hour_at(point)))
        reach = 0.0 if keys & _Modifier.AltModifier else _SNAP_PIXELS * chart.frame().x_per_pixel
        try:
            if drag.grip == "end":
                landing = editor.resized(run, end=placing.snapped_end(run._replace(end=carried.end), reach))
            elif drag.grip == "start":
                start = placing.snapped_start(run._replace(start=carried.start), reach, either_edge=False)
                landing = editor.resized(run, start=start)
            else:
                start = placing.snapped_start(editor.moved(run, machine, carried.start), reach)
                landing = editor.moved(run, machine, start)
        except PlanError as error:
            drag.landing = None
            return Ghost(carried if drag.grip == "body" else run, False, str(error))
        drag.landing = landing
        objection, overlap = placing.objection(landing), placing.overlap(landing)
        note = f"{figure(landing.quantity)} from {chart.timeline.phrase(landing.start)}"
        if overlap and drag.makes_room:
            note += " · later runs give way"
        elif overlap and not objection:
            objection = f"{overlap} · hold Shift to make room"
        return Ghost(placing.with_setup(landing), objection is None, objection or note)

    def _release(self, editor: Editor, point: QPoint, keys: _Modifier) -> bool:
        drag, ghost = self._drag, self._chart.ghost
        if drag is None:
            return False
        self._cancel()
        run = editor.runs[drag.row]
        if ghost is None:
            self._chart.picked.emit(drag.row, bool(keys & _Modifier.ControlModifier))
        elif editor.shop.horizon is None:
            self.reordered.emit(drag.row, self._chart.hour_at(point))
        elif drag.landing is None:
            self.refused.emit(ghost.note)
        elif problem := fixed_by_progress(run, drag.landing):
            self.refused.emit(f"{problem}, so it stays where it is.")
        elif _differ(drag.landing, run):
            schedule = editor.put(drag.row, drag.landing, make_room=bool(keys & _Modifier.ShiftModifier))
            self.edited.emit("Move run" if drag.grip == "body" else "Resize run", schedule)
        return True

    def _cancel(self) -> None:
        self._drag = None
        self._rest.stop()
        self._chart.show_ghost(None)


def _differ(one: Run, other: Run) -> bool:
    return one.machine != other.machine or abs(one.start - other.start) + abs(one.end - other.end) > 1e-9

"""The bar above the workspace that shows the most pressing notice."""

from collections.abc import Callable

from PySide6.QtCore import QSize, QTimer
from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QSizePolicy

from lotsched_app.look import theme
from lotsched_app.model.document import Document
from lotsched_app.widgets.actions import action, tool_button
from lotsched_app.widgets.layouts import across
from lotsched_app.widgets.messages import Line, Notice, set_role
from lotsched_app.window.notices import notices_for

# A solve that follows an edit is over before this, so the bar does not flash in between.
_SETTLING_MS = 120
# A new row lacks its rate for a moment, which is no reason to push the charts down.
_TYPING_MS = 1500


class NoticeBar(QFrame):
    def __init__(self, document: Document, reload: Callable[[], object]) -> None:
        super().__init__()
        self._document = document
        self._on_disk = Notice(
            "warning", "Another program has changed this plan's file.", "Open it again", reload, "disk"
        )
        self._is_changed_on_disk = False
        self._dismissed: set[str] = set()
        self.notice: Notice | None = None
        self._icon = QLabel()
        self._text = Line()
        self.button = QPushButton()
        set_role(self.button, "small")
        self.button.clicked.connect(self._act)
        self.dismiss = tool_button(action(self, "Dismiss", self._dismiss, icon="close"), with_text=False)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.setMinimumHeight(self.fontMetrics().height() + 14)
        layout = across(8, self, (10, 1, 6, 1))
        for part in (self._icon, self._text, self.button, self.dismiss):
            layout.addWidget(part, part is self._text)
        self.hide()
        self._settling = QTimer(self, singleShot=True)
        self._settling.timeout.connect(self.refresh)
        for changed in (
            document.plan_changed,
            document.result_changed,
            document.solving_changed,
            document.notices_changed,
        ):
            changed.connect(self._refresh_soon)
        document.loaded.connect(self._start_afresh)
        theme.signals().changed.connect(self.refresh)

    def set_changed_on_disk(self, is_changed: bool) -> None:
        self._is_changed_on_disk = is_changed
        self._refresh_soon()

    def refresh(self) -> None:
        if self._document.checking and self.notice:
            return
        notices = [*[self._on_disk] * self._is_changed_on_disk, *notices_for(self._document)]
        self.notice = notice = next((notice for notice in notices if notice.key not in self._dismissed), None)
        self.setVisible(notice is not None)
        if notice:
            set_role(self, notice.severity)
            self._icon.setPixmap(theme.icon(notice.severity).pixmap(QSize(18, 18), self.devicePixelRatio()))
            self._text.setText(notice.text)
            self.button.setText(notice.button)
            self.button.setVisible(bool(notice.button))
            self.dismiss.setVisible(bool(notice.key))

    def _refresh_soon(self) -> None:
        self._settling.start(_TYPING_MS if self._document.problems and not self.notice else _SETTLING_MS)

    def _start_afresh(self) -> None:
        self._dismissed.clear()
        self.notice = None
        self.refresh()

    def _act(self) -> None:
        if self.notice and self.notice.act:
            self.notice.act()

    def _dismiss(self) -> None:
        if self.notice:
            self._dismissed.add(self.notice.key)
            self.refresh()

"""Tells other planners that this window has a plan open, and this planner who else has."""

import os
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QObject, QTimer

from lotsched.plan.presence import RENEWAL_SECONDS, Holder, Presence, holders, in_use_by
from lotsched_app.model.document import Document
from lotsched_app.system.background import run_and_wait, run_in_background
from lotsched_app.widgets.messages import Notice


class Sharing(QObject):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._presence: Presence | None = None
        self._others: list[Holder] = []
        self._is_renewing = False
        self._timer = QTimer(self, interval=1000 * RENEWAL_SECONDS)
        self._timer.timeout.connect(self.renew)
        document.notice_sources.append(self._notices)

    def is_own(self, path: Path) -> bool:
        """Whether this window's plan is that file, by whichever name."""
        return self._presence is not None and self._presence.plan == Path(os.path.realpath(path))

    def others_with(self, path: Path) -> list[Holder]:
        presence = self._presence if self.is_own(path) else None
        return run_and_wait(lambda: presence.renew() if presence else holders(path))

    def follow(self, path: Path | None) -> None:
        """`path` is the plan's file from now on. The window still paints while a slow drive answers."""
        if path and self.is_own(path):
            return
        left, self._presence = self._presence, None
        self._timer.stop()
        if left:
            run_and_wait(left.leave)
        if path:
            self._presence = run_and_wait(lambda: Presence(path))
            self._timer.start()
        self._show(run_and_wait(self._presence.renew) if self._presence else [])

    def renew(self) -> None:
        """In the background, since a network drive that is gone can take a minute to say so."""
        presence = self._presence
        if presence is None or self._is_renewing:
            return

        def renewed(others: list[Holder]) -> None:
            self._is_renewing = False
            if presence is self._presence:
                self._show(others)

        self._is_renewing = True
        run_in_background(lambda _: presence.renew(), renewed)

    def _show(self, others: list[Holder]) -> None:
        if others != self._others:
            self._others = others
            self._document.notices_changed.emit()

    def _notices(self) -> Iterator[Notice]:
        if self._others:
            text = f"This plan is also {in_use_by(self._others)}. Agree on who saves it."
            yield Notice("warning", text, key=text)

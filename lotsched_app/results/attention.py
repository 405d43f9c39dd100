"""The short list of what the planner should look at, each with the button that leads there or puts it right."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from textwrap import shorten

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QPushButton, QScrollArea, QSizePolicy, QWidget

from lotsched.plan import Finding
from lotsched.plan.wording import counted
from lotsched_app.charts.bars import Bars
from lotsched_app.look import theme
from lotsched_app.widgets.messages import Notice, plain_label, set_role, tooltip

Source = Callable[[], Iterable[Notice]]
_MOST_FINDINGS, _LONGEST_TEXT = 2, 170


class AttentionList(QScrollArea):
    """Features add their `sources`."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.sources: list[Source] = []
        self.notices: list[Notice] = []
        self.buttons: list[QPushButton] = []
        self._look: object = None
        self.setAccessibleName("Needs attention")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        set_role(self, "plain")

    def show_notices(self, notices: list[Notice], when_empty: str) -> None:
        """The same words keep their buttons, and so the focus."""
        self.notices = notices
        look = [(notice.severity, notice.text, notice.button) for notice in notices], when_empty, theme.colours()
        if look == self._look:
            return
        self._look, self.buttons, holder = look, [], QWidget()
        set_role(holder, "plain")
        grid = QGridLayout(holder)
        grid.setContentsMargins(10, 2, 8, 4)
        grid.setSpacing(4)
        grid.setColumnStretch(1, 1)
        for index in range(len(notices)):
            self._add_entry(grid, index)
        if not notices:
            grid.addWidget(plain_label(when_empty, "muted", wraps=True), 0, 0, 1, 2)
        grid.setRowStretch(grid.rowCount(), 1)
        # One of its buttons may have set this off, and must outlive its own click.
        if old := self.takeWidget():
            old.deleteLater()
        self.setWidget(holder)
        for before, button in zip([self, *self.buttons], self.buttons, strict=False):
            QWidget.setTabOrder(before, button)

    def _add_entry(self, grid: QGridLayout, index: int) -> None:
        notice, icon = self.notices[index], QLabel()
        icon.setPixmap(theme.icon(notice.severity).pixmap(QSize(16, 16), self.devicePixelRatio()))
        text = plain_label(shorten(notice.text, _LONGEST_TEXT, placeholder="…"), wraps=True)
        text.setToolTip(tooltip(notice.text))
        policy = text.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
        text.setSizePolicy(policy)
        grid.addWidget(icon, 2 * index, 0, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(text, 2 * index, 1)
        if notice.button:
            button = QPushButton(notice.button)
            button.setAccessibleName(f"{notice.button}: {notice.text}")
            button.clicked.connect(partial(self._act, index))
            set_role(button, "small")
            grid.addWidget(button, 2 * index + 1, 1, Qt.AlignmentFlag.AlignRight)
            self.buttons.append(button)

    def _act(self, index: int, _: bool = False) -> None:
        if act := self.notices[index].act:
            act()


def pressing_findings(bars: Bars) -> tuple[list[Finding], list[Finding]]:
    """The rules that the schedule breaks, and the other errors and warnings. Late orders are listed by themselves."""
    account, rows = bars.result.account, bars.shop.due_rows
    assert account
    late, audited = {rows[order] for order in account.late_orders}, set(account.findings)
    broken: list[Finding] = []
    others: list[Finding] = []
    for finding in bars.result.findings:
        place = finding.place
        is_lateness = finding in audited and place is not None and place.table == "orders" and place.row in late
        if finding.severity != "info" and not is_lateness:
            (broken if finding.severity == "error" and finding in audited else others).append(finding)
    return broken, others


def finding_notices(
    findings: list[Finding], follow: Callable[[Finding], None], show_all: Callable[[], None]
) -> Iterator[Notice]:
    for finding in findings[:_MOST_FINDINGS]:
        yield Notice(finding.severity, finding.message, "Show" * bool(finding.place), partial(follow, finding))
    if rest := findings[_MOST_FINDINGS:]:
        yield Notice(rest[0].severity, f"And {counted(len(rest), 'more finding')}.", "All findings", show_all)

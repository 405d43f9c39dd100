"""What the window shows while no plan is open: the three kinds, the examples and the recent files."""

import json
from collections.abc import Sequence
from functools import cache, partial
from itertools import chain, zip_longest

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QIcon, QShowEvent
from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QLabel, QWidget

from lotsched.examples import example_paths
from lotsched.plan import KINDS
from lotsched_app.files.plan_files import PlanFiles
from lotsched_app.files.recent import recent_files
from lotsched_app.system.folders import resource
from lotsched_app.widgets.actions import tool_button
from lotsched_app.widgets.layouts import across, down
from lotsched_app.widgets.messages import plain_label
from lotsched_app.window.entry_list import Entry, EntryList
from lotsched_app.window.kind_card import KindCard

_LARGEST = QSize(1180, 900)


@cache
def examples() -> list[Entry]:
    """The kinds take turns, each with its smallest example first, so that all three show without scrolling."""
    by_kind: dict[str, list[Entry]] = {kind: [] for kind in KINDS}
    for path in sorted(example_paths().values(), key=lambda path: path.stat().st_size):
        draft = json.loads(path.read_bytes())
        by_kind[draft["kind"]].append(
            Entry(path, draft["name"], draft.get("description", ""), KINDS[draft["kind"]].LABEL)
        )
    return list(filter(None, chain.from_iterable(zip_longest(*by_kind.values()))))


class StartPage(QWidget):
    def __init__(self, files: PlanFiles, shortcuts: Sequence[QAction]) -> None:
        super().__init__()
        self.cards = {name: KindCard(kind) for name, kind in KINDS.items()}
        self.examples = EntryList("Examples")
        self.recent = EntryList("Recent plans", "The plans that you open or save will be listed here.")
        self.examples.fill(examples())
        self.examples.chosen.connect(files.open_example)
        self.recent.chosen.connect(files.open)
        files.forgotten.connect(self.list_recent)
        cards = across(12)
        for name, card in self.cards.items():
            card.clicked.connect(partial(lambda name, _=False: files.new(name), name))
            cards.addWidget(card)
        lists = across(14)
        lists.addLayout(_titled("Or learn from an example", self.examples), 2)
        lists.addLayout(_titled("Recent plans", self.recent), 1)
        content = QWidget()
        content.setMaximumSize(_LARGEST)
        column = down(8, content)
        column.addLayout(self._masthead(shortcuts))
        column.addSpacing(12)
        column.addWidget(plain_label("Start a plan", "heading"))
        column.addLayout(cards)
        column.addWidget(plain_label("Or drop your workbooks and order lists here, and they become a plan.", "muted"))
        column.addSpacing(10)
        column.addLayout(lists, 1)
        centred = QHBoxLayout(self)
        centred.setContentsMargins(24, 14, 24, 8)
        centred.addWidget(content)
        self.setFocusProxy(self.cards["wheel"])

    def showEvent(self, event: QShowEvent) -> None:
        self.list_recent()

    def list_recent(self) -> None:
        self.recent.fill(Entry(path, path.stem, str(path.parent)) for path in recent_files())

    def _masthead(self, shortcuts: Sequence[QAction]) -> QBoxLayout:
        logo = QLabel()
        logo.setPixmap(QIcon(str(resource("icon.svg"))).pixmap(QSize(56, 56), self.devicePixelRatio()))
        words = down(0)
        words.addWidget(plain_label("LotSched", "title"))
        words.addWidget(plain_label("What to make, how much and when.", "muted"))
        masthead = across(12)
        masthead.addWidget(logo)
        masthead.addLayout(words)
        masthead.addStretch()
        for shortcut in shortcuts:
            masthead.addWidget(tool_button(shortcut), 0, Qt.AlignmentFlag.AlignVCenter)
        return masthead


def _titled(title: str, entries: EntryList) -> QBoxLayout:
    column = down(8)
    column.addWidget(plain_label(title, "heading"))
    column.addWidget(entries)
    return column

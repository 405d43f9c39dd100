import pytest
from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QWidget

from lotsched_app.window.manual import show_manual


@pytest.fixture
def manual(qtbot):
    parent = QWidget()
    qtbot.addWidget(parent)
    parent.resize(1000, 500)
    yield show_manual(parent)


def test_links_lead_to_pages_and_headings_but_never_outside(manual):
    manual.text.anchorClicked.emit(QUrl("schedule.md#printing"))
    assert manual.contents.currentItem().text() == "The schedule"
    assert manual.text.verticalScrollBar().value() > 0
    manual.text.anchorClicked.emit(QUrl("file:///index.md"))
    assert manual.contents.currentItem().text() == "The schedule"


def test_typing_finds_the_page_and_the_words(manual):
    manual.search.setText("lotsched_cache")
    assert manual.text.textCursor().selectedText() == "LOTSCHED_CACHE"
    assert manual.contents.isRowHidden(0)

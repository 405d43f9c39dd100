"""Uses the window as a planner does: with keys, the mouse and the buttons of its dialogs."""

from contextlib import contextmanager

import shiboken6
from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QMessageBox

from lotsched_app.window.main_window import MainWindow
from tests.support import case_draft

KEYS = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}
PATIENCE_SECONDS = 300


def new_window(qtbot):
    window = MainWindow()
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1366, 730)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    return window


def dispose(window):
    window.commit_typing()
    window.runner.drop()
    window.document.undo_stack.setClean()
    assert window.close()
    shiboken6.delete(window)


def pause(milliseconds=5):
    """Unlike `QTest.qWait`, this lets worker threads run."""
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_until(condition):
    for _ in range(PATIENCE_SECONDS * 200):
        if condition():
            return
        pause()
    raise TimeoutError


def settle(window):
    wait_until(lambda: not window.document.solving and not window.document.checking)


def solve_until_on_time(window):
    document = window.document
    press("F5")
    wait_until(lambda: document.result and document.result.keeps_rules and not document.out_of_date)
    window.runner.stop()
    settle(window)


def open_case(window, name, **sections):
    window.document.load(case_draft(name) | sections)
    settle(window)
    return window.document


def page_of(window, table):
    window.view.workspaces.show_data()
    page = window.view.plan.show_table(table)
    page.sheet.setFocus()
    return page


def column_of(page, name):
    return [field.name for field in page.model.fields].index(name)


def type_keys(text):
    for character in text:
        QTest.keyClick(QApplication.focusWidget(), KEYS.get(character, character))


def press(keys):
    QTest.keySequence(QApplication.focusWidget(), keys)


def type_in(window, table, row, column, text):
    page = page_of(window, table)
    page.column_choice.reveal(column)
    page.sheet.select(row, column_of(page, column))
    type_keys(f"{text}\n")
    return page


def click(button):
    """Near its left edge, where a check box has its box."""
    assert button.isVisible()
    QTest.mouseClick(button, Qt.MouseButton.LeftButton, pos=QPoint(8, button.height() // 2))
    pause()


def tab_titles(*bars):
    return [bar.tabText(index) for bar in bars for index in range(bar.count()) if bar.isTabVisible(index)]


def click_tab(bar, title):
    [index] = [index for index in range(bar.count()) if bar.tabText(index) == title and bar.isTabVisible(index)]
    QTest.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(index).center())
    pause()


def headings(page):
    """Those in view, with their columns."""
    return {page.model.column_at(column).label: column for column in page.sheet.shown_columns()}


def fill_in(window, title, rows):
    """Types rows under the headings that the table shows. A tab or a column that is out of sight is an error."""
    plan = window.view.plan
    [bar] = [bar for bar in plan.tabs.rows if title in tab_titles(bar)]
    click_tab(bar, title)
    page = plan.page
    for row, cells in enumerate(rows, page.model.filled_rows):
        for heading, text in cells.items():
            page.sheet.setFocus()
            page.sheet.select(row, headings(page)[heading])
            type_keys(f"{text}\n")


def retype(line, text):
    assert line.isVisible()
    line.setFocus()
    line.selectAll()
    for character in text:
        QTest.keyClick(line, KEYS.get(character, character))


def tick_machines(picker, *names):
    # A click on the button would wait until its menu closes.
    picker.menu().popup(picker.mapToGlobal(picker.rect().bottomLeft()))
    pause()
    for name in names:
        QTest.mouseClick(
            picker.list.viewport(),
            Qt.MouseButton.LeftButton,
            pos=picker.list.visualItemRect(picker.items[name]).center(),
        )
    picker.menu().close()
    pause()


def type_setting(window, name, text):
    window.view.workspaces.show_data()
    form = window.view.plan.settings
    form.go_to(name)
    QApplication.focusWidget().selectAll()
    press("Del")
    type_keys(f"{text}\n")


def attend_to(window, words):
    """Presses the button of the entry of Needs attention that holds these words."""
    buttons = window.view.results.side.attention.buttons
    click(next(button for button in buttons if words in button.accessibleName()))


def notice(window):
    window.view.notices.refresh()
    return window.view.notices.notice


@contextmanager
def no_unanswered_questions():
    """A message box that no one answers fails the test, instead of hanging it."""
    seen, unanswered = [None], []

    def look():
        box = QApplication.activeModalWidget()
        if isinstance(box, QMessageBox) and box is seen[0]:
            unanswered.append(box.text())
            box.reject()
        seen[0] = box

    timer = QTimer(interval=5000)
    timer.timeout.connect(look)
    timer.start()
    yield
    timer.stop()
    assert not unanswered


@contextmanager
def answering(window, *buttons):
    """Clicks these buttons in the message boxes that come up, and gives the texts of those boxes."""
    waiting, texts = list(buttons), []

    def answer():
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            texts.append(box.text())
            by_text = {button.text().replace("&", ""): button for button in box.findChildren(QAbstractButton)}
            if waiting and waiting[0] in by_text:
                by_text[waiting.pop(0)].click()
            else:
                box.reject()

    timer = QTimer(interval=5)
    timer.timeout.connect(answer)
    timer.start()
    try:
        yield texts
    finally:
        timer.stop()
    assert not waiting and len(texts) == len(buttons), texts
    window.activateWindow()
    pause()

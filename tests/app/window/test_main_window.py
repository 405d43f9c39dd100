from collections import Counter

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QAction, QDropEvent, QPalette
from PySide6.QtWidgets import QApplication

from lotsched.plan import KINDS
from lotsched_app.look import appearance, theme
from tests.app.driver import notice, open_case, page_of, pause, press, settle, wait_until
from tests.support import CASES, case_draft


def drop(window, path, onto):
    dragged = QMimeData()
    dragged.setUrls([QUrl.fromLocalFile(path)])
    point = QPointF(onto.mapTo(window, onto.rect().center()))
    buttons = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    window.dropEvent(QDropEvent(point, Qt.DropAction.CopyAction, dragged, *buttons))


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_starts_empty_and_fits_a_small_screen(window, kind):
    window.start_page.cards[kind].click()
    assert window.document.draft["kind"] == kind and window.document.problems
    for table in KINDS[kind].TABLES:
        page_of(window, table.name)
    pause()
    assert window.minimumSizeHint().width() <= 1280 and window.minimumSizeHint().height() <= 680
    press("Ctrl+W")
    assert window.start_page.isVisible() and window.windowTitle().startswith("LotSched")


def test_a_dropped_plan_opens_and_a_dropped_spreadsheet_is_imported(window, tmp_path):
    drop(window, CASES / "parallel-juice-30000.lotsched", window.start_page)
    wait_until(lambda: window.document.path)
    sheet = tmp_path / "new.csv"
    sheet.write_text(f"Item;Due;Qty\n{window.document.draft['products'][0]['name']};50;700\n", encoding="utf-8")
    drop(window, sheet, page_of(window, "orders").sheet)
    wait_until(lambda: window.exchange.dialog)
    window.exchange.dialog.reject()


def test_a_pasted_table_with_headers_goes_to_the_importer(window):
    open_case(window, "parallel-juice-30000")
    page_of(window, "orders")
    QApplication.clipboard().setText("Qty\tItem\tDue\n700\tJuice\t50\n")
    press("Ctrl+V")
    assert window.exchange.dialog and not window.document.modified
    window.exchange.dialog.reject()


def test_the_backward_method_is_offered_where_the_last_cycle_does_not_fit(window):
    document = open_case(window, "wheel-tyres-last-lot-does-not-fit")
    assert not document.result.keeps_rules and notice(window).button == "Plan backward"
    window.view.notices.button.click()
    settle(window)
    assert document.plan.settings.rollout == "backward" and document.result.keeps_rules


def test_planning_from_stock_is_offered_until_it_is_dismissed(window):
    open_case(window, "stock-month-from-stock", settings=case_draft("stock-month-from-stock", rollout=None)["settings"])
    assert notice(window).button == "Plan from stock"
    window.view.notices.dismiss.click()
    assert notice(window) is None


def test_no_two_commands_share_a_key(window):
    open_case(window, "batch-table1")
    everywhere = [
        each for each in window.findChildren(QAction) if each.shortcutContext() != Qt.ShortcutContext.WidgetShortcut
    ]
    keys = Counter(
        key.toString() for each in everywhere + window.view.plan.page.sheet.actions() for key in each.shortcuts()
    )
    assert "F5" in keys and [key for key, count in keys.items() if count > 1] == []


def test_dark_recolours_the_window_and_its_icons(window, qapp):
    light_icon, palette = window.commands.save.icon().cacheKey(), qapp.palette()
    appearance.set_mode("dark")
    try:
        assert appearance.mode() == "dark" and theme.colours() is theme.DARK
        assert qapp.palette().color(QPalette.ColorRole.Base) == theme.DARK.paper
        assert window.commands.save.icon().cacheKey() == theme.icon("save").cacheKey() != light_icon
    finally:
        qapp.setStyleSheet("")
        qapp.setPalette(palette)


def test_a_shortest_cycle_that_is_far_from_the_cheapest_says_so(window):
    document = open_case(window, "wheel-bomberger-common-cycle", settings={"cycle": "shortest"})
    assert notice(window) is None
    document.edit("Dear setups", {"products": [row | {"setup_cost": 900} for row in document.draft["products"]]})
    settle(window)
    shortest = document.result.cost / document.result.cycle_hours
    assert notice(window).button == "Use the cheapest"
    window.view.notices.button.click()
    settle(window)
    assert document.result.cost / document.result.cycle_hours < 0.75 * shortest
    assert notice(window) is None


def test_a_long_plan_is_in_full_view_after_a_short_one_of_another_kind(window):
    open_case(window, "parallel-juice-30000")
    open_case(window, "wheel-bomberger-common-cycle")
    gantt = window.view.results.charts.gantt
    assert gantt.timeline.last > 300 and not gantt.is_zoomed

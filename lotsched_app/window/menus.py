"""The menu bar and the toolbar."""

import re
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence, QShortcut
from PySide6.QtWidgets import QMenu, QToolBar

from lotsched_app.files import recent
from lotsched_app.look import theme
from lotsched_app.widgets.actions import add_all, tool_button
from lotsched_app.widgets.messages import set_role
from lotsched_app.window.start_page import examples

if TYPE_CHECKING:
    from lotsched_app.results import ResultActions
    from lotsched_app.window.main_window import MainWindow

_MNEMONIC = re.compile(r"(?<!&)&(\w)")


class Menus:
    """The actions of the results join when the first plan opens, since their charts are slow to load."""

    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        commands, exchange = window.commands, window.exchange
        titles = ("&File", "&Edit", "&Plan", "&Schedule", "&Today", "&View", "&Help")
        menus = [self._menu(title) for title in titles]
        self.file, self.edit, self.plan, self.schedule, self.today, self.view, self.help = menus
        self.new = self._menu("&New", "new", commands.new)
        self.recent = self._menu("Open &recent")
        self.examples = self._menu("Open an e&xample")
        self.imports = self._menu("&Import", "import", exchange.import_actions)
        self.exports = self._menu("&Export", "export", exchange.export_actions)
        QShortcut(QKeySequence.StandardKey.New, window, self._ask_for_kind)
        self.recent.aboutToShow.connect(self._list_recent)
        for entry in sorted(examples(), key=lambda entry: entry.tag, reverse=True):
            self.examples.addAction(f"{_literal(entry.title)}\t{entry.tag}", partial(self._open_example, entry.path))
        for menu in menus:
            window.menuBar().addMenu(menu)
        add_all(self.file, [self.new.menuAction(), commands.open, self.recent.menuAction(), self.examples.menuAction()])
        add_all(self.file, [None, commands.save, commands.save_as, None])
        add_all(self.file, [self.imports.menuAction(), self.exports.menuAction()])
        self._after_printing = self.file.addSeparator()
        add_all(self.file, [commands.close, commands.quit])
        add_all(self.edit, [commands.undo, commands.redo, None, *commands.table.in_menus, commands.find])
        add_all(self.plan, [commands.solve, commands.solve_afresh, commands.solve_further, commands.stop])
        add_all(self.plan, [commands.next_problem, None])
        add_all(self.plan, [commands.rules, exchange.calendar_action, exchange.units_action, commands.describe, None])
        add_all(
            self.view,
            [*commands.moves, None, self._menu("&Appearance", "", commands.appearances.actions()).menuAction()],
        )
        add_all(self.help, [commands.manual, commands.keys, None, commands.about])
        self.toolbar = QToolBar("Toolbar", window, movable=False, iconSize=QSize(18, 18))
        self.toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toolbar.toggleViewAction().setVisible(False)
        window.addToolBar(self.toolbar)

    def add_results(self, results: "ResultActions", what_if: Iterable[QAction | None]) -> None:
        commands, exchange = self._window.commands, self._window.exchange
        daily = commands.add_daily(results)
        add_all(self.exports, [daily.export_changes, None, results.pdf_action, *results.picture_actions])
        self.file.insertAction(self._after_printing, results.print_action)
        add_all(self.plan, what_if)
        add_all(self.schedule, results.schedule_actions)
        add_all(self.today, daily.actions)
        add_all(self.view, [None, *results.view_actions, daily.old_places])
        # Everyone knows these icons, and their names would not leave room for the rest on a small screen.
        familiar: list[QAction | QMenu] = [self.new, commands.open, commands.save, commands.undo, commands.redo]
        groups: list[list[QAction | QMenu]] = [
            familiar,
            [self.imports, exchange.refresh_action, exchange.calendar_action, exchange.units_action],
            [daily.roll, daily.promise],
            [commands.solve, commands.solve_afresh, commands.stop],
            [self.exports, results.print_action],
        ]
        for group in groups:
            if self.toolbar.actions():
                self.toolbar.addSeparator()
            for source in group:
                button = tool_button(source, with_text=source not in familiar)
                button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
                button.setIconSize(self.toolbar.iconSize())
                set_role(button, "primary" if source is commands.solve else "")
                place = self.toolbar.addWidget(button)
                if isinstance(source, QAction):
                    place.setVisible(source.isVisible())
                    source.visibleChanged.connect(partial(_show_with, place, source))

    def enable(self, has_plan: bool) -> None:
        self.toolbar.setVisible(has_plan)
        for menu in (self.edit, self.plan, self.schedule):
            menu.menuAction().setVisible(has_plan)
        self.today.menuAction().setVisible(has_plan and not self._window.document.kind.IS_CYCLIC)
        self.exports.setEnabled(has_plan)

    def _menu(self, title: str, icon: str = "", actions: Iterable[QAction | None] = ()) -> QMenu:
        menu = QMenu(title, self._window)
        if icon:
            menu.setIcon(theme.icon(icon))
        add_all(menu, actions)
        # A command acts on what is typed in a cell, even if Enter was not pressed yet.
        menu.aboutToShow.connect(self._window.commit_typing)
        menu.aboutToShow.connect(partial(_free_letters, menu))
        return menu

    def _ask_for_kind(self) -> None:
        self.new.popup(self._window.mapToGlobal(self._window.menuBar().geometry().bottomLeft()))
        self.new.setActiveAction(self.new.actions()[0])

    def _open_example(self, path: Path, _: bool = False) -> None:
        self._window.files.open_example(path)

    def _open(self, path: Path, _: bool = False) -> None:
        self._window.files.open(path)

    def _list_recent(self) -> None:
        self.recent.clear()
        paths = recent.recent_files()
        for path in paths:
            self.recent.addAction(_literal(path.stem), partial(self._open, path)).setStatusTip(str(path))
        self.recent.addSeparator()
        self.recent.addAction("&Clear this list", self._forget_recent).setEnabled(bool(paths))

    def _forget_recent(self) -> None:
        recent.forget_all()
        self._window.start_page.list_recent()


def _show_with(place: QAction, source: QAction) -> None:
    place.setVisible(source.isVisible())


def _free_letters(menu: QMenu) -> None:
    """The items come from several parts of the window. Of those that underline the same letter, the first keeps it."""
    taken = set()
    for item in menu.actions():
        if mark := _MNEMONIC.search(item.text()):
            if mark[1].lower() in taken:
                item.setText(_MNEMONIC.sub(r"\1", item.text()))
            taken.add(mark[1].lower())


def _literal(text: str) -> str:
    return text.replace("&", "&&")

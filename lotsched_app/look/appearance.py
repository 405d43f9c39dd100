"""Dresses the whole application in the theme: light, dark, or as the system has it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QPalette
from PySide6.QtWidgets import QAbstractButton, QApplication

from lotsched_app.look import theme
from lotsched_app.look.style_sheet import style_sheet
from lotsched_app.system.folders import preferences

MODES = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}
_KEY = "appearance"


def mode() -> str:
    chosen = str(preferences().value(_KEY))
    return chosen if chosen in MODES else "system"


def set_mode(chosen: str) -> None:
    preferences().setValue(_KEY, chosen)
    apply()


def apply() -> None:
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    system_is_dark = app.styleHints().colorScheme() == Qt.ColorScheme.Dark
    colours = theme.DARK if mode() == "dark" or (mode() == "system" and system_is_dark) else theme.LIGHT
    app.setPalette(_palette(colours))
    app.setStyleSheet(style_sheet(colours, app.font().pointSizeF()))
    theme.use(colours)
    for window in app.topLevelWidgets():
        holders: list[QAction | QAbstractButton] = [
            *window.findChildren(QAction),
            *window.findChildren(QAbstractButton),
        ]
        for holder in holders:
            if icon := theme.in_current_colours(holder.icon()):
                holder.setIcon(icon)


def _palette(colours: theme.Colours) -> QPalette:
    palette, role = QPalette(colours.shade, colours.window), QPalette.ColorRole
    inks = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for roles, colour in (
        (inks, colours.ink),
        ((role.Base, role.ToolTipBase, role.HighlightedText), colours.paper),
        ((role.AlternateBase,), colours.tint(colours.ink, 0.03)),
        ((role.Highlight, role.Link, role.LinkVisited, role.Accent), colours.accent),
        ((role.PlaceholderText,), colours.muted),
        ((role.Mid,), colours.border),
    ):
        for each in roles:
            palette.setColor(each, colour)
    for each in inks:
        palette.setColor(QPalette.ColorGroup.Disabled, each, colours.tint(colours.ink, 0.4))
    return palette

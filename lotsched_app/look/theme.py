"""The colours of the window, light and dark."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor, QIcon

from lotsched_app.look.icons import drawn_icon


@dataclass(frozen=True)
class Colours:
    """`paper` lies behind tables and charts, `window` around them, and `shade` marks time off and headers."""

    is_dark: bool
    window: QColor
    paper: QColor
    shade: QColor
    grid: QColor
    border: QColor
    ink: QColor
    muted: QColor
    accent: QColor
    good: QColor
    warning: QColor
    danger: QColor

    def tint(self, colour: QColor, strength: float = 0.14) -> QColor:
        """A wash of a colour on paper, on which ink stays legible."""
        paper = self.paper
        pairs = (paper.red(), colour.red()), (paper.green(), colour.green()), (paper.blue(), colour.blue())
        red, green, blue = (round(under + (over - under) * strength) for under, over in pairs)
        return QColor(red, green, blue)


def _colours(is_dark: bool, names: str) -> Colours:
    return Colours(is_dark, *map(QColor, names.split()))


LIGHT = _colours(False, "#f3f5f8 #ffffff #eef1f5 #e2e6ec #ccd3dc #1b2430 #5d6979 #1b66c9 #177a48 #9a5b00 #c4302b")
DARK = _colours(True, "#181c22 #20252d #292f39 #323945 #434c5a #e4e8ee #9ca7b6 #69a8f7 #5cc68f #e8b04f #ff7f78")

# For fills. The light theme's `warning` is dark enough to read as text, and so would wash out to brown.
AMBER = QColor("#f5a800")

# Far apart from each other, with dark and light in turn. None is near the red that marks lateness and faults.
_PRODUCTS = (
    *("#2f6fc1", "#f0a030", "#2e9e5b", "#e58bbd", "#86d3ea", "#ecdf54"),
    *("#8a3fa0", "#b2d98a", "#8c5a32", "#b0a8f0", "#11666e", "#d6c3a5"),
)
_LIGHTNESS = (100, 135, 78)


class _Signals(QObject):
    changed = Signal()


_current = LIGHT
_icon_names: dict[int, str] = {}


@cache
def signals() -> _Signals:
    """Connect a widget's method to `signals().changed` to repaint it."""
    return _Signals()


def colours() -> Colours:
    return _current


def use(new: Colours) -> None:
    global _current
    _current = new
    signals().changed.emit()


def product_colours(names: Iterable[str]) -> dict[str, QColor]:
    """Given all the plan's products. They go by the order of the names, so that reordering rows changes none."""
    return {name: product_colour(rank) for rank, name in enumerate(sorted(names))}


def product_colour(rank: int) -> QColor:
    """The same in light, in dark and on paper."""
    turn, index = divmod(rank, len(_PRODUCTS))
    return QColor(_PRODUCTS[index]).lighter(_LIGHTNESS[turn % len(_LIGHTNESS)])


def icon(name: str) -> QIcon:
    """One of `icons.SHAPES`. On an action or a button, it follows the theme by itself."""
    return _icon(name, _current.is_dark)


def in_current_colours(old: QIcon) -> QIcon | None:
    name = _icon_names.get(old.cacheKey())
    return icon(name) if name else None


@cache
def _icon(name: str, is_dark: bool) -> QIcon:
    look = DARK if is_dark else LIGHT
    signal_colours = {"error": look.danger, "warning": look.warning, "info": look.accent, "check": look.good}
    drawn = drawn_icon(name, signal_colours.get(name, look.ink), look.tint(look.ink, 0.32))
    _icon_names[drawn.cacheKey()] = name
    return drawn

"""What the colour of a bar tells: its product, its family, or whether its orders are late."""

from enum import Enum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor

from lotsched_app.charts.bars import Bars
from lotsched_app.charts.legend import Key

# As with products, these are the same in light, in dark and on paper.
_NOT_LATE, _FEEDS_LATE, _LATE = QColor("#a9c4d6"), QColor("#f0b13c"), QColor("#cf3a32")
_NO_FAMILY = QColor("#c3c8cf")
# Stands for no family. It sorts last, so that it takes no family's usual colour.
_LAST_NAME = "\uffff"


class ColourBy(Enum):
    PRODUCT = "Product"
    FAMILY = "Family"
    LATENESS = "Lateness"


class Colouring(NamedTuple):
    """`rgbs` has a colour for each bar. Products need no `keys`, since their bars name them."""

    rgbs: NDArray[np.uint32]
    keys: list[Key]


def colouring_of(bars: Bars, by: ColourBy) -> Colouring:
    if by is ColourBy.PRODUCT:
        return Colouring(_rgbs(list(bars.colours))[bars.product], [])
    if by is ColourBy.LATENESS:
        keys = [Key("Not late", _NOT_LATE), Key("Feeds a late run", _FEEDS_LATE), Key("Late run", _LATE)]
        kinds = np.maximum(np.isin(bars.row, list(bars.late_runs.feeding)), 2 * bars.is_late)
    else:
        families = sorted({item.family for item in bars.shop.items.values() if item.family})
        place = {family: index for index, family in enumerate(families)}
        kinds = np.array([place.get(item.family or "", len(place)) for item in bars.shop.items.values()])[bars.product]
        colours = bars.colours_apart([*families, _LAST_NAME], kinds)[:-1]
        keys = [*map(Key, families, colours), Key("No family", _NO_FAMILY)]
    rgbs = _rgbs([key.colour for key in keys if key.colour])
    return Colouring(rgbs[kinds], [keys[kind] for kind in np.unique(kinds).tolist()])


def _rgbs(colours: list[QColor]) -> NDArray[np.uint32]:
    return np.array([colour.rgb() & 0xFFFFFF for colour in colours], np.uint32)

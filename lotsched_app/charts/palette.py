"""Gives colours to products or families, so that bars that follow each other look different."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor

from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched_app.look import theme

# Colours that are closer than this in CIELAB are taken for each other at a glance.
LEAST_DIFFERENCE = 25.0
# The theme's colours come round again after so many, lighter or darker.
_CHOICES = 36
_SRGB_TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


def colours_apart(names: Sequence[str], before: Indices, after: Indices) -> list[QColor]:
    """A colour for each name. The bars of `before` and `after`, which are positions in `names`, are neighbours.

    Each keeps its usual colour, which goes by the order of the names, unless a neighbour's is too like it. It then
    takes the colour that clashes with the fewest neighbours, and among those the one that is least used.
    """
    size, clashes = len(names), _clashes()
    chosen = np.empty(size, np.intp)
    chosen[sorted(range(size), key=names.__getitem__)] = np.arange(size) % _CHOICES
    pairs = np.unique(np.concatenate([before * size + after, after * size + before])[np.tile(before != after, 2)])
    owner, neighbour = np.divmod(pairs, size)
    edges, uses = owner.searchsorted(np.arange(size + 1)), np.bincount(chosen, minlength=_CHOICES)
    for own in np.unique(owner[clashes[chosen[owner], chosen[neighbour]]])[::-1].tolist():
        counts = clashes[chosen[neighbour[edges[own] : edges[own + 1]]]].sum(axis=0)
        if counts[chosen[own]] > counts.min():
            uses[chosen[own]] -= 1
            chosen[own] = np.lexsort((clashes @ uses, counts))[0]
            uses[chosen[own]] += 1
    return [_choices()[colour] for colour in chosen.tolist()]


def difference(one: QColor, other: QColor) -> float:
    return float(np.linalg.norm(_lab(one) - _lab(other)))


@cache
def _choices() -> list[QColor]:
    return [theme.product_colour(rank) for rank in range(_CHOICES)]


@cache
def _clashes() -> NDArray[np.bool_]:
    """Whether two colours are too alike."""
    points = np.array([_lab(colour) for colour in _choices()])
    return np.asarray(np.linalg.norm(points[:, None] - points, axis=2) < LEAST_DIFFERENCE)


def _lab(colour: QColor) -> Floats:
    linear = np.array([colour.redF(), colour.greenF(), colour.blueF()]) ** 2.2
    x, y, z = np.cbrt(_SRGB_TO_XYZ @ linear / _SRGB_TO_XYZ.sum(axis=1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])

"""A higher floor on the cost, where changing between families is dearer than within them.

Let each run of a product cost at least a, and each visit to its family e more. If the machine is away from the family
for a share w of the time, L hours at a stretch, then every member has a lot that lasts through each stretch. With H a
member's holding slope, that adds at least w g to the members' own best costs 2√(a H), where g is the least over L of
(e + Σ max(0, L √H − √a)²) / L. The machine is with one family at a time, which bounds the shares w. Setup hours are
priced as in the plain bound.
"""

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.line import Line

_PRICES = np.append(0, np.geomspace(1e-3, 10, 24))


def family_bound(line: Line, plain_bound: float) -> float:
    """Per hour. The stock of products that ship together follows their carrier, so those get only the plain bound."""
    names = [line.plan.products[row].family or "" for row in line.rows.tolist()]
    family = np.unique(names, return_inverse=True)[1]
    if not line.setups.depend_on_order or not family.any() or len(line.passengers):
        return plain_bound
    members = [np.flatnonzero(family == index) for index in range(family.max() + 1)]
    (own_hours, visit_hours), (own_cost, visit_cost) = (_split(table, members) for table in line.setup_tables())
    away, free, slope = 1 - np.bincount(family, line.share), max(1 - line.load, 0), line.holding_slope
    floors = [plain_bound]
    for price in (_PRICES * plain_bound / max(free, 1e-3)).tolist():
        own, visit = own_cost + price * own_hours, visit_cost + price * visit_hours
        extra = np.array([_cost_of_absence(own[rows], slope[rows], e) for rows, e in zip(members, visit, strict=True)])
        alone = 2 * np.sqrt(own * slope).sum() + line.standing_cost
        floors.append(float(alone + extra @ away - free * (extra.max() + price)))
    return max(floors)


def _split(table: Floats, members: list[Indices]) -> tuple[Floats, Floats]:
    """The least that each run takes, and the least that entering and leaving each family adds to that."""
    own = table.min(axis=0)
    by_source = np.array([table[rows].min(axis=0) for rows in members]) - own
    between = np.array([by_source[:, rows].min(axis=1) for rows in members]).T
    np.fill_diagonal(between, np.inf)
    entering = between.min(axis=0)
    return own, entering + (between - entering).min(axis=1)


def _cost_of_absence(own: Floats, slope: Floats, visit: float) -> float:
    """g. Between the members' own best cycles it has the form A / L + H L − C, so each piece has a plain least."""
    own, slope = own[slope > 0], slope[slope > 0]
    if not visit or not len(own):
        return 0.0
    ranked = np.argsort(own / slope)
    own, slope = own[ranked], slope[ranked]
    cycles, setups, slopes = np.sqrt(own / slope), visit + np.cumsum(own), np.cumsum(slope)
    hours = np.clip(np.sqrt(setups / slopes), cycles, np.append(cycles[1:], np.inf))
    hours = np.maximum(hours, 1e-100)
    return float((setups / hours + slopes * hours - 2 * np.cumsum(np.sqrt(own * slope))).min())

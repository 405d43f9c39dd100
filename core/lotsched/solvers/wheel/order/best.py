"""Chooses how to find the best order, and says whether it is proved."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.budget import Budget
from lotsched.solvers.wheel.line import Line
from lotsched.solvers.wheel.once import OnceWheels
from lotsched.solvers.wheel.order.exact import MOST_PRODUCTS, exact_orders
from lotsched.solvers.wheel.order.polish import polished
from lotsched.solvers.wheel.order.scores import AIM, BREACH, TIE, best_of, least_aim, scores_of
from lotsched.solvers.wheel.order.tour import cheap_round

_MOST_TO_TRY_ALL = 8
_MOST_CELLS = 400_000
_FIRSTS_TRIED = 20


class BestOrder(NamedTuple):
    """`bound` is a cost per hour, where cost is the aim and a bound is known."""

    order: Indices
    is_proved: bool
    bound: float | None = None


def best_order(line: Line, budget: Budget) -> BestOrder:
    """Of equally good orders, the listed one is kept. The line must not be overloaded."""
    listed = carriers_last(line, np.arange(line.size))
    if line.size <= _MOST_TO_TRY_ALL:
        found = BestOrder(_best_of_all(line, listed), True)
    elif line.setups.depend_on_order:
        found = _by_changeovers(line, listed, budget)
    else:
        found = _by_stock(line, listed)
    order = found.order if found.is_proved or budget.is_spent else polished(line, found.order, budget)
    return found._replace(order=best_of(line, np.array([listed, order])))


def carriers_last(line: Line, order: Indices) -> Indices:
    """Brings each product that follows its carrier forward, to just before it."""
    places = np.argsort(order).astype(np.float64)
    return np.argsort(np.where(places > places[line.carrier], places[line.carrier] - 0.5, places), kind="stable")


def _best_of_all(line: Line, listed: Indices) -> Indices:
    orders = listed[np.array(list(permutations(range(line.size))))]
    return best_of(line, np.array([best_of(line, part) for part in np.split(orders, line.size)]))


def _by_stock(line: Line, listed: Indices) -> BestOrder:
    """With no changeovers, only stock tells orders apart.

    Opening stock value is a weighted sum of start times, so after the first run, whose gap does not count, the most
    demand in money per hour of run and gap goes first (Smith, 1956).
    """
    waits_cost = bool(line.holding[line.passengers].any()) and line.settings.cycle != "shortest"
    if not line.value.any() and not line.holding[line.passengers].any():
        return BestOrder(listed, True)
    wheel = OnceWheels(line, np.arange(line.size)[None])
    hours, gaps = (times[0] for times in wheel.times(wheel.cycles))
    gaps = wheel.least_gaps[0] if line.settings.idle == "end" else gaps
    group_hours = np.bincount(line.carrier, hours + gaps, line.size)[line.carrier]
    group_value = np.bincount(line.carrier, line.value * line.demand, line.size)[line.carrier]
    dearest_last = np.where(line.carrier == np.arange(line.size), np.inf, line.holding * line.demand / (hours + gaps))
    order = np.lexsort((dearest_last, line.carrier, -group_value / group_hours))
    spans, drains = (hours + gaps)[order], (line.value * line.demand)[order]
    if_first = spans * np.cumsum(drains) - drains * np.cumsum(spans) - gaps[order] * drains.sum()
    firsts = np.append(0, np.argsort(if_first, kind="stable")[:_FIRSTS_TRIED])[:, None]
    places = np.arange(line.size)
    order = best_of(line, order[np.where(places == 0, firsts, places - (places <= firsts))])
    score = scores_of(line, order[None])[0]
    breach, aim = least_aim(line, wheel.gap_hours, wheel.setup_cost)
    # Where every setup fits in the gap that the peak-inventory rule gives, all orders have the same gaps and peak.
    ruled = hours * (line.value * line.rate / (float(line.value @ line.demand) or 1) - 1)
    has_own_gaps = not line.levels_peak or bool((ruled >= wheel.least_gaps[0] - TIE).all())
    is_uncapped = score[BREACH] <= breach[0] and score[AIM] <= aim[0] * (1 + TIE)
    is_proved = has_own_gaps and is_uncapped and not len(line.passengers)
    return BestOrder(order, is_proved, float(aim[0]) if waits_cost else None)


def _by_changeovers(line: Line, listed: Indices, budget: Budget) -> BestOrder:
    is_small = line.size <= MOST_PRODUCTS
    order = listed
    for table in () if budget.is_spent else _tables(line):
        tour = cheap_round(table, 5 * line.size if is_small else 60 * line.size, budget.part(0.4))
        order = best_of(line, np.vstack([order, _turns(line, tour)]))
        if not _is_held_up(line, tour) or budget.is_spent:
            break
    exact = exact_orders(line, order, budget) if is_small else None
    if exact is None:
        return BestOrder(order, False)
    known, order = order, best_of(line, np.vstack([order, exact.orders, _turns(line, exact.orders[0])]))
    scores = scores_of(line, np.array([known, order]))
    if line.value.any() and (scores[1, : AIM + 1] < scores[0, : AIM + 1] * (1 - TIE)).any():
        # Ties were weighed with the cycle of a worse order.
        exact = exact_orders(line, order, budget) or exact._replace(settles_ties=False)
        order = best_of(line, np.vstack([order, exact.orders]))
    if exact.floor is None:
        return BestOrder(order, False)
    meets_floor = bool((scores[1, : AIM + 1] <= exact.floor * (1 + TIE)).all())
    ties_settled = exact.settles_ties and not line.levels_peak and not len(line.passengers)
    bound = None if line.settings.cycle == "shortest" or exact.floor[BREACH] else float(exact.floor[AIM])
    return BestOrder(order, meets_floor and (ties_settled or not line.value.any()), bound)


def _tables(line: Line) -> Iterator[Floats]:
    """Changeover cost, with a rising price on hours for as long as they hold the cycle up."""
    hours, cost = line.setup_tables()
    hours, cost = hours / (hours.mean() or 1), cost / (cost.mean() or 1)
    prices = (1e6,) if line.settings.cycle == "shortest" or not cost.any() else (1e-6, 0.3, 1, 3, 1e6)
    return (cost + price * hours for price in prices)


def _is_held_up(line: Line, order: Indices) -> bool:
    wheel = OnceWheels(line, order[None])
    return bool(wheel.gap_hours[0] >= wheel.cycles[0] * (1 - line.load) * (1 - TIE))


def _turns(line: Line, tour: Indices) -> Indices:
    """The round from each of its products, and once with its carriers put last."""
    firsts = np.arange(0, line.size, 1 + line.size**2 // _MOST_CELLS)[:, None]
    return np.vstack([tour[(firsts + np.arange(line.size)) % line.size], carriers_last(line, tour)])

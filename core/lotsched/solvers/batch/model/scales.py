"""Typical sizes in a plan. The search takes its temperatures and penalties from them, so one tuning suits all plans."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.model.build import PlanRows
from lotsched.solvers.batch.model.records import TINY


@dataclass(frozen=True)
class ScaleParameters:
    cover_without_holding_cost: float = 0.25  # of the horizon: how long a lot is taken to last
    min_cover: float = 0.02
    shelf_life_share: float = 0.6  # is the most that a lot is taken to last
    holding_share: float = 0.1  # of the cost of holding a lot is at stake in a decision, where setups are free


PARAMETERS = ScaleParameters()


class Scales(NamedTuple):
    """By product: the hours of demand in an economic lot, the likely number of runs, and the fewest possible.

    For the plan: the hours of a typical run and of its setup, the cost of a typical decision about lots, which is 0 if
    setups and stock are free, and the cost of a typical run being late by its own length.
    """

    cover_hours: Floats
    runs: Floats
    fewest_runs: Floats
    run_hours: float
    setup_hours: float
    lot_cost: float
    late_cost: float


def by_product(rows: PlanRows, combine: np.ufunc, values: Floats, first: float) -> Floats:
    """Combines a value of each routing, starting from `first`."""
    combined = np.full(len(rows.products), first)
    combine.at(combined, rows.routings["product"], values)
    return combined


def scales_of(rows: PlanRows) -> Scales:
    products, routings, horizon = rows.products, rows.routings, rows.horizon
    setup_hours, setup_cost = (
        by_product(rows, np.add, rows.mean_setups[field], 0.0) / np.maximum(products["routings"], 1)
        for field in ("hours", "cost")
    )
    holding = products["holding_cost"] * rows.gross_demand / horizon
    unheld = np.full(len(products), (PARAMETERS.cover_without_holding_cost * horizon) ** 2)
    cover = np.sqrt(np.divide(2 * setup_cost, holding, out=unheld, where=holding > 0))
    cover = np.clip(cover, PARAMETERS.min_cover * horizon, horizon)
    cover = np.minimum(cover, np.maximum(PARAMETERS.shelf_life_share * products["max_wait_hours"], TINY))
    made = np.minimum(rows.net_demand, products["capacity"])
    fewest = made / by_product(rows, np.maximum, routings["max_lot"], TINY)
    most = np.ceil(made / by_product(rows, np.minimum, np.maximum(routings["min_run"], routings["min_lot"]), np.inf))
    runs = np.maximum(np.minimum(np.minimum(horizon / cover, most), _need_counts(rows)), fewest)
    weights = runs if runs.any() else np.ones(len(runs))
    lot = rows.gross_demand / np.maximum(runs, 1.0)
    run_hours = (
        float((made / by_product(rows, np.maximum, rows.mean_rates, TINY)).sum() / max(runs.sum(), 1.0)) or horizon
    )
    decisions = np.maximum(setup_cost, PARAMETERS.holding_share * products["holding_cost"] * lot * cover)
    late_weights = weights * (products["late_cost"] > 0)
    late_cost = np.average(products["late_cost"] * lot, weights=late_weights) if late_weights.any() else 0.0
    mean_setup_hours, lot_cost = (float(np.average(values, weights=weights)) for values in (setup_hours, decisions))
    return Scales(cover, runs, fewest, run_hours, mean_setup_hours, lot_cost, float(late_cost) * run_hours)


def _need_counts(rows: PlanRows) -> Floats:
    """How many orders and stock targets each product serves, directly or through its users."""
    products = rows.products
    counts = (rows.order_counts + (products["closing_stock"] > 0) + (products["safety_stock"] > 0)).tolist()
    limit = sum(counts)
    for user, component in zip(rows.input_users.tolist(), rows.inputs["component"].tolist(), strict=True):
        counts[component] = min(counts[component] + counts[user], limit)
    return np.array(counts, float)

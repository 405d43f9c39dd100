"""The schedule that a repair starts from, and how far another has moved away from it."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from operator import attrgetter
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from lotsched.plan import Run
from lotsched.solvers.batch.compiled.records import Rows, new_rows
from lotsched.solvers.batch.conversion import given_rows
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.model.records import UNPLANNED, Index, PlannedRun
from lotsched.solvers.batch.rules.stability import PARAMETERS as STABILITY
from lotsched.solvers.batch.rules.stability import likeness


@dataclass(frozen=True)
class BaselineParameters:
    near_days: float = 2.0  # working days, in which the floor has prepared for its runs
    fading_days: float = 0.15  # after those, the price falls by a factor e in so many
    slope: float = 0.4
    new_run_share: float = 0.3  # of the price of changing a run in the far future
    candidates: int = 3  # planned runs on each side of a run that it may stand for


PARAMETERS = BaselineParameters()
_FIELDS, _KEY_DECIMALS = ["routing", "quantity", "start"], 7
# By position among the given runs: a row of the baseline, and the likeness.
_Matches = dict[int, tuple[int, float]]


class _Pair(NamedTuple):
    share: float
    hours: float  # between the starts
    position: int
    row: int


def with_baseline(model: Model, runs: Iterable[Run], near_price: float, far_price: float) -> Model:
    """The model in which giving up one of these runs has a price, which falls from the next days to the far future."""
    given = given_rows(model, runs)
    given = given[~given["is_kept"]]
    baseline = new_rows(PlannedRun, len(given))
    for field in ("routing", "quantity", "start", "end"):
        baseline[field] = given[field]
    machines = model.routings["machine"][given["routing"]]
    by_machine = np.argsort(machines, kind="stable")
    follows = np.diff(machines[by_machine], prepend=-1) == 0
    baseline["before"][by_machine] = np.where(follows, np.roll(by_machine, 1), UNPLANNED)
    days = given["start"] / (model.plan.clock.hours_per_day if model.plan.clock else 24.0)
    nearness = np.exp(-np.maximum(days - PARAMETERS.near_days, 0.0) / PARAMETERS.fading_days)
    # The slope makes the later of two far runs a little cheaper to change.
    far = far_price * (1 + PARAMETERS.slope * (1 / 2 - given["start"].clip(0, model.horizon) / model.horizon))
    baseline["price"] = far + (near_price - far) * nearness
    return model.with_baseline(baseline, PARAMETERS.new_run_share * far_price)


def planned_rows(model: Model, given: Rows) -> Rows:
    """For each given run, the row of the baseline that it stands for."""
    rows = new_rows(Index, len(given))
    rows["index"] = UNPLANNED
    for position, (row, _) in _matches(model, given).items():
        rows["index"][position] = row
    return rows


def change_price(model: Model, runs: Iterable[Run]) -> float:
    """The price of all that differs between some runs and the baseline."""
    if not len(model.baseline):
        return 0.0
    given = given_rows(model, runs)
    matches, prices = _matches(model, given), model.baseline["price"].tolist()
    new_runs = np.count_nonzero(~given["is_kept"]) - len(matches)
    return max(0.0, float(sum(prices) - _earned(matches, prices) + new_runs * model.constants["new_run_price"][0]))


def _matches(model: Model, given: Rows) -> _Matches:
    """Most runs are as they were planned, and a look-up pairs those."""
    if not len(model.baseline):
        return {}
    unpaired = {_key(*run): row for row, run in enumerate(model.baseline[_FIELDS].tolist())}
    matches: _Matches = {}
    free, changed = np.flatnonzero(~given["is_kept"]), []
    for position, run in zip(free.tolist(), given[_FIELDS][free].tolist(), strict=True):
        if (row := unpaired.pop(_key(*run), None)) is None:
            changed.append(position)
        else:
            matches[position] = row, 1.0
    pairs = _likely_pairs(model, given, changed, sorted(unpaired.values()))
    by_likeness = sorted(pairs, key=lambda pair: (-pair.share, pair.hours))
    # Equal lots that have all shifted a little may each lie nearer to the next one's place, so those also pair in turn.
    least = 1.0 - STABILITY.small_shift_shares[1]
    in_turn = [pair for pair in pairs if pair.share >= least] + by_likeness
    prices = model.baseline["price"].tolist()
    return matches | max(map(_first_pairs, (by_likeness, in_turn)), key=lambda others: _earned(others, prices))


def _key(routing: int, quantity: float, start: float) -> tuple[int, float, float]:
    return routing, round(quantity, _KEY_DECIMALS), round(start, _KEY_DECIMALS)


def _likely_pairs(model: Model, given: Rows, positions: list[int], rows: list[int]) -> list[_Pair]:
    """Each of those given runs with the nearest of those planned ones of its product, in the order of time."""
    products, pairs = model.routings["product"].tolist(), []
    planned: dict[int, list[Any]] = defaultdict(list)
    for row, (routing, quantity, start) in zip(rows, model.baseline[_FIELDS][rows].tolist(), strict=True):
        planned[products[routing]].append(SimpleNamespace(row=row, routing=routing, quantity=quantity, start=start))
    for position, (routing, quantity, start) in zip(positions, given[_FIELDS][positions].tolist(), strict=True):
        own = planned[products[routing]]
        middle = bisect_left(own, start, key=attrgetter("start"))
        for old in own[max(0, middle - PARAMETERS.candidates) : middle + PARAMETERS.candidates]:
            pairs.append(_Pair(likeness(old, routing, quantity, start), abs(start - old.start), position, old.row))
    return pairs


def _first_pairs(pairs: list[_Pair]) -> _Matches:
    matches, taken = {}, set()
    for share, _, position, row in pairs:
        if position not in matches and row not in taken:
            matches[position] = row, share
            taken.add(row)
    return matches


def _earned(matches: _Matches, prices: list[float]) -> float:
    return sum(prices[row] * share for row, share in matches.values())

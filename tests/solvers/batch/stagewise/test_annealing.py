import math
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lotsched.solvers.batch.stagewise import kernels
from lotsched.solvers.batch.stagewise.annealing import Objectives
from lotsched.solvers.batch.stagewise.parameters import phase_1_cooling, phase_2_cooling
from lotsched.solvers.batch.stagewise.stage import IDLE, Item, Stage


@st.composite
def schedules(draw, least_slack):
    """A stage and a schedule that fits its horizon. Each unit is due about when its batch ends."""
    schedule = draw(st.lists(st.integers(IDLE, 2), min_size=2, max_size=12))
    items = [Item(name, *(draw(st.integers(0, most)) for most in (2, 50, 3)), []) for name in "ABC"]
    batches = list(Stage(items, 0).batches(schedule))
    periods = len(schedule) + sum(items[batch.item].setup_periods for batch in batches) + draw(st.integers(0, 3))
    for item, _, start, end in batches:
        items[item].deadlines.extend(min(end + draw(st.integers(least_slack, 4)), periods) for _ in range(start, end))
        items[item].deadlines.sort()
    return Stage(items, periods), schedule


def test_cooling_follows_the_table_of_the_paper():
    stage = Stage([Item("A", 1, 120, 2, [])] * 6, 60)
    assert phase_1_cooling(stage) == (10, 0.94, 116, 9840, 80)
    assert phase_2_cooling(stage).in_money(stage) == (100, 0.9, 70, 1125, 50)


def test_the_temperature_is_in_proportion_to_the_setup_costs():
    stage = Stage([Item("A", 1, 12, 2, [])], 60)
    assert phase_2_cooling(stage).in_money(stage).temperature == pytest.approx(10)


def test_a_schedule_that_overruns_the_horizon_is_infeasible():
    objectives = Objectives(Stage([Item("A", 1, 10, 1, [3])], 3))
    assert objectives.shortage([IDLE, 0]) == 0
    assert objectives.shortage([IDLE, IDLE, 0]) == objectives.cost([IDLE, IDLE, 0]) == math.inf


@given(schedules(least_slack=-3))
def test_the_objectives_agree_with_a_count_batch_by_batch(drawn):
    stage, schedule = drawn
    short, cost = [0] * len(stage.items), 0
    for index, before, start, end in stage.batches(schedule):
        item = stage.items[index]
        short[index] = max(short[index], sum(deadline < end for deadline in item.deadlines) - before)
        cost += item.setup_cost + item.holding_cost * sum(stage.periods - 1 - period for period in range(start, end))
    assert Objectives(stage).shortage(schedule) == sum(short)
    assert Objectives(stage).cost(schedule) == (math.inf if any(short) else cost)


@given(schedules(least_slack=0))
def test_the_quick_check_of_slack_rejects_no_exchange_that_is_on_time(drawn):
    stage, schedule = drawn
    objectives, before = Objectives(stage), np.array(schedule, np.int32)
    setups, slack = objectives.arrays[1], np.empty(len(schedule) + 2, np.int32)
    kernels.find_slack(before, *objectives.arrays, slack)

    def setup_periods(tried):
        return sum(stage.items[batch.item].setup_periods for batch in stage.batches(tried))

    for i, j in combinations(range(len(schedule)), 2):
        after = before.copy()
        after[[i, j]] = before[[j, i]]
        delay = kernels.setups_around(after, setups, i, j) - kernels.setups_around(before, setups, i, j)
        assert delay == setup_periods(after.tolist()) - setup_periods(schedule)
        assert delay <= slack[j + 2] or objectives.cost(after.tolist()) == math.inf


@given(schedules(least_slack=0), st.integers(0, 2**32 - 1))
def test_exchanges_for_cost_keep_every_unit_on_time_and_remember_the_best(drawn, seed):
    stage, start = drawn
    objectives, schedule, best = Objectives(stage), np.array(start, np.int32), np.array(start, np.int32)
    limits = (300, 40, 10)
    counts = kernels.exchange(schedule, best, *objectives.arrays, objectives.costs, True, len(start), 20, limits, seed)
    assert min(limit - count for limit, count in zip(limits, counts, strict=True)) == 0
    assert sorted(schedule) == sorted(best) == sorted(start)
    assert objectives.cost(best.tolist()) <= objectives.cost(start)
    assert objectives.cost(best.tolist()) <= objectives.cost(schedule.tolist()) < math.inf

"""The best order of a wheel that makes each product once."""

from itertools import permutations
from random import Random

import numpy as np
import pytest
from pytest import approx

from lotsched import PlanError, make_plan, solve
from lotsched.solvers.wheel.line import lines_of
from lotsched.solvers.wheel.order import best
from lotsched.solvers.wheel.order.scores import best_row, scores_of
from tests.solvers.wheel.plans import plain_products, plan_of, random_changeovers, random_draft, random_transport
from tests.support import case


def test_sixteen_colours_get_the_proved_shortest_cycle():
    result = solve(case("best-colour-sequence"))
    assert (result.status, result.cycle_hours) == ("optimal", approx(36.7943, abs=1e-4))


def test_the_order_lowers_the_peak_where_setups_break_the_rule():
    assert solve(case("best-peak-sequence")).peak_stock_value == approx(17168.421)


@pytest.mark.parametrize("seed", range(8))
def test_no_listed_order_ranks_above_the_best(seed):
    random = Random(seed)
    products = plain_products(random, 4, 0.7)
    random_transport(random, products)
    changeovers = random_changeovers(random, products) if seed % 2 else []
    products = [{"name": f"P{row}", **product} for row, product in enumerate(products)]
    settings = {"cycle": ("shortest", "lowest_cost")[seed // 2 % 2], "idle": ("even", "lowest_peak")[seed // 4]}

    def rank(rows, **more):
        try:
            result = solve(plan_of(rows, changeovers=changeovers, **settings, **more))
        except PlanError:
            return (np.inf,)
        aim = result.cycle_hours if settings["cycle"] == "shortest" else result.cost / result.cycle_hours
        figures = (aim, result.peak_stock_value * (seed // 4), result.account.stock_value.after[0])
        return tuple(round(figure, 5) for figure in figures)

    assert rank(products, sequence="best") == min(map(rank, permutations(products)))


@pytest.mark.parametrize("seed", range(24))
def test_the_methods_for_many_products_agree_with_trying_every_order(seed, monkeypatch):
    random = Random(seed)
    products = plain_products(random, 7, random.choice((0.5, 0.93)))
    if seed % 5 == 0:
        random_transport(random, products)
    plan = plan_of(
        products,
        changeovers=random_changeovers(random, products) if seed % 4 else [],
        sequence="best",
        cycle=random.choice(("shortest", "lowest_cost", 170)),
        idle=random.choice(("even", "end", "lowest_peak")),
    )
    monkeypatch.setattr(best, "_MOST_TO_TRY_ALL", 3)
    (line,), result = lines_of(plan), solve(plan, max_moves=250)
    scores = scores_of(line, np.array(list(permutations(range(7)))))
    found = scores_of(line, np.array([[int(run.product[1:]) for run in result.runs]]))
    assert found[0, :4] == approx(scores[best_row(scores), :4])


def test_a_hidden_round_is_found_among_sixty_products():
    random, size = Random(1), 60
    hidden = random.sample(range(size), size)
    hours = {(a, b): random.uniform(0.3, 3) for a in range(size) for b in range(size) if a != b}
    hours |= {(hidden[place - 1], hidden[place]): random.uniform(0.28, 0.32) for place in range(size)}
    changeovers = [{"from": f"P{a}", "to": f"P{b}", "hours": value} for (a, b), value in hours.items()]
    result = solve(plan_of([{"demand_rate": 1}] * size, changeovers=changeovers, sequence="best"), max_moves=400)
    assert result.cycle_hours * 0.4 == approx(sum(hours[hidden[place - 1], hidden[place]] for place in range(size)))


def test_the_listed_order_stays_where_no_other_is_better():
    result = solve(plan_of([{"demand_rate": 1 + row, "setup_hours": 1} for row in range(12)], sequence="best"))
    assert [run.product for run in result.runs] == [f"P{row}" for row in range(12)]
    assert result.status == "optimal"


@pytest.mark.parametrize("seed", range(15))
def test_carriers_come_last_however_the_rows_are_listed(seed):
    draft = random_draft(seed, limits=False, sequence="best")
    draft["products"].reverse()
    result = solve(make_plan(draft), max_moves=40)
    order = [run.product for run in result.runs]
    assert result.keeps_rules
    assert all(order.index(p["name"]) <= order.index(p.get("ships_with", p["name"])) for p in draft["products"])

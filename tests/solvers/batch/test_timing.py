import math
from threading import Event

import pytest

from lotsched import make_plan
from lotsched.solvers.batch.conversion import given_rows
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.search.annealer import Annealer
from lotsched.solvers.batch.search.approach import Approach, Goal, Timing
from lotsched.solvers.batch.search.budget import Budget
from lotsched.solvers.job import Job
from tests.benchmarks.large_plans import many_products
from tests.solvers.batch.moves.workbench import in_turn
from tests.solvers.batch.plans import line_draft


def slacks_of(draft, runs):
    """By product, as they are worked out before the first move."""
    model = Model(make_plan(draft))
    annealer = Annealer(model, Approach(Goal.COST, Timing.FORWARD), given_rows(model, runs))
    first = int(model.constants["first_run"][0])
    names = [model.names[p] for p in annealer.memory["runs"]["product"][first : first + len(runs)]]
    annealer.anneal(Budget(Job(model.plan, math.inf, max_moves=1), Event(), 1, math.inf))
    return dict(
        zip(names, annealer.memory["slacks"][first:][["latest_end", "price", "waiting_price"]].tolist(), strict=False)
    )


def test_slack_comes_from_the_tightest_order_behind_a_run():
    products = {name: {"late_cost": cost, "transport": "lot"} for name, cost in (("A", 1), ("B", 2), ("C", 3))}
    draft = line_draft([("A", 50, 10), ("B", 40, 10), ("C", 9, 10)], products=products)
    slacks = slacks_of(draft, in_turn(("A", 10), ("C", 10), ("B", 10)))
    assert slacks == {"A": (7, 30, 0), "C": (9, 30, 0), "B": (40, 20, 0)}


def test_a_supplier_on_another_machine_has_no_slack_while_its_user_is_late():
    draft = line_draft([("A", 3, 10)], products={"A": {"late_cost": 1, "transport": "lot"}, "B": {"transport": "lot"}})
    draft["components"] = [{"product": "A", "component": "B", "quantity": 1, "lead_hours": 2}]
    draft["machines"].append({"name": "Mixer"})
    draft["routings"][1]["machine"] = "Mixer"
    user = in_turn(("A", 10))[0]._replace(setup_start=3, start=4, end=5)
    assert slacks_of(draft, [*in_turn(("B", 10), machine="Mixer"), user]) == {"B": (2, 10, 10), "A": (5, 10, 10)}


@pytest.mark.parametrize("timing", [Timing.BACKWARD, Timing.BOTH])
def test_loading_a_full_machine_times_each_run_only_a_few_times(timing):
    model = Model(make_plan(many_products(400, machines=1)))
    annealer = Annealer(model, Approach(Goal.COST, timing), given_rows(model), cover_share=1.0)
    assert annealer.is_loaded and annealer.memory["runs"]["visits"].max() <= 2


def test_work_that_is_received_at_the_start_is_ready_then_whatever_the_transport_time():
    draft = line_draft([("A", 5, 10)], products={"A": {}, "B": {"transport_hours": 3, "transport": "lot"}})
    draft |= {"format": 2, "receipts": [{"product": "B", "due": 0, "quantity": 10}]}
    model = Model(make_plan(draft | {"components": [{"product": "A", "component": "B", "quantity": 1}]}))
    annealer = Annealer(model, Approach(Goal.COST, Timing.FORWARD), given_rows(model, in_turn(("A", 10))))
    assert annealer.best_rows()["start"].tolist() == [1]

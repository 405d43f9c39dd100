import math
from concurrent.futures import ThreadPoolExecutor
from threading import Event

from lotsched import Schedule, make_plan
from lotsched.solvers.batch.conversion import given_rows, runs_of
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.search.annealer import Annealer
from lotsched.solvers.batch.search.approach import Approach, Goal, Timing
from lotsched.solvers.batch.search.budget import Budget
from lotsched.solvers.batch.search.rounds import LOT_FOR_LOT, Rounds
from lotsched.solvers.batch.search.unmet import add_unmet_in_turn
from lotsched.solvers.job import Job
from tests.solvers.batch.plans import line_draft


def filling_plant():
    """A, B and C are filled from one bulk, whose tank holds enough for only one of their orders."""
    products = {name: {"late_cost": 1} for name in "ABC"} | {"Bulk": {"store": "Tank"}}
    components = [{"product": name, "component": "Bulk", "quantity": 1} for name in "ABC"]
    orders, stores = [(name, 90, 50) for name in "ABC"], [{"name": "Tank", "capacity": 50}]
    return make_plan(line_draft(orders, products=products, components=components, stores=stores) | {"format": 2})


def test_new_lots_can_be_kept_to_one_product_and_its_components():
    model = Model(filling_plant())
    approach = Approach(Goal.COST, Timing.BACKWARD)
    annealer = Annealer(model, approach, given_rows(model), 1, LOT_FOR_LOT, model.position["B"])
    assert [(run.product, run.quantity) for run in runs_of(model, annealer.best_rows())] == [("Bulk", 50), ("B", 50)]


def test_each_short_product_gets_its_turn_and_the_tank_holds():
    plan = filling_plant()
    budget = Budget(Job(plan, math.inf, max_moves=1), Event(), 30_000, math.inf)
    with ThreadPoolExecutor(1) as pool:
        rounds = Rounds(Model(plan), 1, budget, 1, pool)
        rounds.adopt(Schedule(()))
        assert rounds.best.unmet_products == set("ABC")
        add_unmet_in_turn(rounds, budget)
    assert rounds.best.is_on_time

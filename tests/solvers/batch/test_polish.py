import pytest

from lotsched import Run, make_plan
from lotsched.solvers.batch.candidates import audited
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.polish import polished
from tests.solvers.batch.plans import line_draft


def polish(draft, *runs):
    """Runs are (product, start, quantity). Pinned ones have a fourth item."""
    runs = [Run("Line", name, at - 1, at, at + size / 10, size, 1.0, bool(pin)) for name, at, size, *pin in runs]
    model = Model(make_plan(draft | {"schedule": {"runs": [run.to_dict() for run in runs if run.pinned]}}))
    found = audited(model, [run for run in runs if not run.pinned])
    assert found.account.keeps_rules
    better = polished(model, found, lambda: False, 100_000)
    return [(run.product, pytest.approx(run.start), run.quantity) for run in better.schedule.runs]


def test_surplus_and_waiting_are_taken_out():
    draft = line_draft([("A", 30, 40), ("A", 80, 25)])
    assert polish(draft, ("A", 5, 57), ("A", 50, 30)) == [("A", 26, 40), ("A", 77.5, 25)]


def test_pins_and_downtime_stay_in_the_way():
    draft = line_draft([("A", 30, 40), ("B", 80, 20)], downtime=[{"machine": "Line", "start": 20, "end": 27}])
    assert polish(draft, ("A", 5, 40), ("B", 50, 20, "pinned")) == [("A", 16, 40), ("B", 50, 20)]


def test_a_component_follows_its_product():
    components = [{"product": "A", "component": "B", "quantity": 0.5, "lead_hours": 2}]
    draft = line_draft([("A", 50, 40)], products={"A": {}, "B": {}}, components=components)
    assert polish(draft, ("B", 3, 35), ("A", 20, 60)) == [("B", 42, 20), ("A", 46, 40)]


@pytest.mark.parametrize("settings", [{}, {"stock_count_hours": 10}])
def test_scarce_hours_go_to_the_dearer_shortage(settings):
    products = {name: {"late_cost": cost, "transport": "continuous"} for name, cost in (("A", 5), ("B", 1))}
    draft = line_draft([("A", 10, 60), ("B", 10, 60)], products=products, settings=settings)
    draft["downtime"] = [{"machine": "Line", "start": 9.97, "end": 100}]
    assert [run[::2] for run in polish(draft, ("A", 1, 20), ("B", 4, 50))] == [("A", 60), ("B", 19.7)]

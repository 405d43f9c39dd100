"""Products that are counted in pieces get whole lots."""

import pytest

from lotsched import make_plan, solve
from lotsched.plan import PlanError
from lotsched.schedule.editing import Editor


def caps(unit, **routing):
    return make_plan(
        {
            "format": 2,
            "kind": "batch",
            "settings": {"horizon_hours": 40},
            "machines": [{"name": "Press"}],
            "products": [{"name": "Cap", "unit": unit, "holding_cost": 1}],
            "routings": [{"product": "Cap", "machine": "Press", "rate": 7, "setup_cost": 5, **routing}],
            "orders": [{"product": "Cap", "due": due, "quantity": 30.25} for due in (10, 20, 30)],
        }
    )


@pytest.mark.parametrize(("unit", "made"), [("pcs", 91), ("kg", 90.75), (None, 90.75)])
def test_only_pieces_are_rounded_up_to_whole_lots(unit, made):
    result = solve(caps(unit), max_moves=5000, threads=1)
    assert result.keeps_rules and sum(run.quantity for run in result.runs) == pytest.approx(made)
    assert all(run.quantity % 1 == 0 for run in result.runs) == (unit == "pcs")


def test_hand_edits_keep_pieces_whole():
    result = solve(caps("pcs"), max_moves=5000, threads=1)
    editor, run = Editor(result.plan, result.schedule), result.runs[0]
    assert editor.with_quantity(run, 19.75).quantity == 20
    assert editor.resized(run, end=run.start + 1.5).quantity in (10, 11)
    assert all(part.quantity % 1 == 0 for part in editor.split(0, run.start + 0.3).runs)


def test_lot_limits_with_no_whole_lot_between_them_are_refused():
    with pytest.raises(PlanError, match=r"no whole lot lies between 10\.2 and 10\.8"):
        caps("pcs", min_lot=10.2, max_lot=10.8)

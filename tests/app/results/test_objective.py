"""How the window shows orders past the horizon, and a cost that an earlier release saved."""

from lotsched import Place
from tests.schedule.editing.plans import bakery_draft


def test_an_order_past_the_horizon_is_not_counted_and_the_others_lead_to_their_own_rows(open_plan):
    draft = bakery_draft()
    draft["orders"].insert(0, {"product": "Rolls", "due": 200, "quantity": 10})
    desk, places = open_plan(draft), []
    assert desk.figures["On time"] == ("All 3 orders on time", "none late")
    desk.document.place_requested.connect(places.append)
    desk.table("orders").selectRow(0)
    desk.page("orders").edit_button.click()
    assert places == [Place("orders", 1, "due")]


def test_hand_edits_are_compared_with_the_audited_cost_and_not_the_saved_one(open_plan):
    desk = open_plan(bakery_draft(schedule=bakery_draft()["schedule"] | {"solver_cost": 1}))
    desk.panel.edits.change(4, lambda editor, run: editor.moved(run, run.machine, run.start + 1))
    assert desk.figures["Your changes"][0] == "Your changes − 3.60"

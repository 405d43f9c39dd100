from dataclasses import replace

from lotsched import solve
from lotsched.plan import Schedule
from lotsched.schedule import Proposal, audit, judge
from lotsched_app.results.figures import key_figures
from tests.schedule.editing.plans import BAKERY_RUNS, bakery
from tests.support import case


def figures_of(result, **state):
    return {figure.label: (figure.value, figure.note) for figure in key_figures(result, **state)}


def test_a_batch_plan_gives_cost_on_time_share_load_and_setups():
    assert figures_of(audit(bakery(display={"currency": "€"}))) == {
        "Cost": ("426 €", "keeps every rule"),
        "On time": ("100 %", "3 orders"),
        "Load": ("13.3 %", "busiest 22.4 %"),
        "Setups": ("5", "7 h in all"),
    }


def test_the_cost_says_how_good_it_is():
    for bound, hours, note in (
        (426, 7, "proved best"),
        (426, None, "no schedule costs less"),
        (400, 7, "at most 6.5 % above the best possible"),
    ):
        proposal = Proposal(Schedule(BAKERY_RUNS), bound, setup_hours_bound=hours)
        assert figures_of(judge(bakery(), proposal))["Cost"][1] == note


def test_a_late_schedule_is_no_verdict_while_the_search_goes_on():
    late = audit(bakery(), Schedule(BAKERY_RUNS[:4]))
    assert figures_of(late, solving=True)["Cost"][1] == "not yet on time, still searching"


def test_a_repeating_wheel_gives_its_cost_per_day_and_its_saving():
    result = solve(case("wheel-week", horizon_hours=None, cycle=120))
    details = replace(result.details, cost_per_hour=3, once_cost_per_hour=4)
    figures = figures_of(replace(result, details=details))
    assert "Cost per day" in figures
    assert (figures["Cycle"], figures["Saving"]) == (("120 h", "5 days"), ("25 %", "over once a cycle"))

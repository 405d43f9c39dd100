import pytest

from lotsched import audit, load, make_plan, save
from lotsched.studies.scenarios import differences, free_name, result_of, scenario_of
from tests.plans import bakery, bakery_schedule


def test_a_scenario_comes_back_from_the_file_with_its_schedule(tmp_path):
    result = audit(make_plan(bakery()), bakery_schedule())
    draft = bakery(scenarios=[scenario_of("Base", bakery(scenarios=[]), result)])
    save(make_plan(draft), tmp_path / "plan.lotsched")
    [scenario] = load(tmp_path / "plan.lotsched").scenarios
    assert "scenarios" not in scenario["plan"]
    assert result_of(scenario).runs == result.runs
    assert result_of(scenario).cost == pytest.approx(result.cost)


def test_a_scenario_has_no_result_if_it_is_unsolved_outdated_or_half_typed():
    outdated = bakery(schedule={"out_of_date": True, **bakery_schedule().to_dict()})
    for draft in (bakery(), outdated, bakery(orders=[{}], schedule=bakery_schedule().to_dict())):
        assert result_of(scenario_of("Some", draft, None)) is None


def test_names_are_kept_apart():
    assert free_name("Base", [{"name": "Base"}, {"name": "Base (2)"}]) == "Base (3)"
    assert free_name("Rush", [{"name": "Base"}]) == "Rush"


def test_differences_are_told_in_the_words_of_the_tables():
    other = bakery(settings={"horizon_hours": 48}, downtime=[{"machine": "Oven", "start": 1, "end": 2}])
    other["routings"][1]["rate"] = 12
    other["products"][0]["opening_stock"] = 0
    assert differences(bakery(), other) == [
        "Plan for: 48 instead of 40",
        "Routings, Rate differs in row 2",
        "Downtime: 1 row more",
    ]

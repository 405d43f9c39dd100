import pytest

from lotsched.plan import Place, Run
from tests.schedule.plant import audited, errors, rule


def on(machine, setup_start, start, end):
    return Run(machine, "A" if machine == "East" else "B", setup_start, start, end, 10 * (end - start))


def test_one_operator_runs_one_machine_at_a_time():
    result = audited(rule("operator"), on("East", 0, 0, 10), on("West", 10, 10, 20))
    assert (result.keeps_rules, result.cost) == (True, pytest.approx(125))
    clash = audited(rule("operator"), on("East", 3, 3, 13), on("West", 10, 10, 20))
    assert errors(clash) == [
        "Operator is short by 1 from hour 10 to hour 13: A on East and B on West need 2, and the capacity is 1. "
        "Move a run, or raise the capacity."
    ]
    assert (clash.findings[0].place, clash.account.rank.violations) == (Place("resources", 0, "capacity"), 1)
    assert clash.account.resources["Operator"].used.at([1, 5, 11, 15]).tolist() == [0, 1, 2, 1]


@pytest.mark.parametrize(("during", "keeps_rules"), [("run", True), ("mounted", False)])
def test_a_pause_frees_an_operator_but_not_a_mould(during, keeps_rules):
    draft = rule(
        "operator",
        downtime=[{"machine": "East", "start": 5, "end": 15, "pauses": True}],
        resource_needs=[{"resource": "Operator", "during": during}],
    )
    assert audited(draft, Run("East", "A", 0, 0, 20, 100), on("West", 5, 5, 15)).keeps_rules == keeps_rules


def test_a_crew_is_held_for_the_hours_of_the_setup_and_the_run_may_wait():
    result = audited(rule("setup-crew"), on("East", 0, 20, 30), on("West", 4, 20, 30))
    assert (result.keeps_rules, result.cost) == (True, pytest.approx(115))
    assert result.account.resources["Setter"].capacity.at([7, 8]).tolist() == [1, 0]
    late = audited(rule("setup-crew"), on("East", 0, 20, 30), on("West", 5, 20, 30))
    assert errors(late)[0].startswith("Setter is short by 1 from hour 8 to hour 9: B on West needs 1")


def test_a_mould_is_held_from_the_start_of_the_setup():
    result = audited(rule("mould"), on("East", 6, 8, 18), on("West", 18, 20, 30))
    assert (result.keeps_rules, result.cost) == (True, pytest.approx(127))
    assert "from hour 18 to hour 19" in errors(audited(rule("mould"), on("East", 7, 9, 19), on("West", 18, 20, 30)))[0]


@pytest.mark.parametrize("keeps_setup", [True, False])
def test_a_mould_stays_mounted_between_runs_that_share_a_setup(keeps_setup):
    draft = rule("mould", machines=[{"name": "East", "keeps_setup": keeps_setup}, {"name": "West"}])
    result = audited(draft, on("East", 0, 2, 7), on("West", 8, 10, 20), on("East", 23, 25, 30))
    assert [excess[:2] for excess in result.account.resources["Mould"].overuses] == [(8, 20)] * keeps_setup


def test_every_need_that_fits_a_run_applies():
    needs = [{"resource": "Operator"}, {"resource": "Operator", "machine": "West", "quantity": 2}]
    draft = rule("operator", resources=[{"name": "Operator", "capacity": 3}], resource_needs=needs)
    result = audited(draft, on("East", 0, 0, 10), on("West", 10, 10, 20))
    assert result.account.resources["Operator"].used.at([5, 15]).tolist() == [1, 3]


def test_every_overuse_is_ranked_though_not_all_are_listed():
    runs = [on(machine, k / 2, k / 2, k / 2 + 0.4) for k in range(25) for machine in ("East", "West")]
    result = audited(rule("operator"), *runs)
    assert (result.account.rank.violations, len(errors(result))) == (25, 20)
    assert errors(result)[-1].endswith("This rule is broken 5 more times.")

import copy
from pathlib import Path

import pytest

from lotsched import Place, PlanError, load, make_plan
from lotsched.plan import Shop, migrated, read_draft, write_draft
from lotsched.plan.advice import cost_warnings
from tests.plans import WEEKDAYS, bakery, workshop, workshop_in_shifts

FORMATS = Path(__file__).parent.parent / "formats"
TIME_ONLY = [{"from": "Bread", "to": "Rolls", "hours": 3}]


@pytest.mark.parametrize(("version", "cost"), [(1, 0), (2, 30)])
def test_an_empty_changeover_cost_keeps_the_meaning_of_its_format(version, cost):
    plan = make_plan(bakery(format=version, changeovers=TIME_ONLY))
    saved = plan.to_dict()
    assert saved["format"] == 2
    assert (
        Shop(plan).setup("Oven", "Bread", "Rolls")
        == Shop(make_plan(saved)).setup("Oven", "Bread", "Rolls")
        == (3, cost)
    )


def test_a_half_typed_draft_and_its_scenarios_are_migrated(tmp_path):
    typed = [{"from": "Bread", "hours": "soon", "cost": " "}, {"to": "Rolls", "cost": 5}, {}]
    scenarios = [{"name": str(version), "plan": bakery(format=version, changeovers=TIME_ONLY)} for version in (1, 2)]
    draft = bakery(changeovers=typed, scenarios=scenarios)
    write_draft(draft, tmp_path / "old.lotsched")
    new = read_draft(tmp_path / "old.lotsched")
    assert new["changeovers"] == [
        {"from": "Bread", "hours": "soon", "cost": 0},
        {"to": "Rolls", "cost": 5, "hours": 0},
        {},
    ]
    inner = [scenario["plan"] for scenario in new["scenarios"]]
    assert [(plan["format"], plan["changeovers"][0].get("cost")) for plan in inner] == [(2, 0), (2, None)]
    before = copy.deepcopy(draft)
    assert migrated(draft) == new == migrated(new)
    assert draft == before


@pytest.mark.parametrize(
    ("sections", "place"),
    [
        ({"stores": [{"name": "Tank", "capacity": 1}]}, Place("stores")),
        ({"settings": {"horizon_hours": 40, "unmet_hours": 0}}, Place("settings", None, "unmet_hours")),
        ({"downtime": [{"machine": "Oven", "end": 1, "pauses": True}]}, Place("downtime", 0, "pauses")),
        (
            {"calendar": WEEKDAYS | {"extra_shifts": [{"date": "2027-03-06", "start": "6:00", "end": "9:00"}]}},
            Place("extra_shifts"),
        ),
    ],
)
def test_a_format_1_plan_with_a_newer_field_is_refused(sections, place):
    with pytest.raises(PlanError, match='Set "format" to 2') as raised:
        make_plan(bakery(**sections))
    assert [finding.place for finding in raised.value.findings] == [place]
    make_plan(bakery(**sections, format=2))


@pytest.mark.parametrize(
    ("kind", "digest"),
    [
        ("batch", "10ffda939ed03a696f8c4b88b2e9d77b"),
        ("parallel", "73be04550689374e6d39943c82ea536a"),
        ("wheel", "0ccdc888bf26566b6d380fd03a37e4b5"),
    ],
)
def test_a_migrated_plan_keeps_the_digest_that_format_1_gave_it(kind, digest):
    """So a bound or a proof that was saved with it still counts."""
    plan = load(FORMATS / f"1-{kind}.lotsched")
    assert plan.fingerprint == make_plan(plan.to_dict()).fingerprint == digest


@pytest.mark.parametrize(
    ("path", "value", "counts"),
    [
        (("changeovers", 0, "cost"), 0, True),
        (("products", 0, "holding_cost"), 0, True),
        (("products", 0, "space"), 1, True),
        (("routings", 1, "can_pause"), True, True),
        (("resource_needs", 0, "during"), "setup", True),
        (("receipts", 1, "step"), 20, True),
        (("calendar", "shift_patterns", 0, "end"), "19:00", True),
        (("calendar", "extra_shifts", 0, "machines"), ["Lathe"], True),
        (("calendar", "resource_shifts", 0, "capacity"), 0, True),
        (("calendar", "start"), "2027-03-02T06:00", True),
        (("products", 0, "description"), "Axle", False),
        (("orders", 0, "customer"), "Dale", False),
        (("receipts", 0, "reference"), "PO-2", False),
    ],
)
def test_the_digest_follows_the_rules_and_not_the_labels(path, value, counts):
    draft = holder = workshop_in_shifts()
    before = make_plan(draft).fingerprint
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    assert (make_plan(draft).fingerprint != before) == counts


def test_zeros_that_cancel_every_setup_cost_get_a_warning():
    [warning] = cost_warnings(make_plan(bakery(changeovers=TIME_ONLY)))
    assert (warning.severity, warning.place) == ("warning", Place("changeovers", 0, "cost"))
    assert not list(cost_warnings(make_plan(bakery(format=2, changeovers=TIME_ONLY))))


def test_a_yearly_percentage_that_does_little_or_nothing_gets_a_warning():
    def said(draft, percent):
        plan = make_plan(draft | {"settings": {"horizon_hours": 40, "yearly_holding_percent": percent}})
        return " ".join(warning.message for warning in cost_warnings(plan))

    assert not said(workshop(), 20)
    assert "enter 20" in said(workshop(), 0.2)
    assert "no effect" in said(bakery(format=2), 20)

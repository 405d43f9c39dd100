"""The examples that show a plant's rules tell the story that their descriptions do."""

from pathlib import Path

import pytest

from lotsched import load, solve
from lotsched.schedule import late_causes

EXAMPLES = Path(__file__).parents[3] / "resources" / "examples"


@pytest.mark.parametrize(
    ("name", "causes"),
    [
        ("yoghurt-dairy", [("receipt", "Strawberries")]),
        ("moulds-and-setters", []),
        ("machine-shop", [("lead_time", "Grinder")]),
    ],
)
def test_an_example_keeps_the_rules_and_is_late_only_where_it_must_be(name, causes):
    result = solve(load(EXAMPLES / f"{name}.lotsched"), max_moves=400_000, threads=1)
    assert result.keeps_rules and result.account.purchases
    assert [(cause.kind, cause.thing) for cause in late_causes(result).values()] == causes

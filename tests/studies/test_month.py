import pytest

from lotsched import solve
from tests.month import Month, cosmetics, stated_balance


def test_a_month_of_rolling_and_repairing_keeps_the_rules_the_books_and_the_run_numbers():
    month = Month(solve(cosmetics(), max_moves=100_000, threads=1), seed=1)
    products, over = {run.number: run.product for run in month.result.runs}, set()
    for day, morning in enumerate(month.mornings(max_moves=30_000, threads=1), 1):
        assert morning.result.keeps_rules, (day, morning.result.findings[0])
        stated = stated_balance(morning.plan)
        for item in {*stated, *month.balance}:
            assert stated[item] == pytest.approx(month.balance[item], abs=1e-3), (day, item)
        numbers = {run.number for run in morning.result.runs}
        assert len(numbers) == len(morning.result.runs) and not numbers & over, day
        assert all(products.setdefault(run.number, run.product) == run.product for run in morning.result.runs), day
        over = products.keys() - numbers
    assert day == 20
    assert all(month.events[event] for event in ("short", "behind", "under way", "cancelled", "rush"))

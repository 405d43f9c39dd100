"""A planner with no manual enters a dairy into an empty plan, and solves it."""

from tests.app.driver import click_tab, solve_until_on_time, tab_titles
from tests.app.window.dairy import enter_dairy


def test_a_dairy_is_entered_from_nothing_and_solved(window):
    enter_dairy(window)
    document, results = window.document, window.view.results
    assert document.problems == ()
    assert document.draft["settings"] == {"horizon_hours": 80, "setup_cost_per_hour": 60, "yearly_holding_percent": 25}
    assert [row.get("max_wait_hours") for row in document.draft["products"]] == [72, 72, 24, 24, None]
    assert [row.get("shift_pattern") for row in document.draft["machines"]] == ["Early shift"] * 2 + [None] * 2
    calendar = document.draft["calendar"]
    assert calendar["extra_shifts"] == [
        {"date": "2027-03-06", "start": "06:00", "end": "14:00", "machines": ["Filler 2"]}
    ]
    assert [(row["resource"], row["start"], row["capacity"]) for row in calendar["resource_shifts"]] == [
        ("Operators", "14:00", 2)
    ]

    solve_until_on_time(window)
    assert results.charts.capacity.lanes == ["Operators", "Tank 1", "Tank 2"]
    # The orders take 57,000 cups, of which 30,000 are in stock and 10,000 are on their way.
    assert round(sum(purchase.quantity for purchase in document.result.purchases)) == 17_000
    click_tab(window.view.workspaces.bar, "Stock")
    [to_buy] = [title for title in tab_titles(window.stock.tabs.tabBar()) if title.startswith("To buy")]
    click_tab(window.stock.tabs.tabBar(), to_buy)
    assert window.stock.purchases.table.cells.index(0, 1).data() == "Cups"

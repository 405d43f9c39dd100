from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from pytest import approx

from lotsched.plan import Place
from lotsched.solvers.job import Progress
from lotsched_app.look import theme
from lotsched_app.model.blank import blank_draft
from tests.app.results.desk import LEFT
from tests.schedule.editing.plans import DAY_SHIFT, bakery_draft
from tests.support import case_draft


def click_finding(desk, words):
    entries = desk.tabs.findings.list
    desk.page("findings")
    desk.settle()
    item = entries.findItems(words, Qt.MatchFlag.MatchContains)[0]
    QTest.mouseClick(entries.viewport(), LEFT, pos=entries.visualItemRect(item).center())


def test_one_panel_shows_each_kind_in_turn_with_its_own_tabs_in_both_themes(open_plan):
    desk = open_plan(bakery_draft())
    for draft, titles in (
        (case_draft("wheel-bomberger-common-cycle"), "Runs Findings Cycle Load Costs"),
        (case_draft("parallel-juice-four-orders"), "Runs Findings Resource Load Machines Costs"),
        (bakery_draft(calendar=DAY_SHIFT), "Runs Findings Load Machines Costs"),
        (case_draft("wheel-tyres-backward"), "Runs Findings Load Costs"),
    ):
        desk.selection.select_runs([0])
        desk.document.load(draft)
        if not desk.document.schedule:
            desk.solve()
        assert [title.split()[0] for title in desk.tab_titles] == titles.split()
        assert desk.panel.charts.ring.isVisible() == ("Cycle" in titles)
        for index in filter(desk.tabs.isTabVisible, range(desk.tabs.count())):
            desk.tabs.setCurrentIndex(index)
            theme.use(theme.DARK if index % 2 else theme.LIGHT)
            assert desk.panel.grab().toImage().pixelColor(2, 2) == theme.colours().paper


def test_selecting_a_run_shows_what_feeds_it_and_the_orders_that_it_serves(open_plan):
    desk = open_plan(bakery_draft())
    desk.click("Oven A", 52)
    assert desk.gantt.emphasis.note == "Run 5 · 40 of Bread · fed by 1 run · serves A-3"
    assert (desk.gantt.emphasis.related, desk.table("orders").cells.marked) == ({3}, {2})
    assert [series.name for series in desk.stock.series] == ["Bread"]
    desk.click("Oven B", 10)
    assert [series.name for series in desk.stock.series] == ["Dough"]


def test_selecting_an_order_shows_the_runs_that_make_it(open_plan):
    desk = open_plan(bakery_draft())
    table = desk.table("orders")
    QTest.mouseClick(table.viewport(), LEFT, pos=desk.cell_point(table, 1, "Product"))
    assert desk.gantt.emphasis.related == {0, 2}
    assert desk.column("orders", "Complete") == ["24.00", "34.00", "54.00"]


def test_arrow_keys_step_through_the_runs(open_plan):
    desk, seen = open_plan(bakery_draft()), []
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_Down, Qt.Key.Key_Left, Qt.Key.Key_Escape):
        desk.press(key)
        seen.append(desk.selection.runs)
    assert seen == [[0], [3], [2], [1], []]


def test_zoom_is_shared_survives_an_edit_and_fit_undoes_it(open_plan):
    desk = open_plan(bakery_draft())
    whole = desk.gantt.time_range()
    desk.actions.view.zoom_in.trigger()
    zoomed = desk.gantt.time_range()
    desk.type_in_run(4, "Quantity", "45")
    assert desk.gantt.time_range() == approx(zoomed)
    assert zoomed[0] > whole[0]
    desk.actions.view.fit.trigger()


def test_time_off_is_squeezed_until_the_planner_wants_it_whole(open_plan):
    desk = open_plan(bakery_draft(calendar=DAY_SHIFT))
    assert desk.gantt.timeline.last < 90
    desk.actions.view.squeeze.trigger()
    assert desk.gantt.timeline.last == 11 * 24 + 8
    assert not open_plan(bakery_draft(calendar=DAY_SHIFT)).gantt.timeline.squeezed


def test_a_finding_leads_to_its_run_or_its_cell(open_plan):
    desk, places = open_plan(bakery_draft()), []
    desk.document.place_requested.connect(places.append)
    desk.type_in_run(1, "Start", "63")
    desk.selection.select_runs([])
    desk.gantt.show_time(0, 20)
    click_finding(desk, "downtime")
    assert desk.selection.runs == [1]
    assert desk.gantt.time_range()[1] > 63
    click_finding(desk, "Order A-1")
    assert places[-1] == Place("orders", 0, "due")


def test_with_no_schedule_the_panel_says_what_to_do_next(open_plan, qtbot):
    desk = open_plan(blank_draft("batch"))
    assert desk.panel.empty.headline.text() == "The plan is not complete yet"
    assert not desk.actions.print_action.isEnabled()
    desk.document.load(bakery_draft(schedule=None))
    with qtbot.waitSignal(desk.document.solve_requested, timeout=0):
        QTest.mouseClick(desk.panel.empty.button, LEFT)
    desk.document.load(case_draft("wheel-overloaded"))
    desk.solve()
    assert desk.panel.empty.isVisible()
    assert desk.panel.empty.advice.text() == desk.document.result.findings[0].message


def test_a_changed_plan_marks_the_figures_as_out_of_date(open_plan):
    desk = open_plan(bakery_draft())
    desk.document.edit("Longer", {"settings": {"horizon_hours": 90}})
    assert desk.figures["Cost"][1] == "out of date"


def test_runs_of_a_product_or_machine_that_is_gone_do_no_harm(open_plan):
    desk, draft = open_plan(bakery_draft()), bakery_draft()
    desk.selection.select_runs([2])
    kept = {
        table: [row for row in draft[table] if "Rolls" not in row.values()]
        for table in ("products", "routings", "components", "changeovers", "orders")
    }
    desk.document.edit("Drop rolls", kept)
    for page in ("orders", "lots", "costs", "runs"):
        desk.table(page).grab()
    desk.press(Qt.Key.Key_Delete)
    assert desk.document.result.keeps_rules


def test_a_long_solve_shows_cost_and_bound_in_a_tab_of_its_own(open_plan):
    desk = open_plan(bakery_draft())
    desk.document.set_solving(True)
    for seconds, cost, bound in ((0.2, 900, None), (1.0, 900, 300), (2.0, 500, 300)):
        desk.document.progress.emit(Progress(seconds, "", cost, bound))
    assert "Search" in desk.tab_titles and not desk.tabs.is_open
    chart = desk.page("progress").chart
    assert chart.isVisible()
    assert (chart.costs, chart.bounds) == ([(0.2, 900), (2.0, 500)], [(1.0, 300)])
    desk.panel.grab()


def test_a_nearby_cycle_is_adopted_from_the_list_or_the_chart(open_plan):
    desk = open_plan(case_draft("wheel-bomberger-common-cycle"))
    page, wheel = desk.tabs.cycle, desk.document.result.details
    desk.tabs.bring_forward(page)
    desk.settle()
    offer = page.offers.visualItemRect(page.offers.topLevelItem(0)).center()
    QTest.mouseClick(page.offers.viewport(), LEFT, pos=offer)
    assert desk.document.draft["settings"]["cycle"] == wheel.nearby[0].hours
    desk.document.undo_stack.undo()
    desk.settle()
    last = wheel.nearby[-1]
    spot = page.chart.point_of(last.hours, last.cost_per_hour * wheel.hours_per_day)
    QTest.mouseClick(page.chart.viewport(), LEFT, pos=spot)
    assert desk.document.draft["settings"]["cycle"] == approx(last.hours, rel=0.01)


def test_the_lot_table_gives_lot_cover_and_highest_stock(open_plan):
    desk = open_plan(case_draft("wheel-week", horizon_hours=None, cycle=120))
    assert desk.column("lots", "Lot") == ["12", "36", "48"]
    assert desk.column("lots", "Days of cover") == ["5", "5", "5"]
    assert desk.column("lots", "Highest stock") == ["10.8", "25.2", "28.8"]


def test_load_and_cost_split_agree_with_the_runs(open_plan):
    desk = open_plan(bakery_draft())
    assert desk.column("load", "Load") == ["17.5 %", "22.4 %", "0 %"]
    desk.table("costs")
    assert desk.tabs.costs.chart.parts == approx({"Setups": 130, "Holding": 296})


def test_a_parallel_plan_shows_what_one_more_unit_of_the_resource_would_save(open_plan):
    desk = open_plan(case_draft("parallel-juice-30000"))
    savings = desk.document.result.details.savings
    shown = [
        float(text.removeprefix("at most ").replace(",", "")) for text in desk.column("resource", "One more unit saves")
    ]
    assert shown == approx([step.saving for step in savings], abs=0.01)
    assert max(shown) > 0

"""How a schedule shows steps, pauses, resources, stores, purchases and the causes of late orders."""

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lotsched import Place
from lotsched.plan import Finding
from lotsched.schedule.causes import LateCauses
from lotsched_app.look import theme
from tests.app.plants import run, workshop
from tests.app.results.desk import LEFT
from tests.schedule.editing.plans import bakery_draft


def colour_at(chart, hour, y):
    return chart.viewport().grab().toImage().pixelColor(chart.point_of(hour, y))


def order(due, quantity=50, **cells):
    return {"product": "Shaft", "due": due, "quantity": quantity, **cells}


def test_a_pause_cuts_its_bar_and_all_steps_have_the_products_colour(open_plan):
    gantt, shaft = open_plan(workshop()).gantt, theme.product_colours(["Shaft", "Bar"])["Shaft"]
    assert colour_at(gantt, 3, 0.68).name() == colour_at(gantt, 10, 1.68).name() == shaft.name()
    assert colour_at(gantt, 4.5, 0.68) == colour_at(gantt, 4.5, 0.05) != colour_at(gantt, 4.5, 2.5)
    assert "Machine off" in [key.label for key in gantt.header()[1]]


def test_an_early_setup_is_drawn_for_its_own_length(open_plan):
    gantt = open_plan(workshop()).gantt
    assert (gantt.bars.set_up.tolist(), gantt.bars.start.tolist()) == ([2, 3], [2, 9])
    assert colour_at(gantt, 6.5, 1.68) == theme.colours().paper != colour_at(gantt, 2.5, 1.68)


def test_a_runs_tooltip_gives_its_step_labels_pauses_and_needs(open_plan):
    desk = open_plan(workshop())
    saw, lathe = (desk.gantt.details_at(desk.point(*at)) for at in (("Saw", 3), ("Lathe", 12)))
    for words in ("Shaft (step 10)", "Drive shaft", "50 pcs on Saw", "5 h, and 2 h paused", "Setter for the setup"):
        assert words in saw
    assert "Shaft (step 20)" in lathe and "Setup of 1 h from hour 2, done before" in lathe


def test_a_plan_without_the_rules_has_no_lanes_tabs_or_columns_for_them(open_plan):
    desk = open_plan(bakery_draft())
    assert desk.panel.charts.capacity.isHidden()
    assert not any(title.startswith("To buy") for title in desk.tab_titles)
    assert {"Description", "Unit"}.isdisjoint(field.title for field in desk.table("runs").cells.fields)


def test_a_resources_lane_names_and_selects_the_run_that_holds_it(open_plan):
    desk = open_plan(workshop())
    chart = desk.panel.charts.capacity
    point = chart.point_of(2.5, chart.lanes.index("Setter") + 0.5)
    assert "1 in use, of 1<br>Shaft on Lathe" in chart.details_at(point)
    QTest.mouseClick(chart.viewport(), LEFT, pos=point)
    assert desk.selection.runs == [1]


def test_of_thirty_moulds_the_overused_comes_first_and_a_selected_runs_comes_into_view(open_plan):
    needs = [{"resource": "Mould 29", "during": "mounted"}, {"resource": "Mould 28", "machine": "Lathe"}]
    needs += [{"resource": f"Mould {number}", "machine": "Saw"} for number in range(28)]
    desk = open_plan(workshop(resources=[{"name": f"Mould {number}"} for number in range(30)], resource_needs=needs))
    chart = desk.panel.charts.capacity
    assert chart.lanes[:2] == ["Mould 29", "Rack"]
    too_much, in_use = colour_at(chart, 7.3, 0.6), colour_at(chart, 12.3, 0.6)
    assert too_much.red() > too_much.blue() and in_use.red() < in_use.blue()
    assert chart.frame().bottom < 10 and desk.gantt.frame().bottom == 3
    desk.click("Lathe", 12)
    assert chart.frame().top <= chart.lanes.index("Mould 28") < chart.frame().bottom


def test_a_store_is_drawn_against_its_limit(open_plan):
    desk = open_plan(workshop(stores=[{"name": "Rack", "capacity": 40}]))
    charts = desk.panel.charts
    assert "50 in use, of 40<br>Shaft: 50 pcs" in charts.capacity.details_at(charts.capacity.point_of(25, 0.5))
    desk.stock.choice.setCurrentText("Rack")
    assert [key.label for key in desk.stock.header()[1]] == ["Capacity 40"]
    assert desk.stock.series[0].line.y.max() == 50


def test_a_lot_that_expires_is_marked_on_its_run_and_in_the_stock_chart(open_plan):
    draft = workshop()
    draft["products"][0]["max_wait_hours"] = 4
    desk = open_plan(draft)
    assert "Use by hour 23: 50 pcs left over then" in desk.gantt.details_at(desk.point("Lathe", 12))
    stock = desk.stock
    assert "50 past their shelf life" in stock.details_at(stock.point_of(23, 10))


def test_work_in_progress_has_its_own_lots_and_leads_to_its_product(open_plan):
    desk, places = open_plan(workshop()), []
    assert desk.column("lots", "Product") == ["Shaft (step 10)", "Shaft", "Bar"]
    assert desk.column("lots", "Runs") == ["1", "1", "0"]
    desk.document.place_requested.connect(places.append)
    desk.table("lots").opened.emit(desk.table("lots").cells.rows[0])
    assert places == [Place("products", 0, "name")]
    desk.click("Saw", 3)
    assert [series.name for series in desk.stock.series] == ["Shaft (step 10)"]
    assert desk.gantt.emphasis.note == "Run 1 · 50 pcs of Shaft (step 10) · feeds 1 run · uses 1 purchase · serves SO-1"


def test_the_list_to_buy_gives_the_date_and_the_orders(open_plan):
    desk = open_plan(workshop())
    titles = "Order by", "Product", "Quantity", "Unit", "Needed", "For"
    assert [desk.column("purchases", title)[0] for title in titles] == ["1.00", "Bar", "30", "kg", "2.00", "SO-1"]
    desk.table("purchases").selectRow(0)
    assert set(desk.gantt.emphasis.related) == {0, 1}


def test_customers_and_descriptions_can_be_found(open_plan):
    desk = open_plan(workshop())
    for text, count in (("acme", 1), ("drive", 1), ("nobody", 0)):
        desk.tabs.search.setText(text)
        assert (desk.column("orders", "Customer"), len(desk.column("runs", "Product"))) == (["Acme"] * count, 2 * count)


def test_causes_are_worked_out_only_for_the_orders_in_view_and_only_once(open_plan, monkeypatch):
    desk = open_plan(workshop(orders=[order(5, 0.1, reference=f"SO-{number}") for number in range(500)]))
    asked, look_up = [], LateCauses.__getitem__
    monkeypatch.setattr(LateCauses, "__getitem__", lambda causes, row: (asked.append(row), look_up(causes, row))[1])
    table = desk.table("orders")
    table.horizontalScrollBar().setValue(table.horizontalScrollBar().maximum())
    table.sortByColumn(len(table.cells.fields) - 1, table.horizontalHeader().sortIndicatorOrder())
    table.grab()
    assert 1 < len(asked) == len(set(asked)) < 30
    assert desk.page("orders").cause.text() == f"Why SO-0 is late: {desk.gantt.bars.cause_of(0)}."
    assert len(desk.gantt.bars.cause_of(0)) > 10


def test_overdue_orders_say_so_and_are_marked_at_the_start(open_plan):
    draft = workshop(orders=[order(-8, 5), order(-2)])
    draft["products"][0]["opening_stock"] = 5
    desk = open_plan(draft)
    assert desk.column("orders", "Due") == ["8 h before the start", "2 h before the start"]
    assert desk.column("orders", "Outcome") == ["Overdue, in stock", "Overdue, 21 h late"]
    assert desk.gantt.bars.due.x.tolist() == [0, 0]


def test_a_finding_about_an_order_past_the_horizon_selects_no_other(open_plan):
    desk = open_plan(workshop(orders=[order(99), order(30)]))
    for row, selected in ((0, []), (1, [0])):
        desk.tabs.findings.followed.emit(Finding("info", "", Place("orders", row, "due")))
        assert desk.selection.orders == selected


def test_typing_another_step_or_machine_keeps_the_run_a_step_of_its_product(open_plan):
    desk = open_plan(workshop())
    assert desk.table("runs").cells.fields[1].choices(0) == ["Saw", "Lathe"]
    desk.type_in_run(1, "Product", "Shaft (step 10)")
    assert (desk.runs[1].product, desk.runs[1].step, desk.runs[1].end) == ("Shaft", 10, 11.5)
    desk.type_in_run(1, "Product", "Shaft (step 20)")
    desk.type_in_run(1, "Machine", "Mill")
    assert (desk.runs[1].machine, desk.runs[1].step, desk.runs[1].end) == ("Mill", 20, 14)


def test_an_added_run_has_its_step_and_a_dragged_one_pauses(open_plan):
    desk = open_plan(workshop(schedule={"runs": [run("Saw", 10, 19, 20, 25, 50)]}))
    desk.drag(desk.point("Saw", 22), desk.point("Saw", 4.5))
    assert desk.runs[0].start < 4 and round(desk.runs[0].end - desk.runs[0].start, 6) == 7
    desk.actions.add.trigger()
    QApplication.activeModalWidget().accept()
    assert (desk.runs[1].product, desk.runs[1].step) == ("Shaft", 10)


def test_with_no_costs_no_cost_is_shown(open_plan):
    desk = open_plan(workshop())
    assert desk.figures["Cost"] == ("No costs given", "keeps every rule")
    assert "Costs" not in desk.tab_titles
    desk = open_plan(workshop(settings={"horizon_hours": 40, "setup_cost_per_hour": 30}))
    assert desk.figures["Cost"][0] == "Cost 60" and "Costs" in desk.tab_titles


def test_a_warning_about_costs_is_listed_once_after_a_solve_and_an_audit(open_plan):
    desk = open_plan(workshop(settings={"horizon_hours": 40, "yearly_holding_percent": 0.2}, schedule=None))
    desk.panel.edits.pin([0], True)
    assert sum("For 20 %, enter 20" in finding.message for finding in desk.document.result.findings) == 1

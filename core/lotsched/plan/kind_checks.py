"""Checks across cells and tables that belong to a kind of plan."""

import math
from graphlib import CycleError, TopologicalSorter

from lotsched.plan.limits import MAX_STOCK_COUNTS
from lotsched.plan.pieces import is_counted_in_pieces
from lotsched.plan.plant_checks import check_plant_rules
from lotsched.plan.reading import Reading
from lotsched.plan.shipping_checks import check_shipping
from lotsched.plan.wording import figure, quoted
from lotsched.plan.working_time import when


def check_wheel(reading: Reading) -> None:
    settings = reading.settings
    _check_lots(reading, "products", whole=settings.horizon_hours is not None and settings.rollout == "from_stock")
    check_shipping(reading)
    if reading.typed["demand_changes"] and settings.horizon_hours is None:
        message = "Demand changes need a horizon. Enter the hours to plan for, or remove the changes."
        reading.refuse("settings", None, "horizon_hours", message)


def check_parallel(reading: Reading) -> None:
    starts = [(step.start, index) for index, step in reading.usable("resource_steps")]
    if starts and len(starts) == len(reading.typed["resource_steps"]) and min(starts)[0] > 0:
        start, index = min(starts)
        message = (
            f"The first step begins at {when(start, reading.clock, 'start')}, so the capacity before it is unknown. "
            f"Begin it at {when(0, reading.clock, 'start')}, or add a step there."
        )
        reading.refuse("resource_steps", index, "start", message)


def check_batch(reading: Reading) -> None:
    _check_lots(reading, "routings", whole=True)
    _check_component_loops(reading)
    _check_stock_counts(reading)
    check_plant_rules(reading)
    components = reading.names("components", "component")
    for index, product in reading.usable("products"):
        if product.late_cost is not None and product.name in components:
            message = (
                f"{quoted(product.name)} is a component, and cannot have a late cost ({quoted(product.late_cost)}): "
                "no run starts without its components. Empty this cell."
            )
            reading.refuse("products", index, "late_cost", message)
    for index, stop in reading.usable("downtime"):
        typed = reading.typed["downtime"][index]
        # Dated downtime may lie wholly in time off, or in the past, and so take no working hours.
        if stop.end < stop.start or (stop.end == stop.start and not isinstance(typed["end"], str)):
            message = (
                f"{quoted(typed['end'])} is not after the start, {quoted(typed.get('start') or 0)}. Enter a later end."
            )
            reading.refuse("downtime", index, "end", message)


def _check_lots(reading: Reading, table: str, whole: bool) -> None:
    in_pieces = {row.name for _, row in reading.usable("products") if is_counted_in_pieces(row.unit)}
    for index, row in reading.usable(table):
        if not row.max_lot:
            continue
        if row.min_lot > row.max_lot:
            message = f"{figure(row.min_lot)} is above the largest lot, {figure(row.max_lot)}. Change one of them."
            reading.refuse(table, index, "min_lot", message)
        elif (row.product if table == "routings" else row.name) in in_pieces and not row.lot_multiple:
            if (smallest := max(1, math.ceil(row.min_lot))) > row.max_lot:
                message = (
                    f"The product is counted in pieces, and no whole lot lies between {figure(row.min_lot)} and "
                    f"{figure(row.max_lot)}. Raise the largest lot to {smallest:,}, or change the product's unit."
                )
                reading.refuse(table, index, "max_lot", message)
        elif whole and row.lot_multiple:
            smallest = max(1, math.ceil(row.min_lot / row.lot_multiple - 1e-9)) * row.lot_multiple
            if smallest > row.max_lot * (1 + 1e-9):
                message = (
                    f"No multiple of {figure(row.lot_multiple)} lies between {figure(row.min_lot)} and "
                    f"{figure(row.max_lot)}. Raise the largest lot to {figure(smallest)}, or change the multiple."
                )
                reading.refuse(table, index, "lot_multiple", message)


def _check_component_loops(reading: Reading) -> None:
    rows = {(use.product, use.component): index for index, use in reading.usable("components")}
    for (product, component), index in list(rows.items()):
        if product == component:
            reading.refuse(
                "components", index, "component", f"{quoted(product)} is its own component. Remove this row."
            )
            del rows[product, component]
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for product, component in rows:
        sorter.add(product, component)
    try:
        sorter.prepare()
    except CycleError as error:
        loop = error.args[1][::-1]
        message = f"{quoted(loop[0])} is its own component: {' needs '.join(loop)}. Remove one of these rows."
        reading.refuse("components", rows[loop[0], loop[1]], "component", message)


def _check_stock_counts(reading: Reading) -> None:
    if reading.settings is None or not (every := reading.settings.stock_count_hours):
        return
    horizon = reading.settings.horizon_hours
    counts = horizon / every
    if counts > MAX_STOCK_COUNTS:
        message = f"{quoted(every)} gives over {MAX_STOCK_COUNTS:,} counts. Count less often, or empty this."
        reading.refuse("settings", None, "stock_count_hours", message)
    elif counts < 0.5 or abs(counts - round(counts)) > 1e-9 * counts:
        message = (
            f"The horizon, {figure(horizon)} hours, is not a multiple of {figure(every)}. "
            f"Plan for {figure(math.ceil(counts) * every)} hours, or count at another interval."
        )
        reading.refuse("settings", None, "stock_count_hours", message)

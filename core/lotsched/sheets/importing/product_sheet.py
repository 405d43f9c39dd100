"""A product sheet with machine and rate columns holds three tables, with a row for each routing."""

from dataclasses import replace

from lotsched.plan.columns import Table
from lotsched.plan.names import names_in
from lotsched.plan.wording import did_you_mean, listed, quoted
from lotsched.sheets.importing.records import Record, Records
from lotsched.sheets.importing.report import Report
from lotsched.sheets.importing.target import Target
from lotsched.sheets.importing.values import Faulty

_MOST_SUGGESTIONS = 5


def split_routings(sheet: Records, routings: Table, report: Report) -> tuple[Records, Records]:
    products = replace(sheet, rows=[], numbers=[])
    routes = Records(routings, [], [], {**sheet.columns, "product": sheet.columns["name"]}, sheet.sheet)
    places: dict[str, int] = {}
    for index, (row, number) in enumerate(zip(sheet.rows, sheet.numbers, strict=True)):
        own = {name: cell for name, cell in row.items() if name in sheet.table.fields}
        route = {name: cell for name, cell in row.items() if name not in own}
        place = places.setdefault(row["name"], len(products.rows))
        if place == len(products.rows) or not route:
            products.rows.append(own)
            products.numbers.append(number)
        else:
            _merge(products.rows[place], own, products.numbers[place], sheet, index, report)
        if route and "machine" not in route:
            report.refuse('"Machine" is empty. Fill it in, or empty the whole routing.', sheet.spot(index, "machine"))
            route["machine"] = Faulty()
        if route:
            routes.rows.append({"product": row["name"], **route})
            routes.numbers.append(number)
    return products, routes


def new_machines(routes: Records, target: Target, report: Report) -> list[Record]:
    known = names_in(target.draft, ["machines"])
    used = dict.fromkeys(row["machine"] for row in routes.rows if not isinstance(row["machine"], Faulty))
    added = [name for name in used if name not in known]
    if added:
        report.note(f"Added to Machines: {listed([quoted(name) for name in added])}.")
    for name in added[:_MOST_SUGGESTIONS]:
        if hint := did_you_mean(name, [other for other in known if other not in used]):
            report.warn(f"{quoted(name)} is a new machine.{hint}")
    return [{"name": name} for name in added]


def _merge(product: Record, cells: Record, first_number: int, sheet: Records, index: int, report: Report) -> None:
    for name, cell in cells.items():
        if (first := product.setdefault(name, cell)) != cell and not isinstance(cell, Faulty):
            message = (
                f"{quoted(cell)} differs from {quoted(first)} in row {first_number}, which is also "
                f"{quoted(product['name'])}. Make them agree, or empty one."
            )
            report.refuse(message, sheet.spot(index, name))

"""A result as a workbook."""

from lotsched.schedule import Result
from lotsched.schedule.changes import Changes
from lotsched.sheets import result_tables as tables
from lotsched.sheets.workbook_writer import workbook_bytes


def result_workbook(result: Result, changes: Changes | None = None) -> bytes:
    """Summary, runs, changes, orders, purchases, stock by day, machine load and findings, then the work lists."""
    plan, account = result.plan, result.account
    listings = [tables.summary_listing(result)]
    if account:
        listings.append(tables.runs_listing(result))
        if changes:
            listings.append(tables.changes_listing(plan, changes))
        if account.deliveries:
            listings.append(tables.orders_listing(plan, account))
        if result.purchases:
            listings.append(tables.purchases_listing(result))
        listings += [tables.stock_listing(plan, account), tables.machines_listing(account)]
    listings.append(tables.findings_listing(result))
    if account:
        listings += tables.work_lists(result)
    return workbook_bytes(listings, plan.name)

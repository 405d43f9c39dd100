"""A result as a page of text."""

from collections.abc import Iterator, Sequence

from lotsched.plan.shop import shop_of
from lotsched.plan.wording import counted, figure, listed, percent
from lotsched.schedule import Result
from lotsched.schedule.account import Account
from lotsched.schedule.changes import Changes
from lotsched.schedule.punctuality import punctuality_of
from lotsched.schedule.verdict import verdict_of
from lotsched.sheets.labels import ProductLabels

_MOST_RUNS = 20
_MOST_PURCHASES = 10
_MOST_FINDINGS = 20
_FINDING_LABELS = {"error": "Problem", "warning": "Warning", "info": "Note"}


def summary_of(result: Result, changes: Changes | None = None) -> str:
    plan = result.plan
    title = f"{plan.name} ({plan.LABEL})" if plan.name else plan.LABEL
    figures = [("Orders", str(punctuality))] if (punctuality := punctuality_of(result)) else []
    figures.append(("Result", f"{verdict_of(result)}, in {result.seconds:.1f} s"))
    if result.account:
        figures += _figures(result, result.account)
    if changes is not None:
        figures.append(("Changes", str(changes)))
    blocks = [[title, *_aligned(figures, 2)], list(_runs(result)), list(_purchases(result)), list(_findings(result))]
    return "\n\n".join("\n".join(block) for block in blocks if block)


def _figures(result: Result, account: Account) -> Iterator[tuple[str, str]]:
    plan = result.plan
    repeats = plan.settings.horizon_hours is None
    cost = f"{figure(account.cost)} {plan.display.currency}".strip() + " a cycle" * repeats
    parts = ", ".join(f"{name} {figure(part)}" for name, part in account.costs._asdict().items() if part)
    yield "Cost", f"{cost} ({parts})" if parts else cost
    if result.cycle_hours:
        yield "Cycle", f"{figure(result.cycle_hours)} h"
    late = (account.orders[row].customer for row in account.late_orders)
    if customers := list(dict.fromkeys(filter(None, late))):
        yield "Late for", listed(customers)
    name, busiest = max(account.machines.items(), key=lambda entry: entry[1].load)
    yield "Load", percent(busiest.load) + f" on the busiest machine, {name}" * (len(account.machines) > 1)
    if account.peak_stock_value:
        yield "Peak stock", f"{figure(account.peak_stock_value)} {plan.display.currency}".strip()


def _runs(result: Result) -> Iterator[str]:
    if not result.runs:
        return
    plan = result.plan

    def shown(hour: float, at_end: bool) -> str:
        return plan.when(hour, "end" if at_end else "start") if plan.clock else figure(hour)

    hours = "" if plan.clock else " (h)"
    labels = ProductLabels(shop_of(plan), with_steps=True)
    rows = [("Run", "Machine", "Product", *labels.headers, f"Start{hours}", f"End{hours}", "Quantity", "Load")]
    for run in result.runs[:_MOST_RUNS]:
        times = (shown(run.start, False), shown(run.end, True))
        rows.append(
            (
                str(run.number),
                run.machine,
                run.product,
                *_texts(labels.of(run.product, run.step)),
                *times,
                figure(run.quantity),
                percent(run.load),
            )
        )
    first, last = int(result.runs[0].number is None), None if plan.SHARES_LOAD else -1
    yield from _aligned([row[first:last] for row in rows], 3 - first + len(labels.headers))
    if len(result.runs) > _MOST_RUNS:
        yield f"… and {counted(len(result.runs) - _MOST_RUNS, 'more run')}: --csv or --xlsx writes them all."


def _purchases(result: Result) -> Iterator[str]:
    if not result.purchases:
        return
    plan, labels = result.plan, ProductLabels(shop_of(result.plan))
    rows = [("To buy", *labels.headers, "Quantity", "Order by", "Needed")]
    for product, quantity, needed, order_by in result.purchases[:_MOST_PURCHASES]:
        times = plan.when(order_by), plan.when(needed, plan.edge_of_need(product))
        rows.append((product, *_texts(labels.of(product)), figure(quantity), *times))
    yield from _aligned(rows, 1 + len(labels.headers))
    if (more := len(result.purchases) - _MOST_PURCHASES) > 0:
        yield f"… and {counted(more, 'more purchase')}: --json or --xlsx writes them all."


def _texts(cells: Sequence[object]) -> list[str]:
    return ["" if cell is None else str(cell) for cell in cells]


def _findings(result: Result) -> Iterator[str]:
    for finding in result.findings[:_MOST_FINDINGS]:
        yield f"{_FINDING_LABELS[finding.severity]}: {finding}"
    if len(result.findings) > _MOST_FINDINGS:
        more = counted(len(result.findings) - _MOST_FINDINGS, "more finding")
        yield f"… and {more}: --json or --xlsx writes them all."


def _aligned(rows: Sequence[Sequence[str]], text_columns: int) -> Iterator[str]:
    """Text to the left, and the columns after it to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, widths, strict=True)
        yield "  ".join(
            cell.ljust(width) if column < text_columns else cell.rjust(width)
            for column, (cell, width) in enumerate(cells)
        ).rstrip()

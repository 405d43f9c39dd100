"""A parallel plan as a linear program on a time grid: an independent answer, never cheaper than the exact one."""

import highspy
import numpy as np

from lotsched.solvers.lp.highs import new_highs


def grid_cost(plan, step_hours):
    """Loads are constant within a cell. Stock is charged by the trapezoid rule, which can only overstate its cost."""
    product, horizon = plan.products[0], plan.settings.horizon_hours
    steps = sorted((step.start, step.capacity) for step in plan.resource_steps) or [(0, highspy.kHighsInf)]
    moments = [*(order.due for order in plan.orders), *(start for start, _ in steps), horizon]
    grid = np.unique(np.round(np.clip([*np.arange(0, horizon, step_hours), *moments], 0, horizon), 9))
    widths, cells, machines = np.diff(grid), len(grid) - 1, len(plan.machines)
    rate, cost, use = np.array([(m.rate, m.running_cost, m.resource_use) for m in plan.machines]).T
    due = np.zeros(cells + 1)
    for order in plan.orders:
        due[np.searchsorted(grid, order.due - 1e-9)] += order.quantity
    starts, capacities = np.array(steps, dtype=float).T

    # Columns: the loads of each cell; stock and backlog at each cell's start; the same at its end.
    loads = np.arange(cells * machines).reshape(cells, machines)
    opens, closes = (loads.size + 2 * cells * side + np.arange(2 * cells).reshape(cells, 2) for side in (0, 1))
    charges = np.outer(widths / 2, [product.holding_cost, product.late_cost]).ravel()
    costs = np.concatenate([np.outer(widths, cost).ravel(), charges, charges])
    # Two more columns: stock and backlog after the orders that are due at the horizon.
    last = len(costs) + np.arange(2).reshape(1, 2)
    costs = np.append(costs, [0, product.late_cost * plan.settings.unmet_hours])
    solver = new_highs(presolve="on")
    upper = np.where(np.arange(len(costs)) < loads.size, 1.0, highspy.kHighsInf)
    solver.addCols(len(costs), costs, np.zeros(len(costs)), upper, 0, [], [], [])

    def add_rows(columns, weights, low, high):
        count, width = columns.shape
        weights = np.broadcast_to(weights, columns.shape).ravel().astype(float)
        low, high = (np.broadcast_to(side, count).astype(float) for side in (low, high))
        solver.addRows(count, low, high, columns.size, np.arange(count) * width, columns.ravel(), weights)

    add_rows(loads, use, 0, capacities[np.searchsorted(starts, grid[:-1] + 1e-9) - 1])
    balance = np.hstack([np.outer(widths, rate), np.tile([1, -1, -1, 1], (cells, 1))])
    add_rows(np.hstack([loads, opens, closes]), balance, 0, 0)
    add_rows(opens[:1], [1, -1], product.opening_stock - due[0], product.opening_stock - due[0])
    add_rows(np.hstack([closes[:-1], opens[1:]]), [1, -1, -1, 1], due[1:-1], due[1:-1])
    add_rows(np.hstack([closes[-1:], last]), [1, -1, -1, 1], due[-1], due[-1])
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return solver.getObjectiveValue()

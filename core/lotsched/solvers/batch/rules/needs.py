"""What is needed of each product, and when. Its lots serve its needs first in, first out."""

import math

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import GRACE, ORDER, TINY, Need
from lotsched.solvers.batch.state.journal import save_stock
from lotsched.solvers.batch.state.records import Search


@inlined
def end_of_needs(s: Search, p: int) -> int:
    return s.products[p].first_need + s.stocks[p].needs


@inlined
def wanted_at(need: Need, buffer: float) -> float:
    """An order is wanted a due buffer before it is needed."""
    return need.time - buffer if need.run == ORDER else need.time


@inlined
def _turn(need: Need) -> float:
    """An order is served before a draw at the same hour. Draws that are planned before hour 0 happen at hour 0."""
    if need.run != ORDER:
        return need.time
    return need.time - 2 * GRACE if need.time > 0.0 else -math.inf


@kernel
def sort_needs(s: Search, p: int, stride: int) -> None:
    """Insertion sort of needs that are `stride` apart. With falling strides that is Shell's sort."""
    needs, first = s.needs, s.products[p].first_need
    spare = len(needs) - 1
    for i in range(first + stride, end_of_needs(s, p)):
        if _turn(needs[i - stride]) > _turn(needs[i]):
            needs[spare] = needs[i]
            j = i
            while j >= first + stride and _turn(needs[j - stride]) > _turn(needs[spare]):
                needs[j] = needs[j - stride]
                j -= stride
            needs[j] = needs[spare]


@kernel
def refresh_needs(s: Search, p: int) -> None:
    """Brings a component's needs in line with the runs that draw it. They are nearly in order already."""
    save_stock(s, p)
    needs, stock, first = s.needs, s.stocks[p], s.products[p].first_need
    last, drawn, latest, disorder = first, 0.0, -math.inf, 0
    for j in range(first, first + stock.needs):
        need = needs[j]
        if need.run != ORDER:
            run = s.runs[need.run]
            if not run.is_alive:
                continue
            need.time, need.quantity = run.start - need.lead_hours, run.quantity * need.per_unit
            drawn += need.quantity
        disorder += _turn(need) < latest
        latest = max(latest, _turn(need))
        if last != j:
            needs[last] = need
        last += 1
    stock.needs, stock.drawn = last - first, drawn
    while disorder > 0:
        stride = disorder >> 3 | 1
        sort_needs(s, p, stride)
        disorder = stride if stride > 1 else 0
    total = 0.0
    for j in range(first, last):
        total += needs[j].quantity
        needs[j].total = total


@inlined
def add_arrival(s: Search, count: int, time: float, jump: float, slope: float) -> int:
    """Keeps the first `count` rows of `Search.arrivals` in order of time, and returns their new number."""
    arrivals, i = s.arrivals, count
    while i > 0 and arrivals[i - 1].time > time:
        arrivals[i] = arrivals[i - 1]
        i -= 1
    arrivals[i].time, arrivals[i].jump, arrivals[i].slope = time, jump, slope
    return count + 1


@inlined
def surplus_of(s: Search, p: int) -> float:
    """What is made beyond the needs and the stock targets."""
    product, stock = s.products[p], s.stocks[p]
    target = max(product.closing_stock, product.safety_stock)
    return product.opening_stock + stock.made - product.ordered - stock.drawn - target


@kernel
def first_need_over(s: Search, p: int, supply: float) -> int:
    """The first need that a total supply leaves short, or the end of the product's needs."""
    low, high = s.products[p].first_need, end_of_needs(s, p)
    while low < high:
        middle = (low + high) >> 1
        if s.needs[middle].total <= supply + s.products[p].tolerance:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def needed_before(s: Search, p: int, time: float) -> float:
    first = low = s.products[p].first_need
    high = end_of_needs(s, p)
    while low < high:
        middle = (low + high) >> 1
        if s.needs[middle].time < time - TINY:
            low = middle + 1
        else:
            high = middle
    return s.needs[low - 1].total if low > first else 0.0


@kernel
def runs_out(s: Search, p: int, supply: float) -> float:
    """When a total supply is down to the safety stock, less the transport time. That is when the next lot must end."""
    product = s.products[p]
    if supply < product.safety_stock - product.tolerance:
        return 0.0
    j = first_need_over(s, p, supply - product.safety_stock)
    if j == end_of_needs(s, p):
        return s.plan.horizon
    return wanted_at(s.needs[j], product.due_buffer) - product.transport_hours


@kernel
def supply_covering(s: Search, p: int, supply: float, more: int) -> float:
    """The total supply that covers so many whole needs more than a given one does, or if negative fewer."""
    product = s.products[p]
    supply -= product.safety_stock
    j = first_need_over(s, p, supply if more > 0 else supply - 2 * product.tolerance)
    j += more - 1 if more > 0 else more
    if j < product.first_need or s.stocks[p].needs == 0:
        return product.safety_stock
    return s.needs[min(j, end_of_needs(s, p) - 1)].total + product.safety_stock

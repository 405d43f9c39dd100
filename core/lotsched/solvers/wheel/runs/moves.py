"""Random changes to a wheel's order and runs per cycle."""

from collections.abc import Callable
from random import Random

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.turn import Wheel

# Runs' products, and where they go among the wheel's present runs: 2.5 is between the third and the fourth.
Placed = tuple[Indices, Floats]


def changed_order(wheel: Wheel, random: Random) -> tuple[Indices, Indices]:
    """A new order, and for each of its runs the present run whose place it takes."""
    moves = _CHANGEOVER_MOVES if wheel.line.setups.depend_on_order else _MOVES
    move = random.choices(list(moves), list(moves.values()))[0]
    products, places = move(wheel, random)
    sources = np.floor(places + 0.5).astype(np.intp) % len(wheel.order)
    if wheel.line.settings.sequence == "listed":
        passes = np.cumsum(np.diff(wheel.order, prepend=-1) <= 0)
        ranked = np.unique(passes[sources] * wheel.line.size + products, return_index=True)[1]
    else:
        ranked = np.argsort((places + 0.75) % len(wheel.order), kind="stable")
    return products[ranked], sources[ranked]


def _unmoved(wheel: Wheel) -> Floats:
    return np.arange(len(wheel.order), dtype=np.float64)


def _reach(wheel: Wheel, run: int, random: Random) -> int:
    """How far to take a run: mostly a few places, and seldom past its product's next run."""
    most = max(2.0, len(wheel.order) / wheel.counts[wheel.order[run]] * 0.6)
    return int(most ** random.random()) * random.choice((-1, 1))


def _shift(wheel: Wheel, random: Random, length: int = 1) -> Placed:
    places, run = _unmoved(wheel), random.randrange(len(wheel.order))
    block, reach = places[run : run + length], _reach(wheel, run, random)
    block[:] = (block[-1] + reach + 0.2 if reach > 0 else run + reach - 0.2) + 1e-3 * np.arange(len(block))
    return wheel.order, places


def _shift_block(wheel: Wheel, random: Random) -> Placed:
    return _shift(wheel, random, random.randint(2, 5))


def _swap(wheel: Wheel, random: Random) -> Placed:
    places, run = _unmoved(wheel), random.randrange(len(wheel.order))
    other = (run + _reach(wheel, run, random)) % len(places)
    places[run], places[other] = other, run
    return wheel.order, places


def _shift_product(wheel: Wheel, random: Random) -> Placed:
    places, run = _unmoved(wheel), random.randrange(len(wheel.order))
    places[wheel.order == wheel.order[run]] += random.choice((-2.2, -1.2, 1.2, 2.2))
    return wheel.order, places


def _swap_products(wheel: Wheel, random: Random) -> Placed:
    """Two products that run equally often trade all their places."""
    one = random.randrange(wheel.line.size)
    other = random.choice(np.flatnonzero(wheel.counts == wheel.counts[one]).tolist())
    return np.where(wheel.order == one, other, np.where(wheel.order == other, one, wheel.order)), _unmoved(wheel)


def _drop(wheel: Wheel, random: Random) -> Placed:
    run = random.randrange(len(wheel.order))
    return np.delete(wheel.order, run), np.delete(_unmoved(wheel), run)


def _add(wheel: Wheel, random: Random) -> Placed:
    run = random.randrange(len(wheel.order))
    product = wheel.order[run]
    hour = wheel.starts[run] + wheel.lots[run] / wheel.line.demand[product] * random.uniform(0.3, 0.7)
    return np.append(wheel.order, product), np.append(_unmoved(wheel), _places_at(wheel, np.array([hour])))


def _respread(wheel: Wheel, random: Random) -> Placed:
    """Spreads a product evenly from a random hour, perhaps with more or fewer runs."""
    product = random.randrange(wheel.line.size)
    count = int(wheel.counts[product])
    count = wheel.line.fixed_runs[product] or random.choice((count, count, count + 1, count - 1, 2 * count, count // 2))
    hours = (random.random() + np.arange(count)) * wheel.cycle / max(count, 1)
    kept = wheel.order != product
    products = np.append(wheel.order[kept], np.full(count, product))
    return products, np.append(np.flatnonzero(kept), _places_at(wheel, hours))


def _shift_cheaply(wheel: Wheel, random: Random) -> Placed:
    """Takes a stretch of runs to where its changeovers are cheap."""
    size, rows = len(wheel.order), wheel.line.rows[wheel.order]
    length = int((size / 2) ** random.random())
    runs = (random.randrange(size) + np.arange(size)) % size
    block, rest, places = runs[:length], runs[length:], _unmoved(wheel)
    added = _added_by(wheel, rows[rest], rows[block[0]], rows[block[-1]])[:-1]
    if len(added):
        places[block] = rest[_one_of_the_least(added, random)] + 0.1 + 1e-4 * np.arange(length)
    return wheel.order, places


def _add_cheaply(wheel: Wheel, random: Random) -> Placed:
    """Copies a run or a short stretch to where its changeovers are cheap, well away from where it is."""
    size, rows = len(wheel.order), wheel.line.rows[wheel.order]
    block = (random.randrange(size) + np.arange(random.choice((1, 1, 2, 3)))) % size
    own = wheel.starts[wheel.order == wheel.order[block[0]]]
    apart = np.abs((wheel.ends[:, None] - own + wheel.cycle / 2) % wheel.cycle - wheel.cycle / 2).min(axis=1)
    far = np.flatnonzero(apart >= apart.max() / 2)
    place = far[_one_of_the_least(_added_by(wheel, rows, rows[block[0]], rows[block[-1]])[far], random)]
    places = np.append(_unmoved(wheel), place + 0.1 + 1e-4 * np.arange(len(block)))
    return np.append(wheel.order, wheel.order[block]), places


def _drop_stretch(wheel: Wheel, random: Random) -> Placed:
    runs = (random.randrange(len(wheel.order)) + np.arange(random.randint(1, 4))) % len(wheel.order)
    return np.delete(wheel.order, runs), np.delete(_unmoved(wheel), runs)


def _added_by(wheel: Wheel, rows: Indices, first: int, last: int) -> Floats:
    """What a stretch adds to the changeovers if it follows each of these runs: in cost, or else in hours."""
    setups, after = wheel.line.setups, np.roll(rows, -1)
    table = setups.cost if wheel.setup_cost_per_hour else setups.hours
    return np.asarray(table[rows, first] + table[last, after] - table[rows, after])


def _one_of_the_least(values: Floats, random: Random) -> int:
    ranked = np.lexsort((np.array([random.random() for _ in values]), values))
    return int(ranked[min(int(random.expovariate(0.7)), len(ranked) - 1)])


def _places_at(wheel: Wheel, hours: Floats) -> Floats:
    return np.searchsorted(wheel.ends - wheel.hours / 2, hours % wheel.cycle).astype(np.float64) - 0.5


# With how often each is tried.
_MOVES: dict[Callable[[Wheel, Random], Placed], int] = {
    _shift: 30,
    _shift_block: 8,
    _swap: 25,
    _shift_product: 6,
    _swap_products: 8,
    _drop: 4,
    _add: 4,
    _respread: 25,
}
_CHANGEOVER_MOVES = _MOVES | {_shift_cheaply: 90, _add_cheaply: 40, _drop_stretch: 30}

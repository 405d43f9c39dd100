"""First orders for given runs per cycle, with each product's runs spread round the wheel."""

import numpy as np

from lotsched.schedule.run_columns import Indices
from lotsched.solvers.wheel.line import Line
from lotsched.solvers.wheel.runs.counts import Counts

_POINTS = 512
_ROUNDS = 3


def in_passes(line: Line, wanted: Counts, order: Indices, random: np.random.Generator) -> Indices:
    """Passes through `order`, each skipping the products that are not due (Dobson, 1987).

    The most frequent products choose their passes first, by the work in them and by the changeovers that they add.
    """
    counts, cycle = wanted.counts, wanted.ideal.cycle
    passes, place = int(counts.max()), np.argsort(order)
    work = line.share * cycle / counts + line.least_gaps(order)[place]
    crowding = float(line.holding_slope[counts > 1].sum()) * random.uniform(0.1, 1) + 1e-30
    loads, runs = np.zeros(passes), np.zeros((passes, line.size), dtype=bool)
    rides = line.carrier != np.arange(line.size)
    carries = np.bincount(line.carrier[rides], minlength=line.size) > 0
    for product in np.lexsort((-work * random.uniform(0.7, 1.3, line.size), -counts, rides)).tolist():
        count, usable = counts[product], np.arange(passes)
        if rides[product] and count <= counts[line.carrier[product]]:
            usable = np.flatnonzero(runs[:, place[line.carrier[product]]])
        choices = usable[(np.arange(len(usable))[:, None] + np.arange(count) * len(usable) // count) % len(usable)]
        if carries[product]:
            choices = choices[(choices == passes - 1).any(axis=1)]
        prices = crowding * work[product] * loads
        if line.setups.depend_on_order and len(taken := np.flatnonzero(runs)):
            at = np.searchsorted(taken, np.arange(passes) * line.size + place[product])
            before, after = (line.rows[order[taken[side % len(taken)] % line.size]] for side in (at - 1, at))
            cost, row = line.setups.cost, line.rows[product]
            prices += cost[before, row] + cost[row, after] - cost[before, after]
        chosen = choices[prices[choices].sum(axis=1).argmin()]
        runs[chosen, place[product]] = True
        loads[chosen] += work[product]
    return np.asarray(order[np.nonzero(runs)[1]])


def by_phases(line: Line, wanted: Counts, random: np.random.Generator) -> Indices:
    """Gives each product evenly spaced moments, and sorts the runs by them.

    Each product's work, less its even share, is a sawtooth over the cycle. Runs miss their moments by the sum of the
    sawteeth, so each product in turn takes the phase that cancels the others best.
    """
    counts = wanted.counts
    work = line.share * wanted.ideal.cycle / counts + line.setups.own_hours[line.rows] + line.idle
    harmonics = np.arange(1, _POINTS // 2)
    own = harmonics % counts[:, None] == 0
    teeth = own * (work * counts)[:, None] / harmonics * np.sinc(harmonics * work[:, None] / wanted.ideal.cycle)
    placed, phases = np.zeros(teeth.shape, dtype=np.complex128), np.zeros(line.size)
    total = placed[0].copy()
    for _ in range(_ROUNDS):
        for product in np.argsort(-work * random.uniform(0.6, 1.4, line.size)).tolist():
            total -= placed[product]
            clash = np.fft.irfft(np.append(0, total * teeth[product]), _POINTS)
            turn = int(random.integers(_POINTS))
            phases[product] = (np.roll(clash, -turn).argmin() + turn + random.uniform(-0.5, 0.5)) / _POINTS
            placed[product] = teeth[product] * np.exp(-2j * np.pi * harmonics * phases[product])
            total += placed[product]
    products = np.repeat(np.arange(line.size), counts)
    return products[np.argsort((phases[products] + np.arange(len(products)) / counts[products]) % 1)]

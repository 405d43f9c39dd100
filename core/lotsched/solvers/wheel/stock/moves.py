"""Random changes to the loose runs of a rollout."""

from random import Random

import numpy as np

from lotsched.solvers.wheel.stock.needs import Needs
from lotsched.solvers.wheel.stock.rollout import Rollout
from lotsched.solvers.wheel.stock.slots import Slots


def with_ends_loose(slots: Slots) -> Slots:
    """Frees each product's first and last run, and those that are no part of the wheel."""
    loose = ~slots.regular
    loose[np.unique(slots.rows, return_index=True)[1]] = True
    loose[-1 - np.unique(slots.rows[::-1], return_index=True)[1]] = True
    return slots._replace(loose=loose)


def changed(rollout: Rollout, needs: Needs, random: Random) -> tuple[Slots, bool]:
    """The slots after one change, and whether that departs from the wheel's order."""
    loose, draw = np.flatnonzero(rollout.slots.loose), random.random()
    if not len(loose) or (draw < 0.2 and not rollout.score.is_clean):
        return _with_extra_run(rollout, needs, random), True
    run = int(loose[random.randrange(len(loose))])
    if draw < 0.4 and (needs.plan.settings.sequence == "best" or not rollout.score.is_clean):
        return _moved(rollout, run, needs, random), True
    if draw > 0.85:
        return rollout.slots.take(np.arange(len(rollout.slots.rows)) != run), False
    return _resized(rollout, run, needs, random), False


def _resized(rollout: Rollout, run: int, needs: Needs, random: Random) -> Slots:
    """Moves quantity between a run and its product's next or previous run."""
    slots, moment = rollout.slots, rollout.slots.moment.copy()
    own = np.flatnonzero(slots.rows == slots.rows[run])
    turn = int(np.searchsorted(own, run))
    turn += turn + 1 < len(own) and (turn == 0 or random.random() < 0.5)
    lasts = needs.lasts_until(slots.rows[[run]], needs.opening[slots.rows[[run]]])
    marks = np.minimum(np.concatenate([lasts, moment[own[1:]], [needs.horizon]]), needs.horizon)
    before, after = marks[max(turn - 1, 0)], marks[turn + 1]
    if random.random() < 0.25:
        moment[own[turn]] = (before + after) / 2
    else:
        moment[own[turn]] = marks[turn] + random.choice((-1, 1)) * (after - before) * 0.3 * 0.02 ** random.random()
    return slots._replace(moment=moment)


def _moved(rollout: Rollout, run: int, needs: Needs, random: Random) -> Slots:
    size = len(rollout.slots.rows)
    place = min(max(run + random.choice((-1, 1)) * int((needs.size + 1) ** random.random()), 0), size - 1)
    slots = rollout.slots.take(np.insert(np.delete(np.arange(size), run), place, run))
    slots.moment[place], slots.regular[place] = rollout.layout.starts[place], False
    return slots


def _with_extra_run(rollout: Rollout, needs: Needs, random: Random) -> Slots:
    """Mostly near the start, where a low stock has to be bridged."""
    size = len(rollout.slots.rows)
    place = int(size ** random.random() - random.random()) if random.random() < 0.7 else random.randrange(size)
    slots = rollout.slots.take(np.insert(np.arange(size), place, place))
    slots.rows[place], slots.moment[place] = random.randrange(needs.size), rollout.layout.starts[place]
    slots.regular[place], slots.loose[place] = False, True
    return slots

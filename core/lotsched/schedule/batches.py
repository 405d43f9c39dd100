"""Fixed batches: a run takes the batch's hours for each batch, or part of one."""

import math

import numpy as np

from lotsched.plan.shop import Recipe
from lotsched.schedule.curve import Floats

# A lot that is over a whole number of batches by this share of one needs no further batch.
_BATCH_ROUNDING = 1e-9


def batches_in(quantity: Floats, batch_size: Floats) -> Floats:
    """0 where there is no batch size."""
    loads = np.divide(quantity, batch_size, out=np.zeros(len(quantity)), where=batch_size > 0)
    return np.asarray(np.ceil(loads - _BATCH_ROUNDING))


def quantity_in(recipe: Recipe, hours: float) -> float:
    """The most that can be made in so many hours."""
    if not recipe.batch_size:
        return hours * recipe.rate
    each = recipe.hours(recipe.batch_size)
    full = math.floor(hours / each + _BATCH_ROUNDING)
    left = hours - full * each - recipe.batch_hours
    return full * recipe.batch_size + (left * recipe.rate if left > 0 else 0.0)


def nearest_full_batches(recipe: Recipe, hours: float) -> float:
    """What the whole number of batches makes whose time is nearest to `hours`. At least one batch."""
    return max(1, round(hours / recipe.hours(recipe.batch_size))) * recipe.batch_size

"""A machine's changeovers, with the products that are alike as a predecessor taken together."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotsched.schedule.curve import Floats

_MOST_GROUPS = 40


class Changeovers(NamedTuple):
    """`hours` and `costs` go by [group before, product after]. `group_of` ends with the machine at hour 0."""

    group_of: NDArray[np.intp]
    hours: Floats
    costs: Floats


def grouped(setups: Floats, *, apart: bool = False) -> Changeovers:
    """Too many groups become one, with the least hours and cost of any. With `apart`, a few products stay apart."""
    if apart and len(setups) <= _MOST_GROUPS:
        return Changeovers(np.arange(len(setups)), setups[..., 0], setups[..., 1])
    groups: dict[bytes, int] = {}
    group_of = np.array([groups.setdefault(row.tobytes(), len(groups)) for row in setups])
    if len(groups) > _MOST_GROUPS:
        group_of, table = np.zeros_like(group_of), setups.min(axis=0, keepdims=True)
    else:
        table = setups[np.unique(group_of, return_index=True)[1]]
    return Changeovers(group_of, table[..., 0].copy(), table[..., 1].copy())

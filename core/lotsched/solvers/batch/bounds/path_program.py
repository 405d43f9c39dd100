"""A linear program in which some columns are the arcs of paths through an acyclic network."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lotsched.solvers.lp.program import Blocks, Ints, LinearProgram, Mask, ProgramBuilder

SINK = -1


class TooLargeError(Exception):
    """A model would take too much memory."""


class PathProgram(NamedTuple):
    """Column `arcs[a]` of the `lp` leads from row `tails[a]` to row `heads[a]`, or to the SINK.

    The arcs are in topological order, and those with the same tail are adjacent. A row `is_node` if it only balances
    the flow on arcs; the others are the linking rows. One path leaves each of the `sources`.
    """

    lp: LinearProgram
    arcs: Ints
    tails: Ints
    heads: Ints
    is_node: Mask
    sources: Ints


class PathBuilder(ProgramBuilder):
    def __init__(self, max_entries: float = math.inf) -> None:
        super().__init__()
        self._max_entries = max_entries
        self._nodes, self._arcs = Blocks(np.int32, np.int32), Blocks(np.int32, np.int32, np.int32)

    def put(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike) -> None:
        if self._entries.size + np.broadcast(rows, columns, values).size > self._max_entries:
            raise TooLargeError
        super().put(rows, columns, values)

    def nodes(self, ranks: ArrayLike, sources: ArrayLike = False) -> Ints:
        """Arcs must lead to higher ranks."""
        nodes = self.rows(np.broadcast_to(sources, np.shape(ranks)), equal=True)
        self._nodes.add(nodes, ranks)
        return nodes

    def arcs(self, tails: ArrayLike, heads: ArrayLike, costs: ArrayLike) -> Ints:
        tails, heads, costs = np.broadcast_arrays(tails, heads, costs)
        arcs = self.columns(costs)
        self._arcs.add(arcs, tails, heads)
        self.put(tails, arcs, 1.0)
        self.put(heads[heads != SINK], arcs[heads != SINK], -1.0)
        return arcs

    def path_program(self) -> PathProgram:
        lp, (nodes, node_ranks), (arcs, tails, heads) = self.program(), self._nodes.joined(), self._arcs.joined()
        ranks = np.full(len(lp.sides), -1)
        ranks[nodes] = node_ranks
        order, sources = np.lexsort((tails, ranks[tails])), nodes[lp.sides[nodes] > 0]
        return PathProgram(lp, arcs[order], tails[order], heads[order], ranks >= 0, sources)

"""What each use of numba's internals gains: the search is compiled afresh with that one part taken out."""

import os
import subprocess
import sys
import tempfile

_MEASURE = """
import math, time
from lotsched.solvers.batch.compiled import kernels, pointers
{change}
began = time.process_time()
import lotsched.solvers.batch.annealing.commands
compiling = time.process_time() - began
from threading import Event
from lotsched.solvers.batch.conversion import given_rows
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.search.annealer import Annealer
from lotsched.solvers.batch.search.approach import Approach, Goal, Timing
from lotsched.solvers.batch.search.budget import Budget
from lotsched.solvers.job import Job
from tests.support import case
model, moves = Model(case("plant-20")), 1_500_000
annealer = Annealer(model, Approach(Goal.COST, Timing.BACKWARD), given_rows(model), 1, 1.0)
began = time.process_time()
annealer.anneal(Budget(Job(model.plan, math.inf, max_moves=moves), Event(), moves, math.inf))
print(f"compiles in {{compiling:.0f}} s; {{1e6 * (time.process_time() - began) / moves:.2f}} us a move")
"""
_TUPLE_OF_ARRAYS = """
import time, numba, numpy as np
from lotsched.solvers.batch.compiled.records import members_of
from lotsched.solvers.batch.state.records import Search
tables = tuple(np.zeros(4) for _ in members_of(Search))
@numba.njit(_nrt=False)
def kernel(tables, depth):
    tables[depth & 31][0] += 1.0
    if depth > 0:
        kernel(tables, depth - 1)
        tables[depth & 31][1] += 1.0
@numba.njit(_nrt=False)
def calls(tables, count):
    for _ in range(count):
        kernel(tables, 99)
calls(tables, 1)
began = time.process_time()
calls(tables, 20_000)
print(f"{(time.process_time() - began) * 1e6 / 2_000_000:.2f} us a call")
"""
CHANGES = {
    "As it is": _MEASURE.format(change=""),
    "Without alias classes": _MEASURE.format(change="pointers._in_alias_class = lambda builder, access, name: access"),
    "With each kernel optimised as numba would": _MEASURE.format(
        change="for name in ('add_linking_library', '_optimize_final_module', '_finalize_final_module'):\n"
        "    delattr(kernels._Translation, name)"
    ),
    "Passing the tables as a tuple of arrays": _TUPLE_OF_ARRAYS,
}
PATIENCE_SECONDS = 150


def main():
    for name, program in CHANGES.items():
        with tempfile.TemporaryDirectory() as folder:
            options = {"env": os.environ | {"LOTSCHED_CACHE": folder}, "timeout": PATIENCE_SECONDS, "text": True}
            try:
                outcome = subprocess.run([sys.executable, "-c", program], stdout=subprocess.PIPE, **options).stdout
            except subprocess.TimeoutExpired:
                outcome = f"not done after {PATIENCE_SECONDS} s"
        print(f"{name}: {outcome.strip()}", flush=True)


if __name__ == "__main__":
    main()

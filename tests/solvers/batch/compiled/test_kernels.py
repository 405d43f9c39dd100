"""The compiled layer on tables of its own. It runs in a child process, since a process has one entry point."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

from lotsched.solvers.batch.compiled.records import Memory, Record, Table, Tables, dtype_of

PROGRAM = """
import json
from lotsched.solvers.batch.compiled.kernels import entry_point, inlined, kernel, one_of
from lotsched.solvers.batch.compiled.records import IndexList, Memory, Record, Table, Tables, append, clear, copy_row

class Box(Record):
    count: int
    weight: float
    is_full: bool

class Store(Tables):
    first: Box
    boxes: Table[Box]
    picked: IndexList

@inlined
def fill(box: Box, count: int) -> None:
    box.count, box.weight, box.is_full = count, count / 2, count > 0

@kernel
def double(s: Store, i: int) -> None:
    s.boxes[i].weight *= 2

@kernel
def pick(s: Store, i: int) -> None:
    append(s.picked, s.boxes[i].count)

act = one_of([double, pick])

@kernel
def work(s: Store) -> None:
    append(s.picked, 99)
    clear(s.picked)
    for i in range(len(s.boxes)):
        fill(s.boxes[i], i - 1)
        act(i % 2, s, i)
    pick(s, len(s.picked) + s.picked[0] - 1)
    copy_row(s.first, s.boxes[2])
    s.boxes[1] = s.boxes[0]

@kernel
def stray(s: Store) -> None:
    s.boxes[s.first.count].count = 1

enter, memory = entry_point([work, stray]), Memory(Store, boxes=3, picked=2)
enter(memory.address, 0)
seen = {name: memory[name].tolist() for name in ("first", "boxes", "picked")}
for index in (-1, 3):
    memory["first"]["count"] = index
    try:
        enter(memory.address, 1)
    except IndexError:
        seen.setdefault("refused", []).append(index)
print(json.dumps(seen))
"""


def test_kernels_share_rows_with_python_and_can_check_their_indices(tmp_path):
    (program := tmp_path / "program.py").write_text(PROGRAM)
    environment = os.environ | {"LOTSCHED_CACHE": str(tmp_path), "NUMBA_BOUNDSCHECK": "1"}
    done = subprocess.run([sys.executable, program], env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == {
        "first": [[1.0, 1, True]],
        "boxes": [[-1.0, -1, False], [-1.0, -1, False], [1.0, 1, True]],
        "picked": [2, 0, -1],
        "refused": [-1, 3],
    }


class Pair(Record):
    flag: bool
    value: float


class Pairs(Tables):
    pairs: Table[Pair]


def test_an_array_of_the_wrong_rows_is_refused_before_a_kernel_can_misread_it():
    with pytest.raises(TypeError, match="Pair"):
        Memory(Pairs, pairs=np.zeros(4))
    with pytest.raises(TypeError, match="contiguous"):
        Memory(Pairs, pairs=np.zeros(4, dtype_of(Pair))[::2])

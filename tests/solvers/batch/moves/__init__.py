import pytest

pytest.register_assert_rewrite("tests.solvers.batch.moves.workbench")

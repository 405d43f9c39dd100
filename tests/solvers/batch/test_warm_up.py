import os
from threading import Event

import pytest

from lotsched import solve
from lotsched.solvers.batch import warm_up
from lotsched.solvers.batch.compiled.folder import cache_folder
from tests.support import case


@pytest.fixture
def cold_start():
    """As if this process had not looked for its cache or loaded its kernels yet."""
    warm_up.warm_up()
    forgetful = (warm_up._loading, cache_folder)
    for function in forgetful:
        function.cache_clear()
    yield
    for function in forgetful:
        function.cache_clear()


def test_stop_does_not_wait_for_the_compiler(cold_start, monkeypatch):
    stop, compiled = Event(), Event()
    monkeypatch.setattr(warm_up, "warm_up", compiled.wait)
    try:
        result = solve(case("batch-table1"), stop=stop, on_progress=lambda _: stop.set())
    finally:
        compiled.set()
    assert result.status == "unresolved" and "Stopped" in result.findings[0].message


def test_the_kernels_are_ready_only_after_warming_up(cold_start, monkeypatch, tmp_path):
    monkeypatch.setenv("LOTSCHED_CACHE", str(tmp_path))
    assert not warm_up.kernels_ready()
    warm_up.warm_up()
    assert warm_up.kernels_ready() and cache_folder().is_relative_to(tmp_path)


def test_a_cache_that_cannot_be_written_gets_a_stand_in(cold_start, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("LOTSCHED_CACHE", str(tmp_path / "file"))
    assert cache_folder().is_dir()


def test_only_long_unused_code_of_other_versions_is_removed(cold_start, monkeypatch, tmp_path):
    monkeypatch.setenv("LOTSCHED_CACHE", str(tmp_path))
    old, recent, foreign = (tmp_path / "kernels" / name for name in ("0" * 16, "1" * 16, "notes"))
    for folder in (old, recent, foreign):
        folder.mkdir(parents=True)
        os.utime(folder, (0, 0))
    (recent / "ready").touch()
    cache_folder()
    assert [folder.exists() for folder in (old, recent, foreign)] == [False, True, True]

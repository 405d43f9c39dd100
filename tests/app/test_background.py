import threading

import pytest

from lotsched_app.system.background import finish_all, is_busy, run_and_wait, run_in_background
from tests.app.driver import pause, wait_until


def test_progress_and_outcome_arrive_in_order_on_the_windows_thread():
    heard = []

    def hear(value):
        heard.append((value, threading.current_thread() is threading.main_thread()))

    def work(task):
        task.report(threading.current_thread() is threading.main_thread())
        task.stop.wait()
        return "best so far"

    run_in_background(work, hear, on_progress=hear).stop.set()
    wait_until(lambda: not is_busy())
    assert heard == [(False, True), ("best so far", True)]


def test_nothing_is_heard_of_cancelled_work():
    heard = []
    run_in_background(lambda task: (task.report(1), task.stop.wait()), heard.append, on_progress=heard.append)
    finish_all()
    pause()
    assert heard == [] and not is_busy()


def test_an_error_in_work_that_is_waited_for_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        run_and_wait(lambda: 1 / 0)

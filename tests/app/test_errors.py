import sys
import threading

from lotsched_app.startup.errors import ErrorReporter
from lotsched_app.system.background import run_in_background
from lotsched_app.system.log import log_path
from tests.app.driver import open_case, pause, type_in, wait_until


def test_an_unexpected_error_is_shown_once_and_logged_and_the_plan_stays(window, monkeypatch):
    def fail(task):
        raise RuntimeError("<b>broken")

    document = open_case(window, "wheel-week")
    type_in(window, "products", 0, "rate", "777")
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    reporter = ErrorReporter(window, window.files.recovery.keep)
    reporter.install()
    for _ in range(2):
        run_in_background(fail, print)
    wait_until(lambda: reporter.dialog and window.files.recovery.copy.exists())
    assert "RuntimeError: &lt;b&gt;broken" in reporter.dialog.text()
    reporter.dialog.close()
    pause(50)
    assert reporter.dialog is None
    assert "in fail" in log_path().read_text(encoding="utf-8")
    assert document.draft["products"][0]["rate"] == 777 and window.isVisible()

"""Shows that an installation is whole: the window solves and draws an example of each kind, and opens the manual."""

import sys
import time
import traceback
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from lotsched.examples import example_paths
from lotsched.plan import KINDS, read_draft
from lotsched_app.window.main_window import MainWindow
from lotsched_app.window.manual import show_manual

_PATIENCE_SECONDS = 600


def self_test(window: MainWindow) -> int:
    """The exit status."""
    failures: list[str] = []
    # The usual hook would open a dialog, and wait for ever for someone to close it.
    sys.excepthook = lambda *error: _note_error(failures, "".join(traceback.format_exception(*error)))
    window.show()
    examples = {read_draft(path)["kind"]: path for path in example_paths().values()}
    for kind in KINDS:
        if kind not in examples or not _solves(window, examples[kind]):
            failures.append(f"No {kind} example was solved.")
    if "Which kind of plan" not in show_manual(window).text.toPlainText():
        failures.append("The manual did not open.")
    window.close()
    print("\n".join(failures) or "The window solved an example of each kind.", file=sys.stderr)
    return 1 if failures else 0


def _note_error(failures: list[str], trace: str) -> None:
    print(trace, file=sys.stderr)
    failures.append("There was an unexpected error.")


def _solves(window: MainWindow, example: Path) -> bool:
    document, deadline = window.document, time.monotonic() + _PATIENCE_SECONDS
    window.files.open_example(example)
    while (document.solving or document.checking) and time.monotonic() < deadline:
        if document.result and document.result.keeps_rules:
            window.runner.stop()
        pause = QEventLoop()
        QTimer.singleShot(50, pause.quit)
        pause.exec()
    document.undo_stack.setClean()
    return bool(document.result and document.result.keeps_rules) and not window.grab().isNull()

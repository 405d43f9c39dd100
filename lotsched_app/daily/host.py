"""What the day's features need from the rest of the window, so that they need not import it."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from pathlib import Path

from PySide6.QtWidgets import QWidget

from lotsched.plan import Draft
from lotsched.sheets.listing import Listing


@dataclass(frozen=True)
class Host:
    window: QWidget
    _: KW_ONLY
    commit_typing: Callable[[], None]
    open_draft: Callable[[Draft], bool]  # as a new plan; False if the planner keeps the old one
    choose_file: Callable[[str], Path | None]  # given the dialog's title
    export: Callable[[Listing, str], Path | None]  # given a name for the file
    print_changes: Callable[[], None]

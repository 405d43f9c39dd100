"""What a feature needs from the rest of the window, so that it need not import it."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from lotsched.plan import Draft
from lotsched_app.model.document import Document
from lotsched_app.shell.slots import Slots

if TYPE_CHECKING:
    from lotsched.sheets.listing import Listing

Export = Callable[[QWidget, "Listing", str], Path | None]


@dataclass(frozen=True)
class Host:
    window: QWidget
    document: Document
    slots: Slots
    _: KW_ONLY
    has_plan: Callable[[], bool]  # False on the start page
    current_table: Callable[[], str | None]
    commit_typing: Callable[[], None]
    settle: Callable[[], None]  # waits for a solve that follows an edit
    open_draft: Callable[[Draft], bool]  # as a new plan; False if the planner keeps the old one
    choose_file: Callable[[str], Path | None]  # given the dialog's title
    export: Export  # given the dialog's parent and a name for the file

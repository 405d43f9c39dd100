"""Where the window finds its own files, and keeps what belongs to the user and not to a plan."""

import os
from importlib.resources import files
from pathlib import Path

from platformdirs import user_data_path
from PySide6.QtCore import QSettings


def data_folder() -> Path:
    """Holds the preferences, the log and the recovery copies. It may not exist yet."""
    return Path(os.environ.get("LOTSCHED_DATA") or user_data_path("LotSched", appauthor=False))


def preferences() -> QSettings:
    return QSettings(str(data_folder() / "preferences.ini"), QSettings.Format.IniFormat)


def resource(name: str) -> Path:
    return Path(str(files("lotsched_resources"))) / name

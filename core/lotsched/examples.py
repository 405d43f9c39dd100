"""The plans that come with LotSched."""

from importlib.resources import files
from pathlib import Path

from lotsched.plan.file import SUFFIX


def example_paths() -> dict[str, Path]:
    """By name, in the order of the names."""
    folder = Path(str(files("lotsched_resources"))) / "examples"
    return dict(sorted((path.stem, path) for path in folder.glob(f"*{SUFFIX}")))

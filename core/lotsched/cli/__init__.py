"""The `lotsched` command. It never imports Qt."""

from lotsched.cli.main import main

__all__ = ["main"]

"""Draws the icon into a folder, in the formats of Linux, Windows and macOS."""

import sys
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer


def main(folder: Path) -> None:
    application = QGuiApplication([])
    image = QImage(256, 256, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(files("lotsched_resources") / "icon.svg")).render(painter)
    for suffix in ("png", "ico", "icns"):
        if not image.save(str(folder / f"lotsched.{suffix}")):
            sys.exit(f"The icon could not be written as {suffix}.")
    application.shutdown()


if __name__ == "__main__":
    main(Path(sys.argv[1]))

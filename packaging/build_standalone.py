"""Builds dist/LotSched, a folder that runs with no Python and no network, and tries it.

Build on the system that it is for; on Linux, on the oldest one that it must run on.
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from clean_install import clean_install
from environment import CHECKOUT
from trial import run, try_commands

_RECIPE = CHECKOUT / "packaging" / "standalone"
_GNU_LICENCES = ("LGPL-3", "GPL-3")
_DESKTOP_SCRIPTS = {"linux": "add-to-desktop.sh", "win32": "add-to-desktop.cmd"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=CHECKOUT / "dist", metavar="FOLDER", help="default: dist")
    parser.add_argument(
        "--gnu-licences",
        type=Path,
        default=Path("/usr/share/common-licenses"),
        metavar="FOLDER",
        help="holds the files LGPL-3 and GPL-3, which Qt's packages lack (default: Debian's folder)",
    )
    options = parser.parse_args()
    if missing := [name for name in _GNU_LICENCES if not (options.gnu_licences / name).is_file()]:
        sys.exit(f"{options.gnu_licences} lacks {' and '.join(missing)}. Name a folder with them in --gnu-licences.")
    folder = options.out.resolve() / "LotSched"
    with tempfile.TemporaryDirectory(prefix="lotsched-build-") as name:
        _build(Path(name), folder)
    for licence in _GNU_LICENCES:
        shutil.copy(options.gnu_licences / licence, folder / "licences" / f"{licence}.txt")
    if sys.platform == "darwin":
        shutil.copytree(folder / "licences", folder.with_suffix(".app") / "Contents/Resources/licences")
    try_commands(folder)
    size = sum(path.lstat().st_size for path in folder.rglob("*"))
    print(f"{folder} is ready: {size >> 20} MB.")


def _build(scratch: Path, folder: Path) -> None:
    print("Installing into a clean environment…", flush=True)
    python = clean_install(scratch, "pyinstaller")
    print("Bundling…", flush=True)
    run(python, _RECIPE / "draw_icons.py", scratch)
    places = ("--distpath", folder.parent, "--workpath", scratch / "work")
    run(python, "-m", "PyInstaller", "--noconfirm", *places, _RECIPE / "lotsched.spec", folder=scratch)
    run(python, _RECIPE / "gather_licences.py", scratch / "bundled.json", folder / "licences")
    shutil.copytree(CHECKOUT / "resources" / "examples", folder / "examples")
    shutil.copy(scratch / "lotsched.png", folder)
    shutil.copy(_RECIPE / "README.txt", folder)
    if script := _DESKTOP_SCRIPTS.get(sys.platform):
        shutil.copy(_RECIPE / script, folder)


if __name__ == "__main__":
    main()

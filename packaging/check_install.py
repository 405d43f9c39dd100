"""Installs LotSched into a clean environment outside the checkout, and tries both commands there.

python3 packaging/check_install.py wheel    from a wheel file built for the purpose
python3 packaging/check_install.py git      from the checkout's git URL, as last committed
"""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path

from environment import CHECKOUT, CONSTRAINTS, PYTHON
from trial import run, try_commands

_PIP = ("-m", "pip", "--quiet", "--disable-pip-version-check")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("source", choices=("wheel", "git"))
    source = parser.parse_args().source
    with tempfile.TemporaryDirectory(prefix="lotsched-install-") as name:
        scratch = Path(name)
        run(sys.executable, "-m", "venv", scratch / "environment")
        python = scratch / "environment" / PYTHON.parent.name / PYTHON.name
        package = _build_wheel(python, scratch) if source == "wheel" else f"git+{CHECKOUT.as_uri()}"
        run(python, *_PIP, "install", "--constraint", CONSTRAINTS, package)
        suffix = ".exe" if os.name == "nt" else ""
        try_commands(python.with_name(f"lotsched{suffix}"), python.with_name(f"lotsched-app{suffix}"))
    print(f"Installed from {source}: both commands work.")


def _build_wheel(python: Path, scratch: Path) -> Path:
    # From a copy, since setuptools leaves a build folder whose stale files would get into the next wheel.
    leave_out = shutil.ignore_patterns(".*", "build", "dist", "tests", "__pycache__", "*.egg-info")
    shutil.copytree(CHECKOUT, scratch / "source", ignore=leave_out)
    run(python, *_PIP, "wheel", "--no-deps", "--wheel-dir", scratch, scratch / "source")
    return next(scratch.glob("lotsched-*.whl"))


if __name__ == "__main__":
    main()

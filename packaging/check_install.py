"""Installs LotSched into a clean environment outside the checkout, and tries both commands there.

python3 packaging/check_install.py wheel    from a wheel file built for the purpose
python3 packaging/check_install.py git      from the checkout's git URL, as last committed
"""

import argparse
import tempfile
from pathlib import Path

from clean_install import clean_install
from trial import try_commands


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("source", choices=("wheel", "git"))
    source = parser.parse_args().source
    with tempfile.TemporaryDirectory(prefix="lotsched-install-") as scratch:
        try_commands(clean_install(Path(scratch), from_git=source == "git").parent)
    print(f"Installed from {source}: both commands work.")


if __name__ == "__main__":
    main()

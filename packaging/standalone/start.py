"""Both programs of the standalone folder. Each knows by its own name which it is."""

import sys
from pathlib import Path

if Path(sys.executable).stem == "lotsched":
    from lotsched.cli import main as command

    sys.exit(command())
else:
    from lotsched_app.main import main as window

    sys.exit(window())

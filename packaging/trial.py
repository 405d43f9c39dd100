"""Tries an installed or standalone LotSched from outside, as a user's script would."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

_KINDS = {"wheel", "parallel", "batch"}
_PATIENCE_SECONDS = 900


def run(*command: str | Path, folder: Path | None = None) -> str:
    """Returns what the command prints. Exits if it fails."""
    done = subprocess.run(
        command,
        cwd=folder,
        env={**os.environ, "QT_QPA_PLATFORM": "offscreen"},
        capture_output=True,
        text=True,
        errors="replace",
        timeout=_PATIENCE_SECONDS,
        check=False,
    )
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} ended with status {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def try_commands(home: Path) -> None:
    """Solves and exports an example of each kind, imports a table, and has the window check itself."""
    suffix = ".exe" if os.name == "nt" else ""
    command, window = home / f"lotsched{suffix}", home / f"lotsched-app{suffix}"
    with tempfile.TemporaryDirectory(prefix="lotsched-trial-") as name:
        folder = Path(name)
        by_kind: dict[str, str] = {}
        for line in run(command, "example", folder=folder).splitlines():
            example = line.split()[0]
            by_kind.setdefault(json.loads(run(command, "example", example, folder=folder))["kind"], example)
        if set(by_kind) != _KINDS:
            sys.exit(f"The examples cover {sorted(by_kind)}, and not all of {sorted(_KINDS)}.")
        for kind, example in by_kind.items():
            run(command, "example", example, "--out", f"{kind}.lotsched", folder=folder)
            outputs = ("--json", "-", "--csv", f"{kind}.csv", "--xlsx", f"{kind}.xlsx")
            result = json.loads(run(command, "solve", f"{kind}.lotsched", "--time-limit", "3", *outputs, folder=folder))
            print(f"{example}: {result['status']}, cost {result['cost']:,.2f}")
        _try_import(command, folder)
        run(window, "--self-test", folder=folder)


def _try_import(command: Path, folder: Path) -> None:
    product = json.loads((folder / "parallel.lotsched").read_text(encoding="utf-8"))["products"][0]["name"]
    (folder / "orders.csv").write_text(f"Product;Due;Quantity\n{product};1;12,5\n", encoding="utf-8")
    plan = json.loads(run(command, "import", "parallel.lotsched", "orders", "orders.csv", "--out", "-", folder=folder))
    if [order["quantity"] for order in plan["orders"]] != [12.5]:
        sys.exit(f"The import gave {plan['orders']}, and not one order for 12.5.")

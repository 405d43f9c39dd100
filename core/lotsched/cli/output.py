"""What the commands share: exit statuses, and files that may be standard output."""

import errno
import json
import os
import re
import sys
from collections.abc import Iterable
from pathlib import Path

from lotsched.plan import Plan, refusal
from lotsched.plan.atomic import why_not_written, write_atomically
from lotsched.plan.file import draft_bytes

NO_SCHEDULE = 1
BAD_INPUT = 2
STANDARD_OUTPUT = "-"
_CONTROL_CHARACTERS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def write_output(target: str, content: bytes) -> None:
    """Raises `PlanError` with the reason, and then the old file is whole."""
    if target == STANDARD_OUTPUT:
        sys.stdout.flush()
        sys.stdout.buffer.write(content)
        return
    try:
        write_atomically(target, content)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise refusal(why_not_written(target, error)) from None


def write_json(target: str, fields: object) -> None:
    write_output(target, (json.dumps(fields, indent=1) + "\n").encode())


def write_plan(target: str, plan: Plan) -> None:
    write_output(target, draft_bytes(plan.to_dict(), None if target == STANDARD_OUTPUT else target))


def check_target(target: str) -> None:
    """Refuses what plainly cannot be written, before a long solve is spent on it."""
    if target == STANDARD_OUTPUT:
        return
    path = Path(target)
    try:
        problem = errno.EISDIR if path.is_dir() else 0 if path.absolute().parent.is_dir() else errno.ENOENT
        if problem:
            raise OSError(problem, "")
    except OSError as error:
        raise refusal(why_not_written(target, error)) from None


def check_targets(plan: str, targets: dict[str, str]) -> None:
    """`targets` go by their flags. Only --out may write over the plan."""
    source = os.path.realpath(plan)
    taken = {source: "the plan itself"}
    for form, target in targets.items():
        check_target(target)
        place = target if target == STANDARD_OUTPUT else os.path.realpath(target)
        if place in taken and target != os.devnull and (form, place) != ("out", source):
            raise refusal(f"--{form} {target} would write over {taken[place]}. Give it a file of its own.")
        taken[place] = f"the output of --{form}"


def tell(text: str, targets: Iterable[str]) -> None:
    """Prints for the user: on standard error, if standard output is among the targets."""
    print(printable(text), file=sys.stderr if STANDARD_OUTPUT in targets else sys.stdout)


def printable(text: str) -> str:
    """Users' text must not steer the terminal."""
    return _CONTROL_CHARACTERS.sub("?", text)

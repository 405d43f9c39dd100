"""`lotsched promise`."""

import argparse

from lotsched.cli.output import NO_SCHEDULE, check_targets, tell, write_json
from lotsched.plan import load
from lotsched.schedule.changes import changes_between

NAME = "promise"
HELP = "Find the earliest time at which a further order can be complete, without making another order later."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("plan", metavar="PLAN", help="a .lotsched file")
    add("--product", required=True, metavar="NAME", help="what is asked for")
    add("--quantity", required=True, type=float, metavar="Q", help="how much of it")
    add("--json", metavar="FILE", help="write the answer; a FILE of - is standard output")


def run(options: argparse.Namespace) -> int:
    from lotsched.studies.promise import promise

    targets = {} if options.json is None else {"json": options.json}
    check_targets(options.plan, targets)
    answer = promise(load(options.plan), options.product, options.quantity)
    lines = [str(answer), *[f"Limit: {answer.limit}."] * bool(answer.limit)]
    if answer.result:
        lines.append(f"With the order: {changes_between(answer.before, answer.result)}")
    if targets:
        write_json(options.json, answer.to_dict())
    tell("\n".join(lines), targets.values())
    return NO_SCHEDULE if answer.hour is None else 0

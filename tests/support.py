"""Plans for tests and benchmarks."""

import json
from pathlib import Path

from lotsched import make_plan

CASES = Path(__file__).parent / "cases"


def case_draft(name, **settings):
    """A reference plan as typed, with some settings changed."""
    draft = json.loads((CASES / f"{name}.lotsched").read_text(encoding="utf-8"))
    draft["settings"].update(settings)
    return draft


def case(name, **settings):
    return make_plan(case_draft(name, **settings))

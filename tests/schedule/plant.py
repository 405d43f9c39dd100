"""The reference plans for a plant's rules, with schedules that are written out."""

from lotsched.plan import Run, Schedule, make_plan
from lotsched.schedule import audit
from tests.support import case_draft


def rule(name, **sections):
    return {**case_draft(f"rule-{name}"), **sections}


def audited(draft, *runs):
    return audit(make_plan(draft), Schedule(runs))


def errors(result):
    return [finding.message for finding in result.findings if finding.severity == "error"]


MIX = Run("Mixer", "A", 24, 25, 30, 500, step=10)
FILL = Run("Filler", "A", 29, 30, 40, 500, step=20)
TANK_RUNS = (
    Run("Vat", "Base", 25, 25, 30, 50),
    Run("Filler", "Pack", 30, 30, 35, 50),
    Run("Vat", "Base", 30, 30, 35, 50),
    Run("Filler", "Pack", 35, 35, 40, 50),
)

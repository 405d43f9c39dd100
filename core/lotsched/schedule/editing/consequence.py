"""What an edit would do, before it is made."""

from lotsched.plan import Finding, Place, Schedule
from lotsched.schedule.account import account_for
from lotsched.schedule.result import Result


def consequence(result: Result, edited: Schedule) -> tuple[str | None, float]:
    """The first rule that would be broken at a place that is sound now, without its remedy; and the change in cost."""
    account = account_for(result.plan, edited)
    known = {_subject(finding) for finding in result.findings if finding.severity == "error"}
    faults = (finding for finding in account.findings if finding.severity == "error" and _subject(finding) not in known)
    fault = next(faults, None)
    return fault.message.rpartition(". ")[0] or fault.message if fault else None, account.cost - (result.cost or 0.0)


def _subject(finding: Finding) -> tuple[Place | None, float | None]:
    """A resource or a store may be over its capacity at one time, and sound at another."""
    is_timed = finding.place is not None and finding.place.table in ("resources", "stores")
    return finding.place, finding.hour if is_timed else None

"""Judging a result against a requirement."""

from .caveats import qualifying_notes, rests_on
from .judging import judge
from .margins import SHARE_THAT_MATTERS, doubt_db, judged_value, margin
from .requirement import OUTCOME_NAMES, Outcome, Requirement, Verdict

__all__ = [
    "OUTCOME_NAMES",
    "SHARE_THAT_MATTERS",
    "Outcome",
    "Requirement",
    "Verdict",
    "doubt_db",
    "judge",
    "judged_value",
    "margin",
    "qualifying_notes",
    "rests_on",
]

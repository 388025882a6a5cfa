"""How a pair's field tests changed between two versions, in sentences."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import zip_longest

from ...schema.field_tests import FieldTestSpec


def _named(test: FieldTestSpec, index: int) -> str:
    details = ", ".join(filter(None, (test.sound, str(test.date or ""), test.reference)))
    return f"Field test {index + 1} ({details})"


def _changed_keys(old: FieldTestSpec, new: FieldTestSpec) -> str:
    fields = FieldTestSpec.model_fields
    return ", ".join(
        f"“{field.title}”" for key, field in fields.items() if getattr(old, key) != getattr(new, key)
    )


def field_test_edits(old: Sequence[FieldTestSpec], new: Sequence[FieldTestSpec]) -> list[str]:
    before, after = ([test.model_dump_json() for test in tests] for tests in (old, new))
    edits = []
    for how, old_start, old_end, new_start, new_end in SequenceMatcher(None, before, after).get_opcodes():
        for was, now in (
            zip_longest(range(old_start, old_end), range(new_start, new_end)) if how != "equal" else ()
        ):
            if was is None:
                edits.append(f"{_named(new[now], now)} is added.")
            elif now is None:
                edits.append(f"{_named(old[was], was)} is removed.")
            else:
                edits.append(f"{_named(new[now], now)} is changed in {_changed_keys(old[was], new[now])}.")
    return edits

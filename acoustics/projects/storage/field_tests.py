"""Adding, changing and deleting a pair's field tests.

A test is known by its digest, so one that someone else has changed meanwhile is not found, and not overwritten.
"""

import hashlib
import json
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from catalog.validation import refusal

from ..models import Project, RoomPair
from ..schema import PairSpec
from ..schema.field_tests import MAX_FIELD_TESTS, FieldTestSpec
from . import conversion
from .locking import ConflictError, changing
from .saving import fresh_pair


def digest(test: FieldTestSpec) -> str:
    return hashlib.sha256(json.dumps(test.as_data(), sort_keys=True).encode()).hexdigest()[:16]


def tested_pairs(project: Project) -> QuerySet[RoomPair]:
    return project.pairs.filter(values__has_key="field_tests")


def _index(row: RoomPair, tests: list[FieldTestSpec], wanted: str) -> int:
    digests = [digest(test) for test in tests]
    if wanted not in digests:
        raise ConflictError(row)
    return digests.index(wanted)


def _store(row: RoomPair, spec: PairSpec, tests: list[FieldTestSpec], user: Any) -> None:
    if conversion.set_pair(row, spec.model_copy(update={"field_tests": tuple(tests)})):
        row.version += 1
        row.updated_at, row.updated_by = timezone.now(), user
        row.save()


def save_test(pair: RoomPair, test: FieldTestSpec, user: Any, replacing: str = "") -> int:
    """Add it, or put it in the place of the test with the digest `replacing`. Gives its number, from 1.

    Raises ConflictError and InvalidInputError.
    """
    with changing(pair.project_id) as project:
        row = fresh_pair(project, pair.pk)
        spec = conversion.pair_spec(row)
        tests = list(spec.field_tests)
        known = [digest(each) for each in tests]
        # A form that was sent twice must neither add the test twice nor conflict with itself.
        if digest(test) in known and replacing not in known:
            return known.index(digest(test)) + 1
        index = _index(row, tests, replacing) if replacing else len(tests)
        if index >= MAX_FIELD_TESTS:
            raise refusal(f"A pair may keep at most {MAX_FIELD_TESTS} field tests. Delete one first.")
        tests[index : index + 1] = [test]
        _store(row, spec, tests, user)
    return index + 1


def delete_test(pair: RoomPair, wanted: str, user: Any) -> None:
    """Raises ConflictError."""
    with changing(pair.project_id) as project:
        row = fresh_pair(project, pair.pk)
        spec = conversion.pair_spec(row)
        tests = list(spec.field_tests)
        del tests[_index(row, tests, wanted)]
        _store(row, spec, tests, user)

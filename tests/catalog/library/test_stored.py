import pytest
from django.db import IntegrityError, transaction

from catalog.library.changing import changing_records, records_changed
from catalog.library.stored import catalog_library, catalog_revision
from catalog.models import Assembly, Lining, Source
from catalog.records import LiningRecord
from catalog.validation import InvalidInputError


def test_an_unchanged_catalog_costs_one_query(catalog, django_assert_num_queries):
    first = catalog_library()
    with django_assert_num_queries(1):
        assert catalog_library() is first


def test_drafts_are_left_out_and_retired_records_are_not_offered(catalog):
    catalog_library()
    Lining.objects.filter(code="CFS-F01").update(status="draft")
    Lining.objects.filter(code="CFS-F02").update(status="retired")
    linings = catalog_library().linings
    assert linings.get("CFS-F01") is None
    assert linings["cfs-f02"].delta_stc == 2
    assert [each.code for each in linings.offered() if not each.build_up] == [
        "CFS-F03",
        "HCON203-F01",
        "HCON203-F02",
    ]


def test_a_rolled_back_change_leaves_no_trace(catalog):
    with transaction.atomic():
        Assembly.objects.by_code("CON200").delete()
        assert catalog_library().assemblies.get("CON200") is None
        transaction.set_rollback(True)
    Lining.objects.by_code("CFS-F01").delete()
    assert catalog_library().assemblies["CON200"].stc == 59


def test_codes_are_unique_in_any_letter_case(db):
    Lining.from_record(LiningRecord(code="Façade-Ä", source="Lab")).save()
    twin = Lining.from_record(LiningRecord(code="FAÇADE-ä", source="LAB"))
    assert [problem.place for problem in twin.problems()] == [("code",)]
    with pytest.raises(IntegrityError):
        twin.save()
    assert [source.code for source in Source.objects.all()] == ["Lab"]


def test_changes_are_announced_once_with_the_new_values_in_place(catalog, user):
    before, seen = catalog_revision(), []

    def listen(records, user, **_):
        seen.append(
            (len(records), user, catalog_revision() != before, catalog_library().linings["B"].delta_stc)
        )

    records_changed.connect(listen)
    with changing_records(user, "From a file") as changes:
        for code in "AB":
            changes.save(Lining.from_record(LiningRecord(code=code, source="Lab", delta_stc=3)))
    records_changed.disconnect(listen)

    assert seen == [(2, user, True, 3)]
    version = Lining.objects.by_code("A").history.get()
    assert (version.history_user, version.history_change_reason) == (user, "From a file")


def test_one_refused_record_undoes_all(catalog, user, announcements):
    with pytest.raises(InvalidInputError, match="Name the source"), changing_records(user) as changes:
        changes.save(Lining.from_record(LiningRecord(code="A", source="Lab")))
        changes.save(Lining.from_record(LiningRecord(code="B")))
    assert (Lining.objects.filter(build_up="").count(), Source.objects.count(), announcements) == (5, 2, [])

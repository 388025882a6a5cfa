"""What all stored records share. Their values are checked by `catalog.records`, whose keys they bear."""

import secrets
from typing import Any, ClassVar, Self, TypeVar

from django.db import models, transaction
from django.urls import reverse
from pydantic import TypeAdapter, ValidationError
from simple_history.models import HistoricalRecords

from acoustics.engine.spectra.decibels import figure

from ..records.impact import IMPACT_RATING_NAMES, impact_disagreements
from ..records.wording import at_layer
from ..validation import MAX_CODE_LENGTH, MAX_NAME_LENGTH, Name, Problem, Strict, problems_of
from .bookkeeping import Revision

M = TypeVar("M", bound="Coded")
# What the row of a build-up keeps of its estimate, for the admin's filters. It is never handed back to the record.
_FOR_LISTS = ("structure", "estimated")
Disagreements = list[tuple[tuple[str, ...], str, float, float]]


class Status(models.TextChoices):
    DRAFT = "draft"
    PUBLISHED = "published"
    RETIRED = "retired"


def naming_layers(problems: list[Problem], build_up: str) -> list[Problem]:
    """A form or a sheet has one box for all the layers, so a message must say which it means."""
    return [
        Problem(("build_up",), at_layer(build_up, each.place[1:], each.message))
        if each.place[:1] == ("build_up",)
        else each
        for each in problems
    ]


def code_key(code: str) -> str:
    """Folded in Python, because SQLite and PostgreSQL disagree on the case of letters beyond ASCII."""
    return " ".join(code.split()).casefold()


class CodedQuerySet(models.QuerySet[M]):
    def by_code(self, code: str) -> M | None:
        """The one with this code, in any letter case."""
        return None if "\0" in code else self.filter(code_key=code_key(code)).first()

    def update(self, **values: Any) -> int:
        with transaction.atomic():
            Revision.renew()
            return super().update(**values)

    def delete(self) -> tuple[int, dict[str, int]]:
        with transaction.atomic():
            Revision.renew()
            return super().delete()


class Coded(models.Model):
    """A row with a code and a history. Every write renews the catalog's revision."""

    code = models.CharField(max_length=MAX_CODE_LENGTH)
    code_key = models.CharField(max_length=3 * MAX_NAME_LENGTH, unique=True, editable=False)
    history = HistoricalRecords(
        inherit=True, excluded_fields=["code_key"], history_change_reason_field=models.TextField(null=True)
    )

    objects = CodedQuerySet.as_manager()

    class Meta:
        abstract = True
        ordering = ["code_key"]

    def __str__(self) -> str:
        return self.code

    def save(self, **options: Any) -> None:
        self.code_key = code_key(self.code)
        with transaction.atomic():
            Revision.renew()
            super().save(**options)

    def delete(self, *args: Any, **options: Any) -> tuple[int, dict[str, int]]:
        with transaction.atomic():
            Revision.renew()
            return super().delete(*args, **options)

    def problems(self) -> list[Problem]:
        """Why this cannot be saved as it stands."""
        twin = type(self).objects.exclude(pk=self.pk).by_code(self.code)
        taken = f"The {self._meta.verbose_name} “{twin}” has this code already."
        return [Problem(("code",), taken)] if twin else []


class Source(Coded):
    """A report or publication that data comes from."""

    code = models.CharField(
        "short name", max_length=MAX_NAME_LENGTH, help_text="As cited on worksheets, such as RR-337."
    )
    title = models.CharField(max_length=300, blank=True)
    authors = models.CharField(max_length=300, blank=True)
    publisher = models.CharField("laboratory or publisher", max_length=MAX_NAME_LENGTH, blank=True)
    year = models.PositiveSmallIntegerField(null=True, blank=True)
    url = models.URLField("web address", blank=True)
    credit = models.CharField(max_length=300, blank=True, help_text="Shown with every record of this source.")

    def problems(self) -> list[Problem]:
        try:
            TypeAdapter(Name).validate_python(self.code)
        except ValidationError as error:
            return [Problem(("code",), problem.message) for problem in problems_of(error)]
        return super().problems()

    @property
    def citation(self) -> str:
        parts = (self.authors, self.title, self.publisher, self.year)
        return ", ".join(str(part) for part in parts if part)


class CatalogRecord(Coded):
    """A stored record of any of the four kinds."""

    record_class: ClassVar[type[Strict]]
    page_name: ClassVar[str]

    status = models.CharField(
        max_length=10,
        choices=Status,
        default=Status.DRAFT,
        help_text="Consultants see no drafts. A retired record still calculates, but is no longer offered.",
    )

    class Meta(Coded.Meta):
        abstract = True

    def get_absolute_url(self) -> str:
        return reverse(f"catalog:{self.page_name}", args=[self.code])

    @classmethod
    def from_record(cls, record: Strict, status: str = Status.PUBLISHED) -> Self:
        """An unsaved row with the record's values."""
        return cls(status=status).apply_record(record)

    def apply_record(self, record: Strict) -> Self:
        """Take the record's values, without saving. Status, reason and PDF stay as they are."""
        for name, value in record.model_dump(mode="json").items():
            self._take(name, value)
        self.code_key = code_key(self.code)
        return self

    def _take(self, name: str, value: Any) -> None:
        setattr(self, name, value)

    def record_data(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.record_class.model_fields}

    def to_record(self) -> Any:
        return self.record_class.model_validate(self.record_data())

    @property
    def in_use(self) -> bool:
        """Whether a project refers to it. The projects app adds `uses`."""
        uses = getattr(self, "uses", None) if self.pk else None
        return uses is not None and uses.exists()

    def problems(self) -> list[Problem]:
        found = super().problems() + self._problems_of_use()
        try:
            return found + self._problems_of_values(self.to_record())
        except ValidationError as error:
            return found + naming_layers(problems_of(error), getattr(self, "build_up", ""))

    def _problems_of_values(self, record: Any) -> list[Problem]:
        return []

    def _problems_of_use(self) -> list[Problem]:
        if not self.in_use:
            return []
        found = []
        if not type(self).objects.filter(pk=self.pk, code_key=code_key(self.code)).exists():
            message = "Projects refer to this record by its code. Duplicate it to get one with a new code."
            found.append(Problem(("code",), message))
        if self.status == Status.DRAFT:
            found.append(Problem(("status",), "Projects use this record. Retire it instead."))
        return found


def report_path(instance: models.Model, filename: str) -> str:
    return f"laboratory-reports/{secrets.token_hex(16)}.pdf"


class LaboratoryRecord(CatalogRecord):
    """An assembly, a lining or a measured junction."""

    description = models.TextField(blank=True)
    source = models.ForeignKey(
        Source, models.PROTECT, related_name="%(class)s_records", null=True, blank=True
    )
    test_reference = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    report = models.FileField("laboratory’s PDF", upload_to=report_path, blank=True)
    estimated = models.BooleanField(default=False)
    listed = models.BooleanField(default=False)
    warning = models.TextField(blank=True)
    fire_safety = models.BooleanField("the warning concerns fire safety", default=False)
    band_width = models.CharField(
        "bands", max_length=6, choices={"third": "One-third octaves", "octave": "Octaves"}, default="third"
    )
    disagreement_reason = models.TextField(
        "reason for a rating that differs",
        max_length=1000,
        blank=True,
        help_text="Needed only where a stated rating is not the one that its spectrum gives.",
    )

    class Meta(CatalogRecord.Meta):
        abstract = True

    def save(self, **options: Any) -> None:
        """A source that `apply_record` did not find is made along with its first record."""
        with transaction.atomic():
            if (source := self.source) and source.pk is None:
                self.source = Source.objects.by_code(source.code) or Source.objects.create(code=source.code)
            super().save(**options)

    @property
    def source_code(self) -> str:
        return self.source.code if self.source else ""

    @property
    def is_build_up(self) -> bool:
        return bool(getattr(self, "build_up", ""))

    def _unfilled(self, name: str) -> Any:
        return self._meta.get_field(name).get_default()  # type: ignore[union-attr]

    def apply_record(self, record: Strict) -> Self:
        """Of a build-up it takes what was typed, so that it follows later estimates, and the keys of the lists."""
        for name in getattr(record, "derived_keys", ()):
            setattr(self, name, getattr(record, name) if name in _FOR_LISTS else self._unfilled(name))
        return super().apply_record(record)

    def _take(self, name: str, value: Any) -> None:
        if name != "source":
            super()._take(name, value)
        elif not value:
            setattr(self, name, None)
        elif code_key(value) != code_key(self.source_code):
            self.source = Source.objects.by_code(value) or Source(code=value)

    def record_data(self) -> dict[str, Any]:
        names = self.record_class.model_fields
        data = {name: self.source_code if name == "source" else getattr(self, name) for name in names}
        if not self.is_build_up:
            return data
        # Any other value was typed beside the layers, which the record refuses.
        return {
            name: value
            for name, value in data.items()
            if name in self.record_class.typed_keys  # type: ignore[attr-defined]
            or (name not in _FOR_LISTS and value != self._unfilled(name))
        }

    def rating_disagreements(self, record: Any) -> Disagreements:
        """(place, name, stated, worked out) of each stated rating that its spectrum does not give."""
        impact = impact_disagreements(record).items()
        return self._airborne_disagreements(record) + [
            ((key,), IMPACT_RATING_NAMES[key], *pair) for key, pair in impact
        ]

    def _airborne_disagreements(self, record: Any) -> Disagreements:
        raise NotImplementedError

    def disagreements(self, record: Any) -> list[Problem]:
        return [
            Problem(place, f"{name} is stated as {figure(stated)}, but the spectrum gives {figure(rated)}.")
            for place, name, stated, rated in self.rating_disagreements(record)
        ]

    def _problems_of_values(self, record: Any) -> list[Problem]:
        if self.is_build_up:
            return []
        found = [] if record.source else [Problem(("source",), "Name the source of the data.")]
        if not self.disagreement_reason.strip():
            advice = " Correct one of them, or give a reason for the difference."
            found += [Problem(each.place, each.message + advice) for each in self.disagreements(record)]
        return found

"""What the admin does for every kind of record: saving, history, search, actions and deletion."""

from collections.abc import Callable, Iterable
from itertools import count
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.utils import unquote
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db import models, transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize

from acoustics.engine.build_ups.layers import MATERIALS

from ..library.changing import changing_records
from ..library.search import search
from ..library.usage import usage_of
from ..models import CatalogRecord, Revision, Status
from ..validation import MAX_CODE_LENGTH, InvalidInputError
from .fields import AssemblyCodeInput, NumberField
from .history import entry_of

HISTORY_PAGE_SIZE = 20
_SHORT_CODE_HELP = (
    "The layers in NRC’s notation, such as 2G16_SS152(406)_GFB152_RC13(406)_G16. A section is drawn "
    f"if every material is one of {', '.join(sorted(MATERIALS))}."
)
_BUILD_UPS = {"assembly": "G16_WS89(406)_GFB89_RC13(610)_2G16", "lining": "RES30[20]_SCR55"}
_ASSEMBLY_CODES = ("base_assembly", "tested_separating", "tested_flanking")


class CodedAdmin(admin.ModelAdmin[Any]):
    change_form_template = "admin/catalog/record_form.html"

    class Media:
        css = {"all": ["css/catalog-admin.css"]}

    def changeform_view(self, request: HttpRequest, *args: Any, **options: Any) -> HttpResponse:
        if request.method != "POST":
            return super().changeform_view(request, *args, **options)
        # What the form has checked must still hold when it is saved.
        with transaction.atomic():
            Revision.hold()
            return super().changeform_view(request, *args, **options)

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        edited = obj is not None and self.has_change_permission(request, obj)
        return self.fieldsets_for(obj or self.model()) + [(None, {"fields": ["change_reason"]})] * edited

    def fieldsets_for(self, row: Any) -> list[Any]:
        """The form's fieldsets for this row, which is an empty one when adding."""
        raise NotImplementedError

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        """Also answers for a record that has been deleted."""
        if not self.has_view_or_change_permission(request):
            raise PermissionDenied
        key = unquote(object_id)
        versions = self.model.history.filter(
            id=key if key.isascii() and key.isdigit() and len(key) < 18 else 0
        )
        versions = versions.order_by("-history_id").select_related("history_user")
        page = Paginator(versions, HISTORY_PAGE_SIZE).get_page(request.GET.get("page"))
        if not page.paginator.count:
            raise Http404("There is no such record.")
        shown: list[Any] = [*versions[page.start_index() - 1 : page.end_index() + 1], None]
        context = {
            **self.admin_site.each_context(request),
            "title": f"History of {shown[0].code}",
            "opts": self.opts,
            "object": self.get_object(request, key),
            "page": page,
            "entries": [entry_of(self.model, *shown[n : n + 2]) for n in range(len(page))],
        }
        return render(request, "admin/catalog/history.html", context)


class RecordAdmin(CodedAdmin):
    actions = ["publish", "retire", "duplicate"]
    search_fields = ["code"]
    save_on_top = True

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **options: Any) -> Any:
        described = self.model.record_class.model_fields.get(db_field.name)
        if described and described.description:
            options["help_text"] = described.description
        if isinstance(db_field, models.FloatField):
            options["form_class"] = NumberField
        elif isinstance(db_field, models.TextField):
            options["widget"] = forms.Textarea(
                attrs={"rows": 3 if db_field.name == "description" else 2, "class": "vLargeTextField"}
            )
        elif db_field.name in _ASSEMBLY_CODES:
            options["widget"] = AssemblyCodeInput(attrs={"class": "vTextField"})
        elif db_field.name == "short_code":
            options["help_text"] = _SHORT_CODE_HELP
        elif db_field.name == "build_up":
            options["widget"] = forms.TextInput(
                {"placeholder": "Only for a construction without a test", "spellcheck": "false"}
            )
            options["help_text"] += f" For example, {_BUILD_UPS[self.model.page_name]}."
        field = super().formfield_for_dbfield(db_field, request, **options)
        if field and db_field.name == "source":
            field.widget.can_delete_related = field.widget.can_view_related = False
        return field

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        if not search_term:
            return queryset, False
        rows = {row.code: row for row in queryset}
        found = search([row.to_record() for row in rows.values()], search_term)
        return queryset.filter(pk__in=[rows[record.code].pk for record in found]), False

    def get_view_on_site_url(self, obj: Any = None) -> str | None:
        return obj and obj.get_absolute_url()

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        row = self.get_object(request, unquote(object_id))
        if row and self.has_view_permission(request, row) and not self.has_change_permission(request, row):
            return redirect(row)
        context = {**(extra_context or {}), "usage": row and usage_of(row, request.user)}
        return super().change_view(request, object_id, form_url, context)

    def save_model(self, request: HttpRequest, obj: CatalogRecord, form: Any, change: bool) -> None:
        with changing_records(request.user, form.cleaned_data.get("change_reason", "")) as changes:
            changes.save(obj)

    def has_delete_permission(self, request: HttpRequest, obj: CatalogRecord | None = None) -> bool:
        return super().has_delete_permission(request, obj) and not (obj and obj.in_use)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Django's own list of what protects a record would name other people's room pairs."""
        if used := [f"The projects that use {row}. Retire it instead." for row in objs if row.in_use]:
            return [], {}, set(), used
        return super().get_deleted_objects(objs, request)

    def _save_each(
        self, request: HttpRequest, rows: Iterable[Any], change: Callable[[Any], str], done: str
    ) -> list[CatalogRecord]:
        """All or nothing. `change` alters a row and returns the reason for its history."""
        try:
            with changing_records(request.user) as changes:
                for row in rows:
                    changes.reason = change(row)
                    changes.save(row)
        except InvalidInputError as error:
            self.message_user(request, f"Nothing was changed. {row}: {error}", messages.ERROR)
            return []
        saved = len(changes.records)
        self.message_user(request, f"{saved} record{pluralize(saved)} {done}.", messages.SUCCESS)
        return changes.records

    def _set_status(self, request: HttpRequest, queryset: Any, status: Status) -> None:
        def change(row: CatalogRecord) -> str:
            row.status = status
            return ""

        self._save_each(request, queryset.exclude(status=status), change, status.value)

    @admin.action(description="Publish", permissions=["change"])
    def publish(self, request: HttpRequest, queryset: Any) -> None:
        self._set_status(request, queryset, Status.PUBLISHED)

    @admin.action(description="Retire", permissions=["change"])
    def retire(self, request: HttpRequest, queryset: Any) -> None:
        self._set_status(request, queryset, Status.RETIRED)

    @admin.action(description="Duplicate as drafts", permissions=["add"])
    def duplicate(self, request: HttpRequest, queryset: Any) -> HttpResponse | None:
        copies = self._save_each(request, queryset, self._into_copy, "duplicated as draft")
        if len(copies) == 1:
            return redirect(f"admin:catalog_{self.opts.model_name}_change", copies[0].pk)
        return None

    def _into_copy(self, row: CatalogRecord) -> str:
        original = row.code
        endings = (" copy" if number == 1 else f" copy {number}" for number in count(1))
        codes = (original[: MAX_CODE_LENGTH - len(ending)].rstrip() + ending for ending in endings)
        row.code = next(code for code in codes if not self.model.objects.by_code(code))
        row.pk, row._state.adding, row.status = None, True, Status.DRAFT
        return f"Duplicated from {original}"

"""Reads and writes whole tables as rows of JSON values, the same on SQLite and PostgreSQL.

Rows go in by plain SQL, so that no signal, history record or `auto_now` alters them on the way.
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from django.apps.registry import Apps
from django.core.management.color import no_style
from django.db import connection, models

Table = type[models.Model]
ROWS_AT_ONCE = 200


def tables_of(apps: Apps) -> dict[str, Table]:
    """Every table by its name, history and many-to-many tables included."""
    every = apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in every if model._meta.managed and not model._meta.proxy}


def fields_of(table: Table) -> dict[str, models.Field[Any, Any]]:
    stored = [field for field in table._meta.local_concrete_fields if not field.generated]
    return {field.attname: field for field in stored}


def read_rows(table: Table) -> Iterator[dict[str, Any]]:
    fields = fields_of(table)
    rows: models.QuerySet[models.Model] = models.QuerySet(table)
    for row in rows.order_by("pk").iterator(ROWS_AT_ONCE):
        yield {name: _to_json(field, row) for name, field in fields.items()}


def _to_json(field: models.Field[Any, Any], row: models.Model) -> Any:
    value = vars(row)[field.attname]
    return value if value is None or isinstance(value, int | float) else field.value_to_string(row)


def write_rows(table: Table, rows: Iterable[dict[str, Any]]) -> None:
    fields, quote = fields_of(table), connection.ops.quote_name
    columns = ", ".join(quote(str(field.column)) for field in fields.values())
    places = ", ".join(["%s"] * len(fields))
    statement = f"INSERT INTO {quote(table._meta.db_table)} ({columns}) VALUES ({places})"
    values = ([_from_json(field, row[name]) for name, field in fields.items()] for row in rows)
    with connection.cursor() as cursor:
        while batch := list(islice(values, ROWS_AT_ONCE)):
            cursor.executemany(statement, batch)


def _from_json(field: models.Field[Any, Any], value: Any) -> Any:
    if value is None and isinstance(field, models.JSONField) and not field.null:
        return field.get_db_prep_value(None, connection)  # JSON's null, not SQL's
    return None if value is None else field.get_db_prep_save(field.to_python(value), connection)


def empty_tables(names: Iterable[str]) -> None:
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), list(names), reset_sequences=True))


def last_id(table: Table) -> int:
    """The highest id ever given out. A new row with a deleted row's id would inherit its history."""
    key = table._meta.auto_field
    if key is None:
        return 0
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT seq FROM sqlite_sequence WHERE name = %s", [table._meta.db_table])
        else:
            cursor.execute(
                "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s)::regclass)",
                [connection.ops.quote_name(table._meta.db_table), key.column],
            )
        counted = (cursor.fetchone() or [0])[0]
    return max(counted or 0, models.QuerySet(table).aggregate(highest=models.Max("pk"))["highest"] or 0)


def set_last_id(table: Table, value: int) -> None:
    key, name = table._meta.auto_field, table._meta.db_table
    if key is None or not value:
        return
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [name])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [name, value])
        else:
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s)",
                [connection.ops.quote_name(name), key.column, value],
            )

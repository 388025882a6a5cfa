"""For the statements of every edit, which Django takes longer to write than the database does to run."""

from collections.abc import Callable, Mapping
from copy import copy
from functools import wraps
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Model, QuerySet

Row = TypeVar("Row")

# Stand in for the keys while the SQL is written. Every kind of primary key can hold them.
_STAND_INS = range(2**31 - 10, 2**31)
_LARGEST_KEY = 2**63 - 1


def compiled(build: Callable[..., "QuerySet[Any, Row]"]) -> Callable[..., list[Row]]:
    """A query whose SQL is written once. `build` takes only primary keys, and may only filter by them.

    The rows are read afresh at each call.
    """
    written: dict[str, tuple[QuerySet[Any, Row], Any, Any]] = {}

    @wraps(build)
    def rows(*keys: int | str) -> list[Row]:
        if any(isinstance(key, int) and abs(key) > _LARGEST_KEY for key in keys):
            return []
        connection = connections[DEFAULT_DB_ALIAS]
        if connection.vendor not in written:
            pattern = build(*_STAND_INS[: len(keys)])
            compiler = pattern.query.clone().get_compiler(connection=connection)
            written[connection.vendor] = pattern, compiler, compiler.as_sql()
        pattern, compiler, (sql, values) = written[connection.vendor]
        given = {type(key)(stand_in): key for stand_in, key in zip(_STAND_INS, keys, strict=False)}
        query, own = pattern.all(), copy(compiler)
        own.connection, own.as_sql = connection, lambda: (sql, [given.get(one, one) for one in values])
        vars(query.query)["get_compiler"] = lambda *_, **__: own
        return list(query)

    return rows


def update(model: type[Model], keys: Mapping[str, int], values: Mapping[str, Any]) -> None:
    """As `model.objects.filter(**keys).update(**values)`, for plain values."""
    connection, meta = connections[DEFAULT_DB_ALIAS], model._meta
    fields: list[Any] = [meta.get_field(name) for name in (*values, *keys)]
    terms = [f"{connection.ops.quote_name(field.column)} = %s" for field in fields]
    changes, rows = ", ".join(terms[: len(values)]), " AND ".join(terms[len(values) :])
    given = zip(fields, (*values.values(), *keys.values()), strict=True)
    with connection.cursor() as cursor:
        cursor.execute(
            f"UPDATE {connection.ops.quote_name(meta.db_table)} SET {changes} WHERE {rows}",
            [field.get_db_prep_save(value, connection) for field, value in given],
        )

"""What a laboratory's own table has, and an export has not: other quantities, and Rw with its terms."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

from ..models import Lining
from ..reading import ReadError, Row, Table
from ..reading.errors import quoted
from ..reading.headers import heading_key, says_total
from ..reading.quantities import (
    IMPACT_SPECTRA,
    Kind,
    Quantity,
    are_quantities,
    spectrum_quantity,
    titled_quantity,
)
from ..reading.spectra.labels import is_frequency_heading
from .layout import QUANTITY, Layout, SpectrumColumns

_WITH_TERMS = re.compile(r"([^()]{1,12}?) ?\(([^();]{1,12}?)(?:;|, |,(?=[-−–+])|/)([^();]{1,12})\)(?: ?dB)?")


@dataclass(frozen=True)
class PartialRow(Row):
    """Of a table whose bands serve R in some rows and Ln in others. It says nothing of the spectrum that it lacks."""

    lacks: SpectrumColumns


def _titled(layout: Layout, table: Table) -> Quantity | None:
    """The impact sound that a title names, if the bands' own headings leave room for it."""
    first = min(cell.position.row for cell in table.headings.values())
    texts = [cell.text for number, row in table.sheet.rows.items() if number < first for cell in row.values()]
    quantity = titled_quantity(texts)
    bands = [cell for key, cell in table.headings.items() if key in layout.places.keys() - layout.by_heading]
    bare = bands and all(cell.text[:1].isdigit() for cell in bands)
    return quantity if bare and quantity and quantity.kind in IMPACT_SPECTRA else None


def _quantities(layout: Layout, table: Table, believed: bool) -> list[Quantity | None]:
    """What each row's bands are: by a column that says so, by the row's name, or by the title."""
    names = [row.cells["code"].text if "code" in row.cells and not believed else "" for row in table.rows]
    among_others, titled = are_quantities(names), _titled(layout, table)
    stated = [row.cells.pop(QUANTITY, None) for row in table.rows]
    table.headings.pop(QUANTITY, None)
    return [
        (cell and spectrum_quantity(cell.text, among_others=True))
        or spectrum_quantity(name, among_others=among_others)
        or titled
        for name, cell in zip(names, stated, strict=True)
    ]


def _specimen(row: Row) -> str:
    """“F1” of “F1, Ln (dB)”; empty where the name is only that of a quantity."""
    name = row.cells["code"].text if "code" in row.cells else ""
    quantity = spectrum_quantity(name)
    return heading_key(quantity.pattern.sub("", re.sub(r"\bdB\b", "", name)) if quantity else name)


def _join_impact(layout: Layout, table: Table, airborne: list[Row], impact: list[Row]) -> list[Row]:
    """Each row of impact sound goes to the airborne row of its specimen, or else makes a record of its own."""
    main = layout.spectra[0]
    moved = {main.heading(band): heading for band, heading in layout.impact.headings.items()}
    table.headings = {
        moved[key]: cell for key, cell in table.headings.items() if key in moved
    } | table.headings
    rows: list[Row] = [PartialRow(row.position, row.cells, layout.impact) for row in airborne]
    places: dict[str, list[int]] = defaultdict(list)
    for place, row in enumerate(airborne):
        places[_specimen(row)].append(place)
    for row in impact:
        cells = {moved.get(key, key): cell for key, cell in row.cells.items()}
        name = _specimen(row)
        partners = places.get(name) or (range(len(airborne)) if not name else ())
        if not partners:
            rows.append(PartialRow(row.position, cells, main))
        elif len(partners) == 1 and isinstance(partner := rows[partners[0]], PartialRow):
            rows[partners[0]] = Row(partner.position, cells | partner.cells)
        else:
            symbol = layout.impact.symbol
            cause = f"Whose {symbol} is this? Name it like its record, as “F1 {symbol}” beside “F1”, or remove it."
            table.errors.append(ReadError(cause, row.position))
    return rows


def sort_by_quantity(layout: Layout, table: Table) -> None:
    """Ln beside a specimen's R joins its record. Deficiencies or field values there are no records.

    The names in a column headed “code” are believed.
    """
    believed = heading_key(table.headings["code"].text) == "code"
    wanted = (Kind.LABORATORY, Kind.IMPROVEMENT) if layout.model is Lining else (Kind.LABORATORY,)
    airborne, impact = [], []
    for row, quantity in zip(table.rows, _quantities(layout, table, believed), strict=True):
        name = row.cells["code"].text if "code" in row.cells else ""
        if not believed and is_frequency_heading(name):
            cause = "A second table begins here. Put all the bands in one row or column."
            table.errors.append(row.cells["code"].error(cause))
            break
        if quantity is None or quantity.kind in wanted:
            airborne.append(row)
        elif quantity.symbol == layout.impact.symbol and not layout.spectra[0].prefix:
            impact.append(row)
        else:
            advice = " If it is a record, head the names with “code”." if spectrum_quantity(name) else ""
            table.notes.append(
                row.position.say(f"{quoted(name)} was left out. {quantity.statement}.{advice}")
            )
    table.rows = _join_impact(layout, table, airborne, impact) if impact else airborne


def refuse_totals(table: Table) -> None:
    """Not left out, since a record could be called that; and its sums would only give misleading errors."""
    last = table.rows[-1].cells.get("code") if len(table.rows) > 2 else None
    if last and says_total(last.text) and "source" not in table.rows[-1].cells:
        table.errors.append(last.error(f"{quoted(last.text)} looks like a total, not a record. Remove it."))
        table.rows.pop()


def _with_terms(table: Table, row: Row, key: str) -> Row:
    cell = row.cells.get(key)
    found = cell and not cell.fault and _WITH_TERMS.fullmatch(cell.text)
    if not cell or not found:
        return row
    cells = row.cells | {key: cell._replace(text=found[1].strip())}
    for term, text in zip(("c", "ctr"), found.groups()[1:], strict=True):
        own = key.removesuffix("rw") + term
        if own in row.cells:
            table.errors.append(row.cells[own].error(f"{own} is also given in {cell.position}. Keep one."))
        cells[own] = cell._replace(text=text.strip())
    return replace(row, cells=cells)


def split_adaptation_terms(layout: Layout, table: Table) -> None:
    """Makes three cells of 51 (-1; -5)."""
    for key in [key for key in table.headings if key.endswith("rw") and key in layout.by_heading]:
        rows = [_with_terms(table, row, key) for row in table.rows]
        terms = [key.removesuffix("rw") + term for term in ("c", "ctr")]
        if rows != table.rows or "ctr" in heading_key(table.headings[key].text):
            table.headings = dict.fromkeys(terms, table.headings[key]) | table.headings
        table.rows = rows

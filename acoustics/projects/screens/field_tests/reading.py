"""Bringing pasted text and files into the rows of the form."""

import re
from dataclasses import dataclass, field
from typing import Any

from django.http import HttpRequest

from catalog.reading import MAX_FILE_BYTES, ReadError, read_pasted, read_spectra
from catalog.reading.errors import quoted
from catalog.reading.spectra.grid import GridError
from catalog.screens.reading_grid import grid_html, posted_corrections

from .grid import MAX_ROWS, Row, texts_of
from .intake import Found, found_in, intake

FORM_ID = "field-test"
MAX_FILES = 60
_CELL = re.compile(r"r(\d{1,3})-(\d{2,4})")
_NOTES_SHOWN = 12


@dataclass
class Outcome:
    """What became of it. `settings` are fields of the form that the headings decide."""

    rows: list[Row]
    error: str = ""
    grid: str = ""
    news: list[str] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    settings: dict[str, str] = field(default_factory=dict)


def _into_row(pasted: str, cell: str, rows: list[Row], octave: bool) -> bool:
    """One spectrum that was pasted into a cell fills that row; without its bands, from that cell on."""
    found = _CELL.fullmatch(cell)
    if not found or int(found[1]) >= len(rows):
        return False
    try:
        spectra = read_pasted(pasted, int(found[2]), octave=octave).spectra
    except GridError:
        return False
    if len(spectra) == 1:
        rows[int(found[1])].texts |= texts_of(spectra[0].values, spectra[0].lower_bound_hz)
    return len(spectra) == 1


def bring_in(request: HttpRequest, rows: list[Row], sound: str, standard: str) -> Outcome:
    """All of it is added to the rows, or nothing."""
    posted, pasted = request.POST, request.POST.get("pasted", "")
    uploads: list[Any] = request.FILES.getlist("files")
    if len(uploads) > MAX_FILES or sum(upload.size for upload in uploads) > 2 * MAX_FILE_BYTES:
        limit = f"{MAX_FILES} files, of {2 * MAX_FILE_BYTES // 1024**2} MB in all"
        return Outcome(rows, f"Choose at most {limit}.")
    sources: list[tuple[str, str | bytes]] = [(upload.name, upload.read()) for upload in uploads]
    found: list[Found] = []
    outcome, kept = Outcome(rows), [row for row in rows if row.filled]
    for name, source in sources if sources and not pasted.strip() else [("", pasted), *sources]:
        corrections = posted_corrections(posted, source)
        try:
            if isinstance(source, bytes):
                reading = read_spectra(source, name, corrections)
            elif not sources and _into_row(source, posted.get("pasted_at", ""), rows, "octave" in posted):
                return outcome
            else:
                reading = read_pasted(source, corrections=corrections)
        except ReadError as error:
            what = f"The file {quoted(name)}" if name else "The pasted text"
            return Outcome(
                rows, f"{what} was not read. {error}", grid_html(error, source, "how-read", FORM_ID)
            )
        if len(kept) + len(found) + len(reading.spectra) > MAX_ROWS:
            return Outcome(
                rows, f"A test takes at most {MAX_ROWS} rows. Give one spectrum for each microphone."
            )
        found += found_in(reading, name)
        notes = (*reading.notes, *(note for spectrum in reading.spectra for note in spectrum.notes))
        outcome.ignored += [f"{name}: {note}" if len(sources) > 1 else note for note in notes]
    taken = intake(found, sound, standard)
    if not taken.rows:
        return Outcome(rows, " ".join(["There is no reading of a test here.", *taken.notes]))
    have = {row.role for row in (*kept, *taken.rows)}
    # An empty row stays while its reading is still to come.
    waiting = [row for row in rows if not row.filled and taken.awaits(row.role) and row.role not in have]
    outcome.rows = [*kept, *taken.rows, *waiting]
    count = len(taken.rows)
    outcome.news = [f"Read {count} row{'s' * (count != 1)}. Check what each was taken as.", *taken.notes]
    outcome.ignored = list(dict.fromkeys(outcome.ignored))[:_NOTES_SHOWN]
    settings = {"sound": taken.sound, "averaged": "on" * taken.averaged, "octave": "on" * taken.octave}
    outcome.settings = {key: value for key, value in settings.items() if value}
    return outcome

"""From what the reader found in a paste or a file to rows of the grid."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from acoustics.engine.field.quantities import QUANTITIES
from acoustics.projects.storage.wording import first_names
from catalog.reading import NamedSpectrum, Reading
from catalog.reading.errors import quoted
from catalog.reading.spectra.axes import Block, find_blocks
from catalog.reading.spectra.labels import value_or_none

from .grid import AT_A_POSITION, FINISHED, LEFT_OUT, READINGS, RECEIVING, SOURCE, TIME, Row, texts_of
from .labels import Label, labels_of

_TITLE_LINES = 3
_NAMES_LISTED = 6
# A test with more than this many “positions” in each room numbers its microphones so.
_MOST_LOUDSPEAKER_PLACES = 2


@dataclass
class Found:
    spectrum: NamedSpectrum
    name: str
    label: Label
    left_out: bool = False


@dataclass
class Intake:
    """`sound` is what the headings say that the test is, if they do."""

    rows: list[Row]
    sound: str = ""
    averaged: bool = False
    octave: bool = False
    notes: list[str] = field(default_factory=list)

    def awaits(self, role: str) -> bool:
        """Whether a test of this kind has a reading of that role."""
        finished = any(row.role in FINISHED for row in self.rows)
        return role in READINGS and not finished and (role, self.sound) != (SOURCE, "impact")


def _titled(block: Block, place: int, text: str) -> str:
    """A bare 2 under the heading “Position” is “Position 2”."""
    heading = block.axis.get(place)
    return (
        f"{heading.text} {text}"
        if heading and len(text) <= 2 and (text.isdigit() or len(text) == 1)
        else text
    )


def _has_values(block: Block, number: int) -> bool:
    return any(value_or_none(cell) for place, cell in block.lines[number].items() if place in block.bands)


def _headings(block: Block, number: int) -> tuple[str, list[str]]:
    """The words of a line itself, and then those of its group and its table, the nearest first."""
    first, line = min(block.bands), block.lines[number]
    # Further up a column stand a table's titles, not its own words.
    start = 0 if block.across else first - _TITLE_LINES - 1
    own = [_titled(block, place, cell.text) for place, cell in line.items() if start < place < first]
    around: dict[int, str] = {}
    sections = []
    for earlier in sorted((each for each in block.lines if each < number), reverse=True):
        cells = {place: cell.text for place, cell in block.lines[earlier].items() if start < place < first}
        if block.across and not _has_values(block, earlier):
            sections.append(" ".join(cells.values()))
            break
        # A heading merged over several lines stands in the first of them, further out than their own words.
        innermost = max((place for place in line if place < first), default=first)
        merged = {p: _titled(block, p, text) for p, text in cells.items() if p not in line and p < innermost}
        around = merged | around
    corner = [cell.text for place, cell in reversed(block.axis.items()) if start < place < first]
    if block.across:
        above = (
            block.sheet.rows.get(row, {}) for row in range(block.number - 1, block.number - _TITLE_LINES, -1)
        )
        titles = [" ".join(cell.text for cell in row.values()) for row in above if 0 < len(row) <= 2]
        # Over several columns of words stand their captions, such as “Source position”.
        corner = [*(corner if len(corner) == 1 else ()), *titles[:1]]
    return " ".join(own), [*(around[place] for place in sorted(around, reverse=True)), *sections, *corner]


def _lines(reading: Reading) -> Iterator[tuple[NamedSpectrum, str, list[str]]]:
    """Each spectrum with its headings. The reader gives them in the order of their tables."""
    places: dict[str, list[tuple[Block, int]]] = defaultdict(list)
    for grid in reading.grids:
        for block in find_blocks(grid):
            for number in block.lines:
                places[str(block.position(number))].append((block, number))
    for spectrum in reading.spectra:
        if not spectrum.values:
            continue
        candidates = places[spectrum.place]
        fitting = (each for each in candidates if min(spectrum.values) in each[0].bands.values())
        if (found := next(fitting, None)) is None:
            yield spectrum, "", []
            continue
        candidates.remove(found)
        block, number = found
        own, around = _headings(block, number)
        # The reader takes an impact level's ≤ as printed; here it marks the limit of measurement.
        cells = {int(band): block.lines[number].get(place) for place, band in block.bands.items()}
        bounds = [band for band, cell in cells.items() if cell and cell.text.startswith(("≤", "⩽", "<"))]
        spectrum = replace(spectrum, lower_bound_hz=(*spectrum.lower_bound_hz, *bounds))
        said = spectrum.quantity.symbol if spectrum.quantity and spectrum.quantity.symbol != "Ln" else ""
        band_label = block.axis[max(block.bands)].text
        yield spectrum, f"{block.name} {own}".strip(), [*around, band_label, block.sheet.name, said]


def found_in(reading: Reading, filename: str = "") -> list[Found]:
    lines, stem, found = list(_lines(reading)), filename.rpartition(".")[0], []
    labels = labels_of([(own, [*around, stem]) for _, own, around in lines])
    for (spectrum, own, _), label in zip(lines, labels, strict=True):
        name = " · ".join(filter(None, (stem if len(lines) < 5 else "", own))) or spectrum.name
        found.append(Found(spectrum, name, label, label.no_reading))
    return found


def _leave_out(found: Sequence[Found], notes: list[str], why: str) -> None:
    if found:
        names = list(dict.fromkeys(quoted(each.name, 30) for each in found))
        notes.append(f"Left out {first_names(names, _NAMES_LISTED)}: {why}.")
    for each in found:
        each.left_out = True


def _choose(found: Sequence[Found], standard: str, notes: list[str]) -> None:
    """Leaves out what would otherwise count twice."""

    def kept(*roles: str) -> list[Found]:
        return [each for each in found if not each.left_out and each.label.role in roles]

    _leave_out([each for each in found if each.left_out], notes, "no reading of the test")
    if not all(each.spectrum.octave for each in found):
        octaves = [each for each in found if each.spectrum.octave and not each.left_out]
        _leave_out(octaves, notes, "the one-third octaves are taken")
    if kept(RECEIVING):
        _leave_out(kept(*FINISHED), notes, "Flankwise works that out from the levels")
    elif results := kept(*FINISHED):
        best = min(
            results, key=lambda each: (QUANTITIES[each.label.role].standard != standard, not each.label.mean)
        )
        rivals = [each for each in results if each.label == best.label]
        _leave_out(
            [each for each in kept(*READINGS, *FINISHED) if each not in rivals], notes, "one result is enough"
        )
    if {each.label.decay for each in kept(TIME)} >= {"20", "30"}:
        _leave_out([each for each in kept(TIME) if each.label.decay == "30"], notes, "T20 is taken")
    weighted = [each for each in kept(*READINGS) if each.label.weighted]
    _leave_out(weighted, notes, "a test needs levels without frequency weighting")
    means = [
        each
        for each in kept(*READINGS)
        if each.label.mean and any(not other.label.mean for other in kept(each.label.role))
    ]
    _leave_out(means, notes, "the readings are averaged here")


def _positions(found: Sequence[Found], impact: bool, notes: list[str]) -> list[str]:
    """The position of the source for each, numbered from 1."""
    placed = [each.label for each in found if not each.left_out and each.label.role in AT_A_POSITION]
    places = [{label.place for label in placed if label.role == role} for role in (SOURCE, RECEIVING)]
    by_machine = any(label.machine for label in placed)
    by_place = not by_machine and (
        impact or (places[0] == places[1] and len(places[0]) <= _MOST_LOUDSPEAKER_PLACES)
    )
    if not by_machine and len(places[1]) > 1:
        whose = ("tapping machine" if impact else "loudspeaker") if by_place else "microphone"
        notes.append(
            f"“Position” was taken as that of the {whose}. If it is not, change the column “Position”."
        )
    marks = [each.label.place if by_place else each.label.machine for each in found]
    return [mark if mark.isdigit() else str(ord(mark) - ord("a") + 1) if mark else "1" for mark in marks]


def intake(found: Sequence[Found], sound: str, standard: str) -> Intake:
    notes: list[str] = []
    found = [replace(each) for each in found]
    _choose(found, standard, notes)
    labels = [each.label for each in found if not each.left_out]
    roles = {label.role for label in labels}
    said = next((QUANTITIES[role].sound for role in sorted(roles) if role in FINISHED), "")
    if not said and SOURCE in roles and not any(label.tapping for label in labels):
        said = "airborne"
    elif not said and SOURCE not in roles and any(label.tapping for label in labels):
        said = "impact"
    impact = (said or sound) == "impact"
    rows = [
        Row(
            LEFT_OUT if each.left_out else each.label.role,
            position,
            each.name,
            texts_of(each.spectrum.values, each.spectrum.lower_bound_hz, "≤" if impact else "≥"),
        )
        for each, position in zip(found, _positions(found, impact, notes), strict=True)
        if not each.label.no_reading or len(found) == 1
    ]
    in_rooms = [label for label in labels if label.role in (SOURCE, RECEIVING)]
    averaged = bool(in_rooms) and all(label.mean for label in in_rooms)
    octave = any(each.spectrum.octave for each in found if not each.left_out and each.label.role in FINISHED)
    return Intake(rows, said, averaged, octave, notes)

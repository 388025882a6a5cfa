"""Proposes what each type counts as, and its layers. What the model does not say is taken the less favourable way."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import count
from typing import NamedTuple

from acoustics.engine.build_ups.layers import Layer, short_code_of
from catalog.library import Library
from catalog.records import LiningRecord
from catalog.validation import InvalidInputError

from ..answers import Answers, TypeAnswer
from ..building import Building, ElementType, MaterialLayer
from ..judged import flanking_stacks, type_uses
from ..type_records import built_record, lining_positions
from . import arranging
from .materials import FRAMES, NoProposalError, Notes, Read, meanings, read_layers

_CODE_LENGTH = 28
# Of a size in a type's name, to the millimetre.
_UNITS_MM = (1, 10, 25.4, 1000)
_THICKEST_FINISH_MM = 25


class TypeProposal(NamedTuple):
    """Without an `answer`, the remarks say what stopped it."""

    answer: TypeAnswer | None
    remarks: tuple[str, ...]


def _layer_from_name(of_type: ElementType, notes: Notes) -> MaterialLayer:
    """Only for a name that is one solid material, with at most its thickness."""
    name, thickness = of_type.name.rpartition(":")[2].strip(), of_type.thickness_mm
    layer, found = MaterialLayer(material=name, thickness_mm=thickness), meanings(name)
    sizes = [float(size.replace(",", ".")) for size in re.findall(r"\d{1,6}(?:[.,]\d{1,6})?", name)]
    sized = any(abs(size * unit - thickness) <= 2 for size in sizes for unit in _UNITS_MM)
    one_material = len({*found} - {"masonry"}) == 1
    solid = (
        one_material
        and Read(layer, found[0]).structural
        and (sized or (not sizes and len(name.split()) == 1))
    )
    if not solid and not (found == ["finish"] and thickness <= _THICKEST_FINISH_MM):
        raise NoProposalError("The model gives no layers, and the name does not say what it is made of.")
    notes.assumed.append("The model gives no layers, so this is from the type’s name and thickness.")
    return layer


def _without_core(
    of_type: ElementType, layers: list[Read], alone: bool, notes: Notes
) -> tuple[str, list[Layer]]:
    leaves = [run for run in arranging.runs_of(layers) if not run[0].soft]
    on_joists = of_type.kind in ("floor", "roof") and any(one.meaning in FRAMES for one in layers)
    poured = any(one.meaning == "screed" for one in layers)
    if not leaves and any(one.meaning in FRAMES for one in layers):
        raise NoProposalError("It is a frame whose boards are not among its layers.")
    if not leaves:
        notes.assumed.append("It has no board, screed or masonry, so it adds nothing that can be estimated.")
        arranging.covered(layers, notes)  # for its notes on what is left out
        return "ignored", []
    covering = of_type.covering or (poured and not on_joists)
    if not covering and (
        len(leaves) > 1 or alone or (on_joists and not layers[0].soft) or of_type.kind == "roof"
    ):
        inner = arranging.covered(arranging.covered(layers[::-1], notes)[::-1], notes)
        if len(leaves) > 1:
            return "assembly", arranging.framed(inner, of_type.upright, notes)
        if on_joists:
            notes.assumed.append(
                "It has boards on one face only, so they count alone. If a ceiling is another type, add the joists "
                "and its board here, and count that type as nothing."
            )
        return "assembly", arranging.leaf(inner, notes)
    if of_type.kind == "ceiling":
        notes.assumed.append("Any void above it is left out: add it as an air gap.")
    from_the_top = of_type.kind == "flooring" or poured or (layers[-1].soft and not layers[0].soft)
    return "lining", arranging.lining(layers[::-1] if from_the_top else layers, notes)


def _answer(of_type: ElementType, code: str, alone: bool, notes: Notes) -> TypeAnswer:
    found = [meanings(one.material)[:1] for one in of_type.layers] or [meanings(of_type.name)[:1]]
    if of_type.kind == "curtain-wall" or (
        ["glass"] in found and all(one in (["glass"], ["air"]) for one in found)
    ):
        notes.assumed.append("Glazing and curtain walls are not estimated from layers.")
        return TypeAnswer(role="specified")
    layers = read_layers(of_type.layers or (_layer_from_name(of_type, notes),), notes)
    if of_type.kind == "flooring" and not alone:
        layers = [one._replace(meaning="screed") if one.meaning == "concrete" else one for one in layers]
        notes.left_out += [one.name for one in layers if one.structural]
        layers = [one for one in layers if not one.structural]
    if any(one.structural for one in layers):
        role, made = "assembly", arranging.with_core(layers, notes)
    else:
        role, made = _without_core(of_type, layers, alone, notes)
    keys = {"code": code, "build_up": short_code_of(made)} if made else {}
    return TypeAnswer.model_validate({"role": role, **keys})


def propose_type(of_type: ElementType, code: str = "TYPE", *, alone: bool = False) -> TypeProposal:
    """`alone` says that it stands by itself, and so is no lining."""
    notes = Notes()
    try:
        answer = _answer(of_type, code, alone, notes)
        record = built_record(of_type, answer)
    except NoProposalError as error:
        return TypeProposal(None, (str(error),))
    except InvalidInputError as error:
        return TypeProposal(
            None, (f"Its layers cannot be estimated as they stand. {error.problems[0].message}",)
        )
    except ValueError:
        return TypeProposal(None, ("It has more layers than a build-up may have.",))
    if isinstance(record, LiningRecord) and record.position not in lining_positions(of_type):
        return TypeProposal(
            None, (f"Its layers are those of a lining for a {record.position}, which it is not.",)
        )
    return TypeProposal(answer, notes.remarks)


def code_for(of_type: ElementType, library: Library, taken: Collection[str]) -> str:
    """From its name, less the family's. No record has it, and it is none of the `taken` codes."""
    words = re.findall(r"\w+(?:[.,]\d+)?", of_type.name.rpartition(":")[2].upper().replace("_", " "))
    stem = "-".join(words) or of_type.kind.upper()
    if len(stem) > _CODE_LENGTH:
        stem = stem[: _CODE_LENGTH + 1].rpartition("-")[0] or stem[:_CODE_LENGTH]
    used = {code.casefold() for code in taken}
    return next(
        code
        for code in (f"{stem}-{number}" if number > 1 else stem for number in count(1))
        if code.casefold() not in used and not library.assemblies.get(code) and not library.linings.get(code)
    )


def propose_types(building: Building, answers: Answers, library: Library) -> dict[str, TypeProposal]:
    """For each type that is asked for, whether answered or not."""
    uses, alone = type_uses(building, answers), Counter[str]()
    for contact in building.contacts:
        for stack in (contact.separating, *flanking_stacks(contact)):
            alone.update({part.type: 1 if len(stack) == 1 else -1 for part in stack})
    taken, proposals = [answer.code for answer in answers.types.values()], {}
    for key in uses.asked_for:
        of_type = building.type_by_id[key]
        taken.append(code_for(of_type, library, taken))
        proposal = propose_type(of_type, taken[-1], alone=bool(uses.alone[key]) or alone[key] > 0)
        if uses.alone[key] and proposal.answer and proposal.answer.role != "assembly":
            proposal = TypeProposal(
                None, (*proposal.remarks, "Yet in places it is all that parts two rooms.")
            )
        proposals[key] = proposal
    return proposals


def proposed_answers(building: Building, answers: Answers, library: Library) -> dict[str, TypeAnswer]:
    """For the types that are asked for and have no answer yet, less those for which nothing can be proposed."""
    proposals = propose_types(building, answers, library)
    return {key: one.answer for key, one in proposals.items() if one.answer and key not in answers.types}

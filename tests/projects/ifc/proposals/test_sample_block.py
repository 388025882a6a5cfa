import pytest

from acoustics.projects.ifc.answers import Answers
from acoustics.projects.ifc.judged import type_uses
from acoustics.projects.ifc.proposals.dwellings import propose_rooms
from acoustics.projects.ifc.proposals.types import proposed_answers
from acoustics.projects.ifc.reading import read_building
from acoustics.projects.samples.apartment_block import plan, write_block
from catalog.library import Library


@pytest.fixture(scope="module")
def block(tmp_path_factory):
    return read_building(write_block(tmp_path_factory.mktemp("block") / "a.ifc", storeys=2), lambda *_: None)


@pytest.mark.parametrize(
    "without", [{}, {"zones": ()}, {"zones": (), "name": ""}], ids=["zones", "numbers", "doors"]
)
def test_zones_numbers_and_doors_each_give_the_flats(block, without):
    rooms = tuple(room.model_copy(update=without) for room in block.rooms)
    answers = propose_rooms(type(block)(**dict(block.model_dump(), rooms=rooms)), {}).rooms
    found = {
        (room.name.split(".")[0], answers[room.id].use, answers[room.id].dwelling) for room in block.rooms
    }
    assert sorted((flat, use) for flat, use, _ in found) == [
        *((flat, "dwelling") for flat in "1234"),
        *(("L0", "shaft"), ("L1", "shaft"), ("S0", "common"), ("S1", "common")),
    ]
    assert len({dwelling for *_, dwelling in found if dwelling}) == 4


def test_every_type_is_proposed_once(block):
    answers = Answers(rooms=propose_rooms(block, {}).rooms)
    proposed = proposed_answers(block, answers, Library())
    assert list(proposed) == type_uses(block, answers).asked_for
    by_name = {block.type_by_id[key].name: (one.role, one.build_up) for key, one in proposed.items()}
    assert by_name[plan.FACADE.name] == ("assembly", "PLA15_CS175[2000]_RES140[29]_PLA10")
    assert by_name[plan.SCREED.name] == ("lining", "RES30[33]_SCR60[2000]")
    assert proposed_answers(block, answers.model_copy(update={"types": proposed}), Library()) == {}

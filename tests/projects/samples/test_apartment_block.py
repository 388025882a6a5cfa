import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np
import pytest

from acoustics.projects.samples.apartment_block import plan, write_block
from acoustics.projects.samples.apartment_block.builder import global_id


@pytest.mark.parametrize(("schema", "millimetres"), [("IFC4", True), ("IFC2X3", False)])
def test_the_block_is_valid_and_its_rooms_are_where_the_plan_says(tmp_path, schema, millimetres):
    model = ifcopenshell.open(
        write_block(tmp_path / "a.ifc", storeys=2, schema=schema, millimetres=millimetres)
    )
    faults = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, faults)
    assert faults.statements == []

    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, model.by_guid(global_id("4.2")))
    corners = np.reshape(shape.geometry.verts, (-1, 3))
    room, floor = plan.ROOMS["east bedroom"], plan.STOREY_HEIGHT + plan.SCREED.thickness_m
    assert corners.min(0) == pytest.approx((room.x[0], room.y[0], floor))
    assert corners.max(0) == pytest.approx((room.x[1], room.y[1], floor + plan.ROOM_HEIGHT))


def test_the_revision_keeps_the_ids_of_what_stays(tmp_path):
    models = [
        ifcopenshell.open(write_block(tmp_path / f"{n}.ifc", storeys=1, revised=bool(n))) for n in (0, 1)
    ]
    before, after = ({room.GlobalId: room.LongName for room in model.by_type("IfcSpace")} for model in models)
    assert [before[key] for key in before.keys() - after.keys()] == ["Bathroom"]
    assert [after[key] for key in after.keys() - before.keys()] == ["Study"]

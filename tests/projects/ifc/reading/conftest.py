import pytest

from acoustics.projects.ifc.reading import read_building
from acoustics.projects.samples.apartment_block import write_block
from tests.projects.ifc.reading.made import Model


@pytest.fixture
def model(tmp_path):
    return Model(tmp_path)


@pytest.fixture(scope="session")
def block(tmp_path_factory):
    return read_building(write_block(tmp_path_factory.mktemp("block") / "block.ifc", storeys=2))

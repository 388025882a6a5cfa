import io
import re
import zipfile

import pytest
from pytest import approx

from acoustics.projects.ifc.building import ModelError
from acoustics.projects.ifc.reading import read_building
from acoustics.projects.ifc.reading.model import files
from tests.projects.ifc.reading.made import Model, contact, names, room


@pytest.fixture(scope="module")
def text(tmp_path_factory):
    model = Model(tmp_path_factory.mktemp("files"), schema="IFC2X3")
    model.neighbours()[0].LongName = "Küche"
    model.wall("Between", (4, 4.2), (0, 3))
    model.slab("Floor", (0, 8.2), (0, 3), (-0.2, 0))
    return model.write(model.path).read_text()


@pytest.fixture
def read(tmp_path):
    def reading(content):
        path = tmp_path / "upload"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_building(path)

    return reading


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def unescaped(text):
    assert "\\X2\\00FC\\X0\\" in text
    return text.replace("\\X2\\00FC\\X0\\", "ü")


FORMS = {
    "zip": lambda text: zipped({"a/Model.IFC": text, "__MACOSX/a/._Model.IFC": "x", "notes.txt": "x"}),
    "IFC2X_FINAL": lambda text: text.replace("'IFC2X3'", "'IFC2X_FINAL'"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "one line": lambda text: text.replace("\n", ""),
    "UTF-8 with a mark": lambda text: unescaped(text).encode("utf-8-sig"),
    "Windows-1252": lambda text: unescaped(text).encode("cp1252"),
    "UTF-16": lambda text: unescaped(text).encode("utf-16"),
    "bytes after the end": lambda text: text + "\0" * 500 + "\x1a",
    "a value that the schema lacks": lambda text: text.replace(".FLOOR.", ".STOREY."),
    "* for a name": lambda text: text.replace("'Between'", "*"),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_of_one_model(text, read, form):
    building = read(FORMS[form](text))
    assert room(building, "A").long_name == "Küche"
    assert (contact(building).area_m2, names(building, contact(building).separating)) == (7.5, ["Wall"])
    assert building.problems == ()


def test_feet(model):
    model.neighbours()
    model.wall("Between", (4, 4.2), (0, 3))
    foot = model.api("unit.add_conversion_based_unit", name="foot")
    model.file.by_type("IfcUnitAssignment")[0].Units = [foot]
    building = model.read()
    assert room(building, "A").volume_m3 == approx(30 * 0.3048**3, abs=0.001)
    assert "typically 0.76 m high" in building.problems[0].message
    assert building.types[0].thickness_mm == approx(0.2 * 304.8, abs=0.05)


REFUSED = {
    "cut short": lambda text: text[: len(text) // 2],
    "is empty": lambda text: "",
    "not an IFC model": lambda text: "%PDF-1.7",
    "ifcXML": lambda text: '<?xml version="1.0"?><ifcXML/>',
    "schema is “AUTOMOTIVE_DESIGN”": lambda text: text.replace("'IFC2X3'", "'AUTOMOTIVE_DESIGN'"),
    "has no rooms": lambda text: re.sub(r".*IFCSPACE\(.*\n", "", text),
    "None of the model's rooms has a shape": lambda text: text.replace(
        "'Body','SweptSolid'", "'Box','BoundingBox'"
    ),
    "holds no file that ends in .ifc": lambda text: zipped({"plan.dwg": "x"}),
    "holds 2 models": lambda text: zipped({"a.ifc": text, "b.ifc": text}),
    "zip is damaged": lambda text: zipped({"a.ifc": text})[:-200],
    "file is damaged": lambda text: text.replace("HEADER;", "HEADER("),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_says_what_to_ask_for(text, read, cause):
    with pytest.raises(ModelError, match=f"{re.escape(cause)}.*[Aa]sk the architect"):
        read(REFUSED[cause](text))


@pytest.mark.parametrize(
    ("limit", "value", "words"),
    [
        ("MAX_MODEL_BYTES", 100, "The file is larger than the limit"),
        ("MAX_UNPACKED_BYTES", 1000, "Unpacked, the model is larger than the limit"),
        ("MAX_ROOMS", 1, "has 2 rooms, and the limit is 1"),
    ],
)
def test_limits_come_before_parsing(text, read, monkeypatch, limit, value, words):
    monkeypatch.setattr(files, limit, value)
    monkeypatch.delattr(files.ifcopenshell, "open")
    with pytest.raises(ModelError, match=words):
        read(zipped({"a.ifc": text}))


def test_a_zip_that_understates_its_size_is_not_unpacked_past_it(text, read):
    packed = bytearray(zipped({"a.ifc": text}))
    size_at = packed.rindex(b"PK\x01\x02") + 24
    packed[size_at : size_at + 4] = (100).to_bytes(4, "little")
    with pytest.raises(ModelError, match="zip is damaged"):
        read(bytes(packed))


def test_damage_to_any_line_is_refused_or_listed_or_leaves_the_pair_as_it_is(text, read):
    lines = text.splitlines()
    for index in (index for index, line in enumerate(lines) if line.startswith("#")):
        try:
            building = read("\n".join(lines[:index] + lines[index + 1 :]))
        except ModelError:
            continue
        assert building.problems or [one.area_m2 for one in building.contacts] == [7.5], lines[index]

import pytest

from shosa import InputError
from shosa.sitedata import SoilTest, SoilTestsInput
from support.site_files import boring_xml, laboratory_xml, reader_of

read = reader_of(SoilTestsInput)

TABLE = (
    "孔名,深度 (m),土質,湿潤密度 (g/cm3),w (%),cv (cm2/day)\nB-1,2,粘土,1.6,55,120\n,4,砂,1.9,,\nB-2,3,粘土,1.5,70,80\n"
)
DELIVERY = {"d/BED0001.XML": boring_xml(), "d/STB0001.XML": laboratory_xml()}


def from_table(name, table=TABLE, **keys):
    tests, warnings = read({"property": name, "files": "t.csv", **keys}, {"t.csv": table})
    return tests.data, warnings


def test_a_test_from_a_log_knows_its_hole_depth_level_and_soil():
    tests, _ = read({"property": "undrained_strength", "files": "d"}, DELIVERY)
    assert tests.data == tuple(
        SoilTest(value=value, borehole="B-1", depth=2, level=3.5, soil="clay") for value in (20.25, 25)
    )
    assert str(tests.describe()) == "Undrained shear strength: 2 tests"
    in_sand, _ = read({"property": "n_value", "files": "d", "soil": "sand"}, DELIVERY)
    assert [(test.depth, test.value) for test in in_sand.data] == [(4.15, 20)]


def test_a_table_gives_each_property_in_its_own_unit():
    tests, _ = from_table("bulk_density")
    assert [(test.borehole, test.depth) for test in tests] == [("B-1", 2), ("B-1", 4), ("B-2", 3)]
    assert [test.value for test in tests] == pytest.approx([1.6, 1.9, 1.5])
    assert [test.value for test in from_table("consolidation_coefficient")[0]] == pytest.approx([0.012, 0.008])
    assert from_table("unit_weight", soil="sand")[0][0].value == pytest.approx(1.9 * 9.80665)


def test_samples_not_tested_for_the_property_are_named():
    tests, warnings = from_table("water_content", boreholes="B-1")
    assert [test.value for test in tests] == [55]
    assert "Rows with no value were left out: 3." in warnings


def test_column_and_unit_apply_to_the_property_alone():
    tests, _ = from_table("vane_strength", "depth,FV\n2,0.03\n", column="FV", unit="MPa")
    assert tests == (SoilTest(value=30, depth=2),)
    assert from_table("vane_strength", "12\n14\n")[0] == (SoilTest(value=12), SoilTest(value=14))


def test_typed_values_may_have_depths_and_units():
    tests, _ = read(
        {"property": "yield_stress", "values": [[1, 0.1], [2, "90 kPa"], [9, 1]], "unit": "MPa", "depth": [0, 5]}
    )
    assert [(test.depth, test.value) for test in tests.data] == [(1, 100), (2, 90)]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"values": [1800]}, "bulk_density cannot be 1800 Mg/m³"),
        ({"values": [1.8], "soil": "clay"}, "soil applies to files"),
        ({"values": [1.8], "depth": [0, 2]}, "which has none"),
        ({"values": [[-1, 1.8]]}, "depth below the ground"),
        ({"values": [True]}, "give a number"),
        ({"values": []}, "there is no test"),
        ({}, "give one of files or values"),
        ({"files": "d"}, "there are no values of bulk_density"),
    ],
)
def test_what_cannot_be_used_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        read({"property": "bulk_density", **keys}, DELIVERY)

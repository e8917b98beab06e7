import pytest

from shosa import InputError
from shosa.sitedata import SurveyedLine
from shosa.sitedata.inputs.surveyed_line import heads_a_line
from support import run_check, values
from support.site_files import reader_of, workbook

read_line = reader_of(SurveyedLine)
LINE = ((0, 2), (15, 2.5), (30, 10))


def line(content, **keys):
    return read_line({"files": ["a.csv"], **keys}, {"a.csv": content})


@pytest.mark.parametrize(
    ("content", "keys"),
    [
        ("x,y\n0,2\n15,2.5\n30,10", {}),
        ("0,2\n15,2.5\n30,10", {}),
        ("2,1,0\n2.5,2,15\n10,3,30", {"columns": {"x": 3, "y": 1}}),
        ("測点,追加距離(m),地盤高(cm)\nNo.0,0,200\nNo.0+15,15,250\nNo.1+10,30,1000".encode("cp932"), {}),
        ("X,Y,Z\n0,2,0.000\n15,2.5,0.000\n30,10,0.000", {}),
        ("x,y,z\n0,7,2\n15,7,2.5\n30,7,10", {}),
        ("Easting,Northing,Offset,Level\n500,70,0,2\n509,82,15,2.5\n518,94,30,10", {}),
        ("chainage,offset,level\n20,0,2\n20,15,2.5\n20,30,10\n40,0,3", {"where": {"chainage": 20}}),
        ("x,ground,water\n0,3,2\n8,3,\n15,4,2.5\n30,12,10", {"columns": {"y": "water"}}),
        ("x,y,z\n500,70,2\n509.8,81.4,2.5\n518,94,10", {"route": [[500, 70], [503, 74]]}),
        (workbook(notes=[["Surveyed in May"]], line=[["Distance (m)", "RL (m)"], *LINE]), {}),
    ],
    ids=range(11),
)
def test_every_table_gives_the_same_line(content, keys):
    assert line(content, **keys)[0] == LINE


def test_a_line_may_be_typed():
    assert read_line([[0, 2], ["1500 cm", 2.5], [30, 10]])[0] == LINE


def test_a_sections_lines_come_from_a_table():
    def factor(ground, water, files=None):
        layers = [{"name": "clay", "unit_weight": 18, "cohesion": 20, "friction_angle": 20}]
        section = {"ground": ground, "water_table": water, "base": -9, "layers": layers}
        surface = {"centre": [18, 20], "radius": 19}
        result = run_check("slope.stability", section=section, method="bishop", surface=surface, files=files)
        return values(result)["safety_factor"]

    table = {"a.csv": b"offset,level,water\n0,2,1\n15,2.5,\n30,10,\n50,10,5"}
    surveyed = factor({"files": ["a.csv"]}, {"files": ["a.csv"], "columns": {"y": "water"}}, table)
    assert surveyed == factor([[0, 2], [15, 2.5], [30, 10], [50, 10]], [[0, 1], [50, 5]])


def test_a_line_is_known_by_its_headings():
    assert heads_a_line(["point", "offset (m)", "RL (m)"])
    assert not heads_a_line(["offset (m)", "depth (m)"])


def test_projection_is_reported():
    _, said = line("x,y,z\n0,0,2\n15,-1.25,2.5\n30,0,10", route=[[0, 0], [1, 0]])
    assert "from as far off as: 1.25 m" in said


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        ("x,y,z\n500,70,2\n509,82,2.5", {}, "plan coordinates. Give route"),
        ("x,y,z\n500,70,2\n509,82,2.5", {"columns": {"y": "z"}}, "plan coordinates"),
        ("easting,northing\n500,70\n509,82", {}, "Give columns"),
        ("x,y,z\n70,500,2\n82,509,2.5", {"route": [[500, 70], [503, 74]]}, "off the route"),
        ("x,y,z\n70,500,2\n82,509,2.5", {"route": [[5, 7], [5, 7]]}, "two points are the same"),
        ("chainage,offset,level\n20,0,2\n20,15,2\n40,0,3", {}, "'chainage' and 'offset' could each be x"),
        ("line,x,y\na,0,2\na,15,2\nb,0,1", {}, "row 4: the line turns back"),
        ("x,y\n0,2\n,3\n9,4", {}, "row 3: it has no x"),
        ("x,y\n0,2\n5,-9999\n9,4", {}, "row 3: .*code for no reading"),
        ("x,y\n0,2", {}, "needs two points"),
        ("1,0,2\n2,15,2", {}, "no headings"),
        ("x,depth\n0,2\n5,3", {}, "no table in a.csv has columns of distance"),
        ("x,y\n0,2\n5,3", {"colums": {}}, "unknown key 'colums'"),
        (workbook(a=[["x", "y"], *LINE], b=[["x", "y"], *LINE]), {}, "several tables fit"),
    ],
    ids=range(14),
)
def test_what_is_not_plainly_one_line_is_refused(content, keys, message):
    with pytest.raises(InputError, match=message):
        line(content, **keys)

"""Records whose fields disagree, holes that are listed twice, and faults that must not cost a file."""

import pytest

from shosa import InputError
from shosa.sitedata import SiteInput, SoilTestsInput, inspect_site_data
from shosa.sitedata.soils import classify
from support.site_files import AGS3, AGS4, ags_group, boring_xml, element, reader_of

read_site = reader_of(SiteInput)

PLACE = "LOCA_ID|LOCA_NATE|LOCA_NATN|LOCA_GL"
HOLE = ags_group("LOCA", PLACE, "A|100|200|5")
CLAY = ags_group("GEOL", "LOCA_ID|GEOL_TOP|GEOL_BASE|GEOL_DESC", "A|0|9|Soft CLAY")
LABORATORY = ags_group("TRIT", "LOCA_ID|SAMP_TOP|TRIT_CU", "A|2|18", "A|5|23")


def holes_of(files, **keys):
    site, said = read_site({"files": ["."], **keys}, files)
    return site.data.boreholes, said


def with_row(group, more="", **fields):
    row = ags_group(group, "|".join(("LOCA_ID", *fields)), "|".join(("A", *map(str, fields.values()))))
    (hole,), said = holes_of({"a.ags": HOLE + row + more})
    return hole, said


def steps(stem, *values, first=1):
    return {f"{stem}{number}": value for number, value in enumerate(values, start=first)}


@pytest.mark.parametrize(
    ("fields", "n_value", "disagree"),
    [
        ({"MAIN": 50, "NPEN": 340, "NVAL": 0}, 50, True),
        ({"MAIN": 0, "NVAL": 0, **steps("INC", 3, 4, 4, 5, first=3)}, 16, True),
        ({"MAIN": 0, "NVAL": 14}, 14, True),
        ({"NVAL": 0, "REP": "2,3/3,4,4,5"}, 16, True),
        ({"NVAL": 0, "REP": "N=50 (6,9/50 for 129mm)"}, 50, True),
        ({"MAIN": 0, "NVAL": 70, "REP": "50 (25 for 40mm/30,20 for 30mm)"}, 50, True),
        ({"SEAT": 22, "MAIN": 0, "NPEN": 0, "REP": "(22 for 0mm)"}, 50, True),
        ({"SEAT": 25, "MAIN": 25, "REP": "25/0mm - Stopped"}, 50, False),
        ({"SEAT": 62, "REP": "0 (62 for 110mm/,,,)", **steps("PEN", 75, 35, 75, 75, 75, 75)}, 50, True),
        ({"NVAL": 0, "REP": "25*/40"}, 50, True),
        ({"NVAL": 0, "REP": "Refusal", "REM": "Dry"}, 50, True),
        ({"SEAT": 14, "MAIN": 0, "NVAL": 0, "NPEN": 450}, None, True),
        ({"SEAT": 1, "MAIN": 0, "NVAL": 0, "NPEN": 450}, 0, False),
        ({"NVAL": 0, "REP": "N=0 (1 for 450mm/0 for 0mm)"}, 0, False),
        ({"NVAL": 3, "REP": "N=3 (1,1/3 for 0mm)"}, 3, False),
        ({"SWP": 450}, 0, False),
        ({"NVAL": 0, "REM": "Test abandoned, blowing sand"}, None, False),
        ({"MAIN": 14, "NVAL": 41, **steps("INC", 3, 3, 4, 4, first=3)}, 14, True),
        ({"MAIN": 4, "NVAL": 14, **steps("INC", 3, 3, 4, 4, first=3)}, 14, True),
        ({"MAIN": 19, **steps("INC", 2, 3, 3, 3, 4, 4)}, 14, True),
        ({"NVAL": 0, "REP": "25,25/50"}, 50, True),
        ({"NVAL": 0, "REM": "50 blows for 20mm"}, 50, True),
        ({"NVAL": 0, "REP": "(10,15,20,30)"}, None, True),
        ({"NVAL": 0, "REM": "Water added - 50 litres"}, 0, False),
        ({"NVAL": 0, "REM": "Sank under own weight to refusal at 4.5m"}, 0, False),
        ({"NVAL": "50/75"}, 50, False),
        ({"MAIN": 8, **steps("PEN", 7.5, 7.5, 7.5, 7.5, first=3)}, 8, True),
        ({"MAIN": 8, "PEN6": 75, **steps("INC", 2, 2, 2, 2, first=3)}, 8, True),
        ({"NVAL": 99}, 50, False),
        ({"NVAL": 999, "NPEN": 450}, 50, False),
        ({"NVAL": 375}, 50, False),
        ({"MAIN": 99, "NVAL": 99, **steps("INC", 20, 24, 25, 30, first=3)}, 99, False),
        ({"MAIN": 14, "NVAL": 14, "NPEN": 0.45}, 14, False),
    ],
    ids=str,
)
def test_the_fields_of_an_ags_penetration_test_are_held_against_each_other(fields, n_value, disagree):
    hole, said = with_row("ISPT", ISPT_TOP=3, **{f"ISPT_{name}": value for name, value in fields.items()})
    (test,) = hole.spt_tests
    assert (test.n_value, test.self_sinking) == (n_value, n_value == 0)
    assert ("whose fields disagree" in said) == disagree


@pytest.mark.parametrize(
    ("blows", "length", "n_value"), [(41, 30, 14), (0, 30, 14), ("", "", 14), (14, 3, 14), (12, 30, 12)]
)
def test_totals_that_the_increments_contradict_give_the_lower_n(blows, length, n_value):
    increments = {"0_10打撃回数": 4, "0_10貫入量": 10, "10_20打撃回数": 4, "10_20貫入量": 10}
    increments |= {"20_30打撃回数": 6, "20_30貫入量": 10}
    test = element("標準貫入試験", 開始深度=1, **increments, 合計打撃回数=blows, 合計貫入量=length)
    (hole,), said = holes_of({"b.xml": boring_xml(tests=(), more=test)})
    assert hole.n_profile == ((1, n_value),)
    assert "totals disagree" in said


def test_increments_that_give_only_the_last_length_agree_with_their_totals():
    increments = {"0_10打撃回数": 20, "10_20打撃回数": 25, "20_30打撃回数": 5, "20_30貫入量": 2}
    test = element("標準貫入試験", 開始深度=1, **increments, 合計打撃回数=50, 合計貫入量=22)
    assert "disagree" not in holes_of({"b.xml": boring_xml(tests=(), more=test)})[1]


def test_centimetres_in_a_log_of_millimetres_are_not_refusals():
    (hole,), said = holes_of({"b.xml": boring_xml(version="4.00", tests=[(1, 6, 30), (2, 8, 30), (3, 3, 45)])})
    assert [n_value for _, n_value in hole.n_profile] == pytest.approx([6, 8, 2])
    assert "their unit" in said


@pytest.mark.parametrize(
    ("fields", "depth"),
    [
        ({"孔内水位": "0.00", "水位種別備考": "水位なし"}, 7.4),
        ({"孔内水位": "0.00", "水位種別備考": "地下水は認められず"}, 7.4),
        ({"孔内水位": "0.00", "水位種別コード": 91}, 7.4),
        ({"孔内水位": "0.00", "水位種別備考": "測定不能"}, 7.4),
        ({"孔内水位": "1.20", "水位種別備考": "被圧水位なし"}, 1.2),
        ({"孔内水位": "-999.9"}, 7.4),
        ({"孔内水位": "1.20", "水位種別備考": "無水掘り水位"}, 1.2),
        ({"孔内水位": "1.20", "水位種別備考": "逸水なし、被圧は認められず"}, 1.2),
        ({"孔内水位": "0.00"}, 0),
    ],
)
def test_a_reading_that_is_marked_as_no_water_is_none(fields, depth):
    (hole,), _ = holes_of({"b.xml": boring_xml(water=[7.4], more=element("孔内水位", **fields))})
    assert hole.water_depth == depth


def test_water_in_ags_stands_where_it_rose_to():
    rise = ags_group("WSTD", "LOCA_ID|WSTG_DPTH|WSTD_NMIN|WSTD_POST", "A|7.5|20|2.1", "A|9||0")
    assert with_row("WSTG", rise, WSTG_DPTH=7.5)[0].water_depth == 2.1
    assert with_row("WSTK", WSTK_DEP=6, WSTK_NMIN=20, WSTK_POST=3)[0].water_depth == 3
    assert with_row("WSTG", WSTG_DPTH=0, WSTG_REM="Dry")[0].water_depth is None
    assert with_row("WSTG", WSTG_DPTH=0, WSTG_REM="No groundwater encountered")[0].water_depth is None
    assert with_row("WSTG", WSTG_DPTH=4, WSTG_REM="Seepage, dry after 20 minutes")[0].water_depth == 4


@pytest.mark.parametrize(
    ("general", "stages", "strengths"),
    [
        ("UU|44", (), [44]),
        ("|44", ("1|90",), [45]),
        ("UUM|60", ("3|160", "1|80", "2|120"), [40]),
        ("UU|22", ("1|88",), [22]),
        ("CU|44", (), []),
        ("CD|", ("1|90",), []),
    ],
)
def test_a_triaxial_specimen_of_ags3_gives_one_strength(general, stages, strengths):
    groups = ags_group("TRIG", "LOCA_ID|SAMP_TOP|TRIG_TYPE|TRIG_CU", f"A|2.0|{general}")
    groups += ags_group("TRIX", "LOCA_ID|SAMP_TOP|TRIX_TESN|TRIX_DEVF", *(f"A|2.00|{stage}" for stage in stages))
    (hole,), _ = holes_of({"a.ags": HOLE + groups})
    assert [test.value for test in hole.lab_strengths] == strengths


def test_a_strength_is_held_against_its_deviator_stress_and_its_sample():
    hole, said = with_row("TRIT", SAMP_TOP=6, SPEC_DPTH=0.1, TRIT_DEVF=80, TRIT_CU=80)
    assert hole.profile("undrained_strength") == ((6, 40),)
    assert "the lower was used" in said
    assert "outside their sample" in said


@pytest.mark.parametrize(
    ("words", "code", "soil", "decision"),
    [
        ("", "204", "clay", "by their legend code"),
        ("Glacial till", "SANDZ", "sand", "by their legend code"),
        ("As above", "X1", "gravel", "by their legend code"),
        ("Firm CLAY", "401", "clay", "by their words"),
        ("Completely decomposed GRANITE", "811", "unknown", ""),
        ("MADE GROUND", "501", "unknown", ""),
    ],
)
def test_a_legend_code_counts_only_where_the_words_name_no_soil(words, code, soil, decision):
    legend = ags_group("ABBR", "ABBR_HDNG|ABBR_CODE|ABBR_DESC", "GEOL_LEG|X1|Sandy GRAVEL")
    hole, said = with_row("GEOL", legend, GEOL_TOP=0, GEOL_BASE=2, GEOL_DESC=words, GEOL_LEG=code)
    assert hole.layers[0].soil == soil
    assert decision in said if decision else not said


@pytest.mark.parametrize(
    "files",
    [
        {"a.ags": HOLE + ags_group("LOCA", "LOCA_ID|LOCA_REM", "A|Wet") + CLAY + LABORATORY},
        {"a.ags": HOLE + CLAY + LABORATORY + HOLE + CLAY + LABORATORY},
        {"field/a.ags": HOLE + CLAY, "all lab/b.ags": ags_group("LOCA", "LOCA_ID", "A") + LABORATORY},
        {"a.ags": HOLE + CLAY, "b.ags": ags_group("LOCA", PLACE, "a|0|0|0") + LABORATORY},
        {"draft.ags": HOLE + CLAY + LABORATORY, "final.ags": HOLE + CLAY + LABORATORY},
    ],
    ids=["group twice", "all twice", "laboratory file", "zero position", "two issues"],
)
def test_one_hole_in_several_places_is_one_hole(files, tmp_path):
    (hole,), _ = holes_of(files)
    assert (hole.x, hole.ground_level, len(hole.layers)) == (100, 5, 1)
    assert hole.profile("undrained_strength") == ((2, 18), (5, 23))
    for name, text in files.items():
        (tmp_path / name.replace("/", " ")).write_text(text)
    assert inspect_site_data(tmp_path).summary["boreholes"] == 1


@pytest.mark.parametrize(
    "other",
    [HOLE.replace('"100"', '"160"') + CLAY, HOLE.replace('"5"', '"8"') + CLAY, HOLE + CLAY.replace("Soft", "Firm")],
)
def test_holes_of_one_name_that_differ_are_two(other):
    assert {hole.name for hole in holes_of({"a.ags": HOLE + CLAY, "b.ags": other})[0]} == {"A", "A (2)"}


@pytest.mark.parametrize("heading", ["LocationID", "Drillhole", "Sondage"])
def test_many_holes_under_a_strange_heading_are_not_one(heading):
    table = f"{heading},Sample,depth (m),N\nK1,1,1,3\nK1,2,3,4\nK2,3,2,35\nK2,4,4,42\n"
    holes, said = holes_of({"spt.csv": table}, chainages={"K1": 0, "K2": 9})
    assert [hole.n_profile for hole in holes] == [((1, 3), (3, 4)), ((2, 35), (4, 42))]
    assert "These data were not read: Sample." in said


def test_depths_that_start_again_with_no_name_are_pointed_out():
    assert "start again in rows: 4." in holes_of({"spt.csv": "depth (m),N\n1,3\n3,4\n2,35\n"})[1]


@pytest.mark.parametrize(
    "units",
    [
        '"<UNITS>","m","m",\n"m"',
        '"<UNITS>","m","m"\n"m"',
        '<UNITS>,m,""\nm,m',
        '"<UNITS>","m",\n"m",\n"mOD"',
        '"<UNITS>","m","",""\n"<CONT>","","m","m"',
    ],
)
def test_a_line_of_units_may_wrap_anywhere(units):
    wrapped = AGS3.replace('"<UNITS>","m",\n"m","m"', units).replace('"2000","12.5"', '"2000",\n"12.5"')
    assert holes_of({"a.ags": wrapped})[0] == holes_of({"a.ags": AGS3})[0]


@pytest.mark.parametrize(
    "faulty",
    [
        ags_group("TRIT", "LOCA_ID|SAMP_TOP|TRIT_DEVF", "BH1|2|90", units="|m|kN/m"),
        ags_group("TRIT", "LOCA_ID|SAMP_TOP|TRIT_DEVF", "BH1|2"),
        ags_group("TRIT", "LOCA_ID|SAMP_TOP|TRIT_DEVF", "|2|90"),
        ags_group("TRIT", "LOCA_ID|SAMP_TOP|TRIT_CU|TRIT_CU", "BH1|2|90|9"),
        ags_group("TRIT", "LOCA_ID|SAMP_TOP|TRIT_DEVF", "BH1|2|90").replace('90"', "90"),
    ],
    ids=["unit", "short row", "no hole", "heading twice", "quotes"],
)
def test_a_faulty_laboratory_row_costs_only_itself(faulty):
    holes, said = holes_of({"a.ags": faulty + AGS4})
    assert holes == holes_of({"a.ags": AGS4})[0]
    assert "TRIT" in said


def test_a_faulty_strength_in_a_table_costs_only_itself():
    (hole,), said = holes_of({"t.csv": "depth (m),N,qu (kPa)\n1,3,<5\n2,999,40\n"})
    assert (hole.n_profile, hole.profile("unconfined_strength")) == (((1, 3), (2, 50)), ((2, 40),))
    assert "cannot be read were left out, in rows: 2." in said


def test_what_is_not_read_is_named_once():
    cone = ags_group("SCPT", "LOCA_ID|SCPT_DPTH", "A|1")
    files = {"a.ags": HOLE + cone, "b.ags": HOLE + cone + ags_group("DPRB", "LOCA_ID")}
    assert holes_of(files)[1].count("These data were not read: SCPT.") == 1
    pressuremeter = element("孔内水平載荷試験", 試験深度=2) + element("透水試験", 上端深度="")
    assert holes_of({"b.xml": boring_xml(more=pressuremeter)})[1] == "These data were not read: 孔内水平載荷試験."


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("t.csv", "STN,DAG,P,RH2\n1,2,3,4\n", "no values under a heading.*STN, DAG"),
        ("t.csv", "depth,N\n", "no values under a heading"),
        ("t.txt", "Read me first\n", "no values under a heading"),
        ("a.ags", ags_group("SCPT", "LOCA_ID|SCPT_DPTH", "A|1"), "no site data in it.*SCPT"),
        ("s.xml", "<SOILTESTLIST/>", "no site data in it"),
    ],
)
def test_inspect_fails_where_it_understood_nothing(name, content, message, tmp_path):
    (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=message):
        inspect_site_data(tmp_path / name)
    with pytest.raises(InputError, match=f"(?s)There is no site data.*{name}"):
        inspect_site_data(tmp_path)
    (tmp_path / "good.ags").write_text(AGS4)
    assert inspect_site_data([tmp_path / name, tmp_path / "good.ags"]).problems
    assert not inspect_site_data(tmp_path).problems


@pytest.mark.parametrize("headings", ["qu", "x,y", "depth,w", "load (kN),remark"])
def test_inspect_accepts_a_table_that_a_check_could_read(headings, tmp_path):
    (tmp_path / "t.csv").write_text(f"{headings}\n{','.join('1' for _ in headings.split(','))}\n")
    assert inspect_site_data(tmp_path / "t.csv").files[0].rows == 1


def test_a_seepage_is_water_though_its_remark_denies_a_strike():
    assert with_row("WSTG", WSTG_DPTH=2, WSTG_REM="Seepage, no water strike below")[0].water_depth == 2


@pytest.mark.parametrize(
    ("test", "n_value"),
    [({"合計打撃回数": 99, "合計貫入量": 1}, 50), ({"合計打撃回数": 0, "合計貫入量": 45, "備考": "自沈後反発"}, 0)],
)
def test_neither_a_placeholder_nor_sinking_rods_make_ground_harder(test, n_value):
    (hole,), _ = holes_of({"b.xml": boring_xml(tests=(), more=element("標準貫入試験", 開始深度=1, **test))})
    assert hole.n_profile == ((1, n_value),)


@pytest.mark.parametrize(
    ("name", "soil"),
    [
        ("礫・砂質シルト", "clay"),
        ("砂質・礫質粘土", "clay"),
        ("粘土(礫を含む)", "clay"),
        ("盛土（軟岩）", "unknown"),
        ("空洞(石灰岩)", "unknown"),
        ("Completely decomposed GRANITE: silty SAND", "sand"),
        ("Weathered SHALE - soft clay", "clay"),
        ("Weak SANDSTONE recovered as fine SAND", "sand"),
        ("Decomposed GRANITE", "unknown"),
        ("Structureless CHALK (Grade Dm)", "unknown"),
        ("VOID in LIMESTONE", "unknown"),
        ("SAND interbedded with CLAY", "unknown"),
        ("SANDSTONE interbedded with MUDSTONE", "rock"),
        ("Strong SANDSTONE recovered as gravel", "rock"),
        ("Strong SANDSTONE. Distinctly weathered: clay on joints", "rock"),
        ("Strong SANDSTONE. At 12 m recovered as sand", "rock"),
        ("Moderately decomposed GRANITE", "rock"),
    ],
)
def test_a_name_is_rock_only_where_the_ground_is(name, soil):
    assert classify(name) == soil


def test_a_laboratorys_level_of_zero_yields_to_the_survey():
    (hole,), _ = holes_of({"a.ags": ags_group("LOCA", "LOCA_ID|LOCA_GL", "A|0.00") + LABORATORY, "b.ags": HOLE})
    assert hole.ground_level == 5


@pytest.mark.parametrize(
    ("layers", "bottoms"),
    [(("A|0|9|Soft CLAY", "A|9|12|SAND"), [[9, 12]]), (("A|9|19|SHALE",), [[9, 19]]), (("A|0|8|SAND",), [[9], [8]])],
)
def test_a_log_that_is_reissued_or_continued_is_one_hole(layers, bottoms):
    later = ags_group("GEOL", "LOCA_ID|GEOL_TOP|GEOL_BASE|GEOL_DESC", *layers)
    holes, _ = holes_of({"a.ags": HOLE + CLAY, "b.ags": HOLE + later})
    assert [[layer.bottom for layer in hole.layers] for hole in holes] == bottoms


@pytest.mark.parametrize("heading", ["Location", "調査地点", "ボーリング孔名"])
def test_a_list_of_holes_joins_its_tests_under_other_headings(heading):
    places = f"{heading},Easting,Northing,Ground level\nA,1,2,10\nB,100,2,14\n"
    holes, _ = holes_of({"h.csv": places, "s.csv": f"{heading},Depth,N\nA,1,3\nA,2,4\nB,3,35\nB,4,42\n"})
    assert [(hole.ground_level, len(hole.spt_tests)) for hole in holes] == [(10, 2), (14, 2)]


def test_holes_are_told_apart_in_a_table_sorted_by_depth(tmp_path):
    (tmp_path / "s.csv").write_text("Sondage,Depth,N\nA,1,3\nB,1,35\nA,2,4\nB,2,42\n")
    holes = inspect_site_data(tmp_path).site.boreholes
    assert [hole.n_profile for hole in holes] == [((1, 3), (2, 4)), ((1, 35), (2, 42))]


def test_a_line_of_units_may_wrap_in_ags4():
    text = '"GROUP","LOCA"\n"HEADING","LOCA_ID","LOCA_FDEP","LOCA_GL"\n"UNIT","","m",\n"ft"\n"DATA","A","9","10"\n'
    assert holes_of({"a.ags": text})[0][0].ground_level == pytest.approx(3.048)


def test_a_surveyed_line_is_understood(tmp_path):
    (tmp_path / "line.csv").write_text("offset,level\n0,1\n2,3\n")
    assert [file.rows for file in inspect_site_data(tmp_path / "line.csv").files] == [2]


def test_a_compacted_specimen_gives_the_ground_no_strength():
    hole, said = with_row("TRIG", SAMP_TOP=2, TRIG_TYPE="UU", TRIG_COND="REMOULDED", TRIG_CU=144)
    assert not hole.lab_strengths
    assert "remoulded" in said


@pytest.mark.parametrize(
    ("name", "better", "other"),
    [
        (
            "effective_friction_angle",
            ("TREG", "SAMP_TOP|TREG_PHI", "A|2|24"),
            ("SHBG", "SAMP_TOP|SAMP_TYPE|SHBG_PHI", "A|5|B|38"),
        ),
        ("vane_strength", ("IVAN", "IVAN_DPTH|IVAN_IVAN", "A|2|24"), ("LVAN", "SAMP_TOP|LVAN_VNPK", "A|5|38")),
    ],
)
def test_disturbed_specimens_are_used_only_where_there_are_no_others(name, better, other):
    files = {
        "a.ags": HOLE + "".join(ags_group(group, f"LOCA_ID|{heads}", row) for group, heads, row in (better, other))
    }
    for keys, value in (({}, 24), ({"depth": [4, 6]}, 38)):
        tests, said = reader_of(SoilTestsInput)({"property": name, "files": "a.ags", **keys}, files)
        assert [test.value for test in tests.data] == [value]
        assert ("left out beside better ones" in said) == (value == 24)
        assert "A (5 m)" in said

import hashlib
from typing import Literal

import pytest

from shosa import InputError, check_project
from shosa.base.files import DiskFiles
from shosa.checks import InputModel, Length, OutOfScope, RandomStress, Ratio, UnitWeight, entry
from support import HEADER, project_text, run_check, run_text, values, warnings
from support.plugins import make_check, registry_of


class Stratum(InputModel):
    unit_weight: UnitWeight = entry("Unit weight", gt=0)
    cohesion: RandomStress | None = entry("Cohesion", default=None, ge=0)


class Inputs(InputModel):
    span: Length = entry("Span", "L", gt=0)
    share: Ratio = entry("Share", default=0.5, ge=0, le=1)
    method: Literal["bishop", "janbu"] = entry("Method", default="bishop")
    layers: tuple[Stratum, ...] = entry("Layer", default=())


def doubled(inputs, sheet):
    if inputs.span == 13:
        raise RuntimeError("unlucky")
    if inputs.span == 99:
        raise OutOfScope("Too long.")
    sheet.formula("Twice", "D", 2 * sheet.input("span"), "m", name="double")


@pytest.fixture(scope="module")
def registry():
    return registry_of(make_check(doubled, Inputs))


def checks(*bodies):
    return "".join(f'[[checks]]\nid = "c{n}"\ncheck = "test.probe"\n{body}\n' for n, body in enumerate(bodies, start=1))


def problems(text, registry):
    with pytest.raises(InputError) as caught:
        run_text(text, registry=registry)
    return list(caught.value.problems)


def test_all_errors_are_listed_at_once_with_file_check_and_key(registry):
    text = HEADER.replace("title", "titel") + checks(
        'spann = 2\nmethod = "bishup"',
        "span = -1\nshare = 30",
        'span = 1\nlayers = [{ unit_weight = 18 }, { unit_weight = "18 m", cohesoin = 3 }]',
        'span = { result = "c1.double" }\nshare = "lots"',
    )
    assert problems(text, registry) == [
        "project.toml: project.titel: unknown key. Did you mean 'title'?",
        "project.toml: check 'c1': method: cannot be \"bishup\". Did you mean 'bishop'?",
        "project.toml: check 'c1': spann: unknown key. Did you mean 'span'?",
        "project.toml: check 'c2': span: must be above 0 m, but is -1 m.",
        "project.toml: check 'c2': share: must be at least 0 and at most 1, but is 30. "
        'For 30 per cent write 0.3 or "30 %".',
        "project.toml: check 'c3': layers[2].unit_weight: the unit 'm' cannot be converted to 'kN/m³'. "
        'Write it like 3.5 or "3.5 kN/m³".',
        "project.toml: check 'c3': layers[2].cohesoin: unknown key. Did you mean 'cohesion'?",
        "project.toml: check 'c4': share: 'lots' is not a number. Write it like 0.3 or \"30 %\".",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "format = 1"),
        ("format = true", "format = 1"),
        ("format = 2", "newer Shosa"),
        ("%PDF-1.7", "not a text file"),
        (HEADER, "at least one check"),
        (HEADER + '[checks]\nid = "a"', "double brackets"),
        (HEADER + '[[check]]\nid = "a"', "Did you mean 'checks'"),
        (HEADER + '[[checks]]\ncheck = "test.probe"\nspan = 1', "give each check a name"),
        (HEADER + '[[checks]]\nid = "a"', "name the check to run"),
        (HEADER + checks("span = 1") * 2, "another check has this id"),
        (HEADER + checks("span = 3 m"), "line 7"),
        (HEADER + checks("span = nan"), "finite"),
        (HEADER + checks('layers = [{ use = "clai" }]') + "[define.clay]\nunit_weight = 1", "Did you mean 'clay'"),
        (HEADER + checks('use = "a"') + '[define.a]\nuse = "b"\n[define.b]\nuse = "a"', "a → b → a"),
        (HEADER + checks('span = { result = "c9.double" }'), "no check has the id 'c9'"),
        (HEADER + checks('span = { result = "c1.double" }'), "take each other's results"),
        (HEADER + checks("span = 1", 'span = { result = "c1.duoble" }'), "Did you mean 'double'"),
        (HEADER + checks("span = 1", 'span = 1\nshare = { result = "c1.double" }'), "share: the unit 'm' cannot"),
    ],
)
def test_refusals(registry, text, message):
    assert message in "\n".join(problems(text, registry))


@pytest.mark.parametrize(
    ("cohesion", "message"),
    [
        ({"mean": 10, "cov": 30}, 'write 0.3 or "30 %"'),
        ({"mean": 10}, "either cov or sd"),
        ({"mean": 10, "cov": 0.1, "sd": 1}, "either cov or sd"),
        ({"mean": 10, "sd": -1}, "cannot be negative"),
        ({"mean": 10, "sd": "1 MPa"}, "Check the units"),
        ({"mean": 10, "cv": 0.1}, "Did you mean 'cov'"),
        ({"mean": -10, "sd": 1}, "at least 0 kPa"),
        ({"mean": 0, "sd": 0, "distribution": "lognormal"}, "mean above 0"),
        ({"mean": 10, "sd": 1, "distribution": "log-normal"}, "Did you mean 'lognormal'"),
    ],
)
def test_bad_random_variables(registry, cohesion, message):
    text = project_text("test.probe", span=1, layers=[{"unit_weight": 18, "cohesion": cohesion}])
    [problem] = problems(text, registry)
    assert "layers[1].cohesion" in problem
    assert message in problem


def test_definitions_that_multiply_are_refused(registry):
    tables = "".join(f"[define.d{n}]\nx = [" + f'{{ use = "d{n + 1}" }},' * 50 + "]\n" for n in range(8))
    assert "expand to more than" in problems(HEADER + checks('use = "d0"') + tables + "[define.d8]", registry)[0]


def test_keys_beside_use_override_the_definition(registry):
    result = run_text(HEADER + checks('use = "a"', 'use = "a"\nspan = 5') + "[define.a]\nspan = 1", registry=registry)
    assert [values(check)["double"] for check in result.checks] == [2, 10]


def test_a_result_can_come_from_a_later_check(registry):
    result = run_text(HEADER + checks('span = { result = "c2.double" }', 'span = "150 cm"'), registry=registry)
    assert [(check.id, values(check)["double"]) for check in result.checks] == [("c1", 6), ("c2", 3)]
    assert (result["c1"].inputs[0].typed, result["c1"].inputs[0].value) == ('{ result = "c2.double" }', 3)


def test_one_failure_stops_only_the_checks_that_depend_on_it(registry):
    bodies = "span = 13", "span = 99", 'span = { result = "c1.double" }', 'span = { result = "c2.double" }', "span = 1"
    result = run_text(HEADER + checks(*bodies), registry=registry)
    assert [check.verdict for check in result.checks] == ["error", "out_of_scope", "error", "error", "info"]
    assert result.verdict == "error"
    assert "RuntimeError: unlucky" in str(result["c1"].message)


def test_inputs_are_listed_as_typed_and_as_converted(registry):
    layer = {"unit_weight": "2 tf/m3", "cohesion": {"mean": "1 tf/m2", "cov": "25 %"}}
    result = run_check("test.probe", span="250 cm", layers=[layer], registry=registry)
    rows = {row.key: (row.typed, str(row.shown).replace("\xa0", " ")) for row in result.inputs if not row.group}
    assert rows == {
        "span": ('"250 cm"', "2.5 m"),
        "share": (None, "0.5"),
        "method": (None, "bishop"),
        "layers[1].unit_weight": ('"2 tf/m3"', "19.6133 kN/m³"),
        "layers[1].cohesion": (
            '{ mean = "1 tf/m2", cov = "25 %" }',
            "mean 9.80665 kPa, SD 2.452 kPa, COV 0.25, normal",
        ),
    }


def test_an_implausible_magnitude_gets_a_warning(registry):
    result = run_check("test.probe", span=1, layers=[{"unit_weight": 18}, {"unit_weight": 1.8}], registry=registry)
    assert warnings(result).startswith("layers[2].unit_weight is 1.8 kN/m³, outside the usual range")


def test_provenance_holds_the_digest_of_the_project_file(tmp_path, registry):
    path = tmp_path / "設計 計算.toml"
    path.write_text(HEADER + checks("span = 1"), encoding="utf-8")
    provenance = check_project(path, registry=registry).provenance
    assert [(file.name, file.sha256) for file in provenance.files] == [
        (path.name, hashlib.sha256(path.read_bytes()).hexdigest())
    ]
    assert {"embankment", "test"} <= {plugin.name for plugin in provenance.plugins}


def test_a_file_that_changes_during_a_run_is_refused(tmp_path):
    files = DiskFiles(tmp_path)
    (tmp_path / "a.csv").write_text("1")
    files.read("a.csv")
    (tmp_path / "a.csv").write_text("2")
    with pytest.raises(InputError, match="changed while"):
        files.read(".\\a.csv")

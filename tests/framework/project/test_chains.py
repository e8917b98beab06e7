"""The number of tests behind a random variable, typed or carried along a chain of results."""

import pytest

from shosa import InputError
from shosa.checks import InputModel, RandomStress, entry
from support import HEADER, run_check, run_text, values
from support.plugins import make_check, registry_of


class Soil(InputModel):
    strength: RandomStress = entry("Strength")


def estimate(inputs, sheet):
    sheet.value("Mean", "m", 30.0, "kPa", name="mean")
    sheet.value("COV", "V", 0.2, name="cov")
    sheet.value("Tests", "n", int(inputs.span), name="sample_size")


def design(inputs, sheet):
    sheet.value("Tests", "n", inputs.strength.sample_size or 0, name="told")


REGISTRY = registry_of(make_check(estimate, id="test.estimate"), make_check(design, Soil, id="test.design"))


def test_a_typed_sample_size_reaches_the_check_and_the_report():
    result = run_check("test.design", strength={"mean": 30, "sd": 5, "sample_size": 7}, registry=REGISTRY)
    assert (result.values["told"].value, result.input_values["strength"]["sample_size"]) == (7, 7)
    assert str(result.inputs[0].shown).endswith("from 7 tests")


@pytest.mark.parametrize("size", [1, 0, -3, 4.5, True, "5", float("nan")])
def test_an_impossible_sample_size_is_refused(size):
    with pytest.raises(InputError, match="sample_size is the number of tests"):
        run_check("test.design", strength={"mean": 30, "sd": 5, "sample_size": size}, registry=REGISTRY)


@pytest.mark.parametrize(
    ("strength", "size"),
    [
        ('{ mean = { result = "few.mean" }, cov = { result = "few.cov" } }', 5),
        ('{ mean = { result = "few.mean" }, cov = 0.3 }', 5),
        ('{ mean = { result = "many.mean" }, cov = { result = "few.cov" } }', 5),
        ('{ mean = { result = "few.mean" }, cov = 0.3, sample_size = { result = "many.sample_size" } }', 40),
        ("{ mean = 30, cov = 0.3 }", 0),
    ],
)
def test_statistics_taken_by_result_bring_their_sample_size(strength, size):
    sizes = {"few": 5, "many": 40}
    text = HEADER + "".join(
        f'[[checks]]\nid = "{id}"\ncheck = "test.estimate"\nspan = {count}\n' for id, count in sizes.items()
    )
    text += f'[[checks]]\nid = "design"\ncheck = "test.design"\nstrength = {strength}'
    assert run_text(text, registry=REGISTRY)["design"].values["told"].value == size


def test_a_check_sees_which_check_gave_an_input():
    def follow(inputs, sheet):
        origin = sheet.origin("strength.mean")
        sheet.finding("Origin", f"{origin.result.id} {origin.name} {origin.inputs.span:g}", name="origin")
        sheet.finding("Typed", sheet.origin("strength.cov") is None, name="typed")

    text = HEADER + '[[checks]]\nid = "a"\ncheck = "test.follow"\n'
    text += 'strength = { mean = { result = "b.mean" }, cov = 0.2 }\n'
    text += '[[checks]]\nid = "b"\ncheck = "test.estimate"\nspan = 9'
    registry = registry_of(make_check(estimate, id="test.estimate"), make_check(follow, Soil, id="test.follow"))
    assert values(run_text(text, registry=registry)["a"]) == {"origin": "b mean 9", "typed": True}

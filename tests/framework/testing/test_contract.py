"""The contract test must fail for a check that breaks the contract."""

import itertools

import pytest
from pydantic import ConfigDict

from shosa.checks import Citation, InputModel, Text
from shosa.testing import assert_contract
from support.plugins import SpanInputs, make_check, registry_of


class Unguarded(InputModel):
    model_config = ConfigDict(allow_inf_nan=True)
    span: float


def sound(inputs, sheet):
    sheet.value("Span", "L", 2, name="span")


def contract(calculate=sound, inputs=SpanInputs, languages=("en",), **options):
    check = make_check(calculate, inputs, **({"example": "span = 2"} | options))
    return assert_contract("test.probe", languages=languages, registry=registry_of(check))


def test_a_sound_check_passes():
    assert contract(languages=("en", "ja")).values["span"].value == 2


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"citation": Citation(authors=" ", title="")}, "citation is blank"),
        ({"example": ""}, "no example"),
        ({"calculate": lambda inputs, sheet: 1 / 0}, "gives no answer"),
        ({"calculate": lambda inputs, sheet: None}, "names none"),
        ({"calculate": lambda _, sheet, n=itertools.count(): sheet.value("n", "n", next(n), name="n")}, "second run"),  # noqa: B008
        ({"inputs": Unguarded}, "span = nan was not refused"),
        ({"title": Text("Untranslated words"), "languages": ("ja",)}, "Untranslated words"),
    ],
)
def test_each_breach_is_caught(fault, message):
    with pytest.raises(AssertionError, match=message):
        contract(**fault)

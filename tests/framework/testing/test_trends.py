"""The assertions on trends must fail for a check that breaks them."""

import pytest

from shosa.checks import InputModel, Length, OutOfScope, entry
from shosa.testing import assert_falls, assert_rises, assert_steady
from support import HEADER
from support.plugins import SpanInputs, make_check, registry_of


def beam(capacity, *, further=None):
    """A check of `capacity(span)` against 1."""

    def calculate(inputs, sheet):
        found = sheet.value("Capacity", "R", capacity(inputs.span), name="capacity")
        sheet.require_at_least("Bending", found, 1)
        if further:
            further(inputs.span, sheet)

    return {"registry": registry_of(make_check(calculate, example="span = 2"))}


def test_a_true_trend_is_accepted_and_its_opposite_is_not():
    check = beam(lambda span: 3 / span)
    assert_falls("test.probe", "span", [1, 2, 4], **check)
    assert_rises("test.probe", "span", [4, "200 cm", 1], value="capacity", **check)
    with pytest.raises(AssertionError, match=r"Bending.* goes from 0.333333 to 0.666667 between span = 1 and span = 2"):
        assert_rises("test.probe", "span", [1, 2], **check)


def test_one_step_back_is_caught_unless_within_the_tolerance():
    check = beam({1: 2, 2: 3, 3: 2.97, 4: 5}.get)
    with pytest.raises(AssertionError, match="between span = 2 and span = 3"):
        assert_rises("test.probe", "span", [1, 2, 3, 4], **check)
    assert_rises("test.probe", "span", [1, 2, 3, 4], tolerance=0.02, **check)


def test_small_steps_back_do_not_add_up_unseen():
    check = beam({1: 3, 2: 2.97, 3: 2.94, 4: 5}.get)
    with pytest.raises(AssertionError, match="between span = 1 and span = 3"):
        assert_rises("test.probe", "span", [1, 2, 3, 4], tolerance=0.015, **check)


def test_an_input_that_does_nothing_shows_no_trend():
    with pytest.raises(AssertionError, match="does not move"):
        assert_rises("test.probe", "span", [1, 2], **beam(lambda span: 2))


def test_a_pass_that_is_lost_on_another_criterion_is_caught():
    check = beam(lambda span: span, further=lambda span, sheet: sheet.require("Rule", span < 3, remark="None"))
    with pytest.raises(AssertionError, match="passes with span = 2, but not with span = 4"):
        assert_rises("test.probe", "span", [2, 4], **check)


def test_no_answer_is_no_trend():
    def capacity(span):
        raise OutOfScope("Too long.")

    with pytest.raises(AssertionError, match="no answer for span = 1: Too long"):
        assert_rises("test.probe", "span", [1, 2], **beam(capacity))


@pytest.mark.parametrize(
    ("capacity", "change", "message"),
    [
        (lambda span: 2 if span <= 2 else 3, 2.001, "goes from 0.5 to 0.333333"),
        (lambda span: 3 if span <= 2 else 2, 2.001, "goes from 0.333333 to 0.5"),
        (lambda span: 2 / span, 2.001, "from pass to fail"),
        (lambda span: span, 2, "leave the inputs as they are"),
    ],
)
def test_a_jump_is_caught(capacity, change, message):
    assert_steady("test.probe", {"span": 2.001}, **beam(lambda span: span))
    with pytest.raises(AssertionError, match=message):
        assert_steady("test.probe", {"span": change}, **beam(capacity))


class Bridge(InputModel):
    spans: tuple[SpanInputs, ...]
    width: Length = entry("Width", default=1)


def test_a_key_reaches_into_lists_and_definitions(tmp_path):
    def calculate(inputs, sheet):
        sheet.value("Area", "A", inputs.spans[1].span * (inputs.width - 2), name="area")

    options = {"value": "area", "registry": registry_of(make_check(calculate, Bridge))}
    project = tmp_path / "bridge.toml"
    project.write_text(
        HEADER + '[define.short]\nspan = 1\n[[checks]]\nid = "a"\ncheck = "test.probe"\nwidth = 3\n'
        'spans = [{ span = 5 }, { use = "short" }]'
    )
    assert_rises("test.probe", "spans[2].span", [1, 2], example=project, **options)
    assert_falls("test.probe", "spans[2].span", [1, 2], example=project, given={"width": None}, **options)
    assert_falls("test.probe", "spans[2].span", [1, 2], example={"spans": [{"span": 5}, {"span": 1}]}, **options)

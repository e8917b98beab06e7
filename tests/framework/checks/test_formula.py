import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from shosa.base.numbers import format_answer, format_apart, format_number
from shosa.checks import Quantity, formula
from shosa.checks.formula import combine
from shosa.checks.notation import Notation, printable_term
from shosa.report.typeset import formula_html
from support.printed import agrees, evaluate_text, evaluate_typeset

magnitudes = st.floats(1e-5, 1e5)
leaves = st.one_of(
    st.builds(lambda value, sign: Quantity("x_1", value * sign), magnitudes, st.sampled_from([1, 1, -1])),
    st.sampled_from([2, 3, 0.5, -1, 1 / 3, 48]).map(formula.as_expression),
    st.just(formula.PI),
)
TWO_OPERANDS = ["+", "-", "*", "/", "^", "min", "max"]
ONE_OPERAND = ["neg", "abs", "sqrt", "exp", "ln", "log10", "atan", "atan_deg", "acos", "Phi"]


def built(operation, *operands):
    try:
        expression = combine(operation, *operands)
    except ArithmeticError:
        assume(False)
    # Beyond this range two calculators need not agree.
    assume(1e-8 < abs(expression.value) < 1e8)
    return expression


@st.composite
def expressions(draw, depth=3):
    match draw(st.sampled_from(["two", "two", "one", "angle", "leaf"])) if depth else "leaf":
        case "two":
            return built(draw(st.sampled_from(TWO_OPERANDS)), *(draw(expressions(depth - 1)) for _ in range(2)))
        case "one":
            return built(draw(st.sampled_from(ONE_OPERAND)), draw(expressions(depth - 1)))
        case "angle":
            return built(draw(st.sampled_from(["sin_deg", "cos_deg", "tan_deg", "sin", "cos"])), draw(leaves))
    return draw(leaves)


@settings(max_examples=400, suppress_health_check=["filter_too_much", "too_slow"])
@given(expressions())
def test_printed_formulas_give_the_printed_answers(expression):
    term, answer = printable_term(expression), format_number(expression.value)
    assert agrees(evaluate_text(Notation(substituted=True).write(term)), answer)
    assert agrees(evaluate_typeset(formula_html(term, substituted=True)), answer)


def test_operands_gain_figures_where_they_nearly_cancel():
    difference = Quantity("a", 1.0004321) - Quantity("b", 1.0001234)
    assert Notation(substituted=True).write(printable_term(difference)) == "1.0004321 - 1.0001234"


def test_brackets_appear_only_where_needed():
    a, b, c = (Quantity(name, 2) for name in "abc")
    cases = {
        "a - (b - c)": a - (b - c),
        "a - b - c": a - b - c,
        "a / (b * c)": a / (b * c),
        "(a + b) * c": (a + b) * c,
        "(-a)^2": (-a) ** 2,
        "-a^2": -(a**2),
        "(a^b)^c": (a**b) ** c,
    }
    for text, expression in cases.items():
        assert Notation(substituted=False).write(printable_term(expression)) == text


@pytest.mark.parametrize(
    "attempt",
    [
        lambda x: x / (x - x),
        lambda x: formula.sqrt(-x),
        lambda x: (-x) ** 0.5,
        lambda x: formula.ln(x - x),
        lambda x: formula.acos(x),
        lambda x: x * math.nan,
        lambda x: x * 1e308 * 10,
        lambda x: Quantity("y", math.inf),
    ],
)
def test_a_maths_error_never_becomes_a_number(attempt):
    with pytest.raises(ArithmeticError):
        attempt(Quantity("x", 2))


@pytest.mark.parametrize("name", [name for name in formula.__all__ if name in vars(formula) and name.islower()])
def test_a_function_gives_the_same_for_quantities_numbers_and_arrays(name):
    function = getattr(formula, name)
    if name in ("minimum", "maximum", "total"):
        operands = Quantity("a", 2), 5.0
        found = function(operands) if name == "total" else function(*operands)
        assert found.value == {"minimum": 2, "maximum": 5, "total": 7}[name]
        return
    assert function(Quantity("x", 0.3)).value == function(0.3) == pytest.approx(function(np.array([0.3]))[0], rel=1e-14)


def test_a_numpy_number_on_the_left_still_builds_an_expression():
    assert (np.float64(3) * Quantity("x", 2)).operation == "*"


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        (3.0, "3"),
        (1.47331, "1.473"),
        (12311.4, "12311"),
        (100, "100"),
        (0.00012344, "1.234e-4"),
        (-0.0, "0"),
        (9.99996, "10"),
    ],
)
def test_number_format(value, printed):
    assert format_number(value) == printed


@pytest.mark.parametrize(
    ("value", "printed"),
    [(0.19953, "0.200"), (0.2, "0.2"), (-0.99996, "-1.00"), (2.0004e-5, "2.00e-5"), (1200.4, "1200")],
)
def test_a_rounded_answer_shows_all_its_figures(value, printed):
    assert format_answer(value, 3) == printed


def test_a_near_miss_does_not_print_as_its_limit():
    assert format_apart(1.29996, 1.3) == ("1.29996", "1.3")

import math

from shosa.testing import assert_contract


def test_keeps_the_contract_and_agrees_with_the_closed_form():
    result = assert_contract("example_firm.hydraulic_heave", languages=("en", "ja"))
    assert math.isclose(result.values["safety_factor"].value, 17 * 6 / (9.81 * 8))
